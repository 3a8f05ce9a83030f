// The syntax tree of a regular expression. Its leaves are written in the syntax of JavaScript's RegExp.

export interface Flags {
  readonly ignoreCase: boolean;
  /** `.` also matches a line break. */
  readonly dotAll: boolean;
  /** `^` and `$` also match at line breaks. */
  readonly multiline: boolean;
}

export type Repeat = Readonly<{ kind: 'repeat'; body: Pattern; min: number; max: number; isGreedy: boolean }>;

/** Matches exactly one code point, and in only one way. */
export type CharacterSet = Readonly<{ kind: 'character'; source: string; ignoreCase: boolean }>;

export type Pattern =
  | CharacterSet
  /** Matches no text: an anchor or a word boundary. */
  | Readonly<{ kind: 'assertion'; source: string }>
  | Readonly<{ kind: 'sequence' | 'choice'; parts: readonly Pattern[] }>
  | Repeat
  | Readonly<{ kind: 'group'; number: number; body: Pattern }>
  | Readonly<{ kind: 'look'; opening: string; body: Pattern }>
  | Readonly<{ kind: 'reference'; number: number; ignoreCase: boolean }>;

export function partsOf(pattern: Pattern): readonly Pattern[] {
  if ('parts' in pattern) return pattern.parts;
  return 'body' in pattern ? [pattern.body] : [];
}

/** Whether the pattern, or anything inside it, passes a test. */
export function hasPart(pattern: Pattern, test: (part: Pattern) => boolean): boolean {
  return test(pattern) || partsOf(pattern).some((part) => hasPart(part, test));
}

export function canBeEmpty(pattern: Pattern): boolean {
  if (pattern.kind === 'character') return false;
  if (pattern.kind === 'look' || (pattern.kind === 'repeat' && pattern.min === 0)) return true;
  return pattern.kind === 'choice' ? pattern.parts.some(canBeEmpty) : partsOf(pattern).every(canBeEmpty);
}

/** Positions are in UTF-16 units. */
export interface Match {
  readonly start: number;
  readonly end: number;
  /** The text of the match and then of each group, or undefined for a group that took no part. */
  readonly groups: readonly (string | undefined)[];
}

/** Finds the first match at or after a position in one text. Positions must not decrease from call to call. */
export type Search = (from: number) => Match | undefined;
