// The named sets of characters, as the insides of a JavaScript character class.

/** Letters, marks and digits of every script, and the underscore. */
export const WORD = '\\p{L}\\p{M}\\p{N}_';

export const PERL_CLASSES: Readonly<Record<string, string | undefined>> = {
  d: '\\p{Nd}',
  s: '\\p{White_Space}',
  w: WORD,
};

export const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '0-9A-Za-z'],
  ['alpha', 'A-Za-z'],
  ['ascii', '\\x00-\\x7f'],
  ['blank', '\\t '],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '\\x21-\\x7e'],
  ['lower', 'a-z'],
  ['print', '\\x20-\\x7e'],
  ['punct', '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e'],
  ['space', '\\t-\\r '],
  ['upper', 'A-Z'],
  ['word', '0-9A-Za-z_'],
  ['xdigit', '0-9A-Fa-f'],
]);

/** A general category or other property (`Lu`), or a script (`Greek`). */
export function unicodeClass(name: string): string | undefined {
  if (!/^[\w=]+$/.test(name)) return undefined;
  return [`\\p{${name}}`, `\\p{Script=${name}}`].find((source) => {
    try {
      return new RegExp(source, 'u').unicode;
    } catch {
      return false;
    }
  });
}

/** A class, or a part of one. */
export interface ClassPart {
  readonly inside: string;
  readonly isNegated: boolean;
}

export function spellCodePoint(point: number): string {
  const character = String.fromCodePoint(point);
  return /[A-Za-z]/.test(character) ? character : `\\u{${point.toString(16)}}`;
}

/** JavaScript cannot nest a negated class in another. A look-ahead joins them, and unlike `|` is never tried again. */
export function spellClass(parts: readonly ClassPart[], isNegated: boolean): string {
  const plain = parts.flatMap((part) => (part.isNegated ? [] : [part.inside])).join('');
  const negated = parts.flatMap((part) => (part.isNegated ? [`[^${part.inside}]`] : []));
  if (negated.length === 0) return `[${isNegated ? '^' : ''}${plain}]`;
  if (parts.length === 1 && !isNegated) return negated[0];
  return `(?:(?${isNegated ? '!' : '='}[${plain}]|${negated.join('|')})[^])`;
}
