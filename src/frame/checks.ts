// Verbs are called from plain JavaScript too, so they check what their types promise.
import { OgiveError } from '../../grammar/errors.js';
import { repeatedName, sameName } from '../../grammar/names.js';
import { didYouMean } from '../../grammar/suggest.js';

export function badArgument(user: string, expected: string, given: unknown): OgiveError {
  return new OgiveError('type', `${user} takes ${expected}, not ${spell(given)}.`);
}

function spell(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty array' : 'an array';
  return typeof value === 'object' && value !== null ? 'this object' : String(value);
}

export function wholeNumber(user: string, value: unknown, least = -Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
  throw badArgument(user, least === -Infinity ? 'a whole number' : `a whole number from ${least}`, value);
}

export function fraction(user: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value <= 1) return value;
  throw badArgument(user, 'a fraction from 0 to 1', value);
}

export function oneOf<Choice extends string>(user: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw badArgument(user, `one of ${choices.join(', ')}`, value);
}

export function columnName(user: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw badArgument(user, "a column's name", value);
}

export type OneOrMore<Item> = Item | readonly Item[];

/** An option that takes one item or several. */
export function itemsOf<Item>(given: OneOrMore<Item> | undefined): readonly Item[] {
  if (given === undefined) return [];
  return Array.isArray(given) ? [...(given as Item[])] : [given as Item];
}

export function columnNames(user: string, given: unknown): string[] {
  return itemsOf(given).map((name) => columnName(user, name));
}

export function hasName(names: readonly string[], name: string): boolean {
  return names.some((each) => sameName(each, name));
}

export function requireColumns(wanted: readonly string[], names: readonly string[]): void {
  const missing = wanted.find((name) => !hasName(names, name));
  if (missing !== undefined) {
    throw new OgiveError('bind', `There is no column "${missing}".${didYouMean(missing, names)}`);
  }
}

export function requireDistinct(user: string, names: readonly string[]): void {
  const name = repeatedName(names);
  if (name !== undefined) throw new OgiveError('bind', `${user} would give two columns named "${name}".`);
}

export function unusedName(name: string, names: readonly string[]): string {
  return hasName(names, name) ? unusedName(`_${name}`, names) : name;
}
