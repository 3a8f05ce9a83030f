// Checked access to the options of a reader or a writer.
import { OgiveError } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { FormatOptions } from './format.js';

/** `user` begins the message: "read_csv". */
export function checkOptionNames(options: FormatOptions, known: readonly string[], user: string): void {
  for (const name of Object.keys(options)) {
    if (known.includes(name) || options[name] === undefined) continue;
    const hint = didYouMean(name, known) || (known.length > 0 ? ` It has ${known.join(', ')}.` : '');
    throw new OgiveError('bind', `${user} has no option "${name}".${hint}`);
  }
}

export function invalidOption(name: string, expected: string): OgiveError {
  return new OgiveError('bind', `The option "${name}" takes ${expected}.`);
}

/** JavaScript callers may write `unionByName` for `union_by_name`. */
export function withSqlNames(options: FormatOptions): FormatOptions {
  const sqlName = (name: string): string => name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase();
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [sqlName(name), value]));
}

export function textOption(options: FormatOptions, name: string): string | undefined {
  const value = options[name];
  if (value === undefined || typeof value === 'string') return value;
  throw invalidOption(name, 'text');
}

export function booleanOption(options: FormatOptions, name: string): boolean | undefined {
  const value = options[name];
  if (value === undefined || typeof value === 'boolean') return value;
  const spelling = typeof value === 'string' || typeof value === 'number' ? String(value).toLowerCase() : '';
  if (spelling === 'true' || spelling === '1') return true;
  if (spelling === 'false' || spelling === '0') return false;
  throw invalidOption(name, 'true or false');
}

export function countOption(options: FormatOptions, name: string): number | undefined {
  const value = options[name];
  if (value === undefined || (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0)) return value;
  throw invalidOption(name, 'a whole number that is not negative');
}

/** One text counts as a list of one. */
export function textsOption(options: FormatOptions, name: string): readonly string[] | undefined {
  const value = options[name];
  if (value === undefined) return undefined;
  const texts: unknown[] = Array.isArray(value) ? value : [value];
  if (texts.every((text) => typeof text === 'string')) return texts;
  throw invalidOption(name, 'text or a list of texts');
}

export function choiceOption<Choice extends string>(
  options: FormatOptions,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = textOption(options, name)?.toLowerCase();
  if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
  throw invalidOption(name, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`);
}

/** The options with each alias replaced by the name that it stands for. */
export function withoutAliases(options: FormatOptions, aliases: Readonly<Record<string, string>>): FormatOptions {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [Object.hasOwn(aliases, name) ? aliases[name] : name, value]),
  );
}

/** SQL has no escapes in its strings, so a backslash and a `t` are taken as a tab. */
export function delimiterOption(options: FormatOptions, name: string): string | undefined {
  const value = textOption(options, name)?.replaceAll('\\t', '\t');
  if (value === undefined || !/[\n\r]/.test(value)) return value;
  throw invalidOption(name, 'text without a line end');
}

/** Empty text stands for none. */
export function characterOption(options: FormatOptions, name: string): string | undefined {
  const value = textOption(options, name);
  if (value === undefined || /^[ -~]?$/.test(value)) return value;
  throw invalidOption(name, "one ASCII character, or '' for none");
}

/** `on_error => 'skip'`, which DuckDB spells `ignore_errors => true`. */
export function skipsErrors(options: FormatOptions): boolean {
  const choice = choiceOption(options, 'on_error', ['error', 'skip']);
  return choice ? choice === 'skip' : (booleanOption(options, 'ignore_errors') ?? false);
}
