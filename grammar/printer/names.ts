import { CLOCK_WORDS, KEYWORDS, WORD } from '../keywords.js';
import type { TypeName } from '../tree.js';

const PLAIN_WORD = new RegExp(`^${WORD}$`);

/** Keywords that are common names, and are read as names wherever the printer puts one. */
// biome-ignore format: a table
const HARMLESS = new Set([
  'COPY', 'DATABASE', 'FIRST', 'INDEX', 'KEY', 'LAST', 'NAME', 'NEXT', 'PERCENT', 'SAMPLE', 'TIME', 'TYPE', 'VALUE',
  'VIEW', 'ZONE',
]);

/** Words that the parser looks for without making them keywords. */
const CONTEXTUAL = ['BOTH', 'LEADING', 'TRAILING', 'GENERATED', 'TOP', 'MAP', ...CLOCK_WORDS];

const QUOTED: ReadonlySet<string> = new Set([...KEYWORDS.filter((word) => !HARMLESS.has(word)), ...CONTEXTUAL]);

function isPlainWord(name: string): boolean {
  return PLAIN_WORD.test(name);
}

/** A name as SQL needs it written: in double quotes only if it would otherwise be read as something else. */
export function quoteIdentifier(name: string): string {
  return isPlainWord(name) && !QUOTED.has(name.toUpperCase()) ? name : doubleQuoted(name);
}

export function doubleQuoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function printPath(path: readonly string[]): string {
  return path.map(quoteIdentifier).join('.');
}

/** ` (a, b)`, or nothing. */
export function printColumnNames(names: readonly string[] | undefined): string {
  return names ? ` (${names.map(quoteIdentifier).join(', ')})` : '';
}

/** Joins the parts that are there with spaces. */
export function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

const SPELT_OUT = /^(DOUBLE PRECISION|CHAR(?:ACTER)? VARYING|TIME|TIMESTAMP|INTERVAL)$/;
const ZONE_SUFFIX = ' WITH TIME ZONE';

export function printType(type: TypeName): string {
  switch (type.kind) {
    case 'named': {
      const suffix = type.name.endsWith(ZONE_SUFFIX) ? ZONE_SUFFIX : '';
      const name = type.name.slice(0, type.name.length - suffix.length);
      const parameters = type.parameters.length > 0 ? `(${type.parameters.join(', ')})` : '';
      return (SPELT_OUT.test(name) ? name : quoteIdentifier(name)) + parameters + suffix;
    }
    case 'list':
      return `${printType(type.element)}[]`;
    case 'struct':
      return `STRUCT(${type.fields.map((field) => `${quoteIdentifier(field.name)} ${printType(field.type)}`).join(', ')})`;
    case 'enum':
      return `ENUM(${type.labels.map(quoteText).join(', ')})`;
  }
}
