// Patterns as JavaScript RegExps, which are compiled to machine code but backtrack without limit.
import { spellCodePoint } from './classes.js';
import { type CharacterSet, canBeEmpty, hasPart, type Pattern, partsOf } from './pattern.js';

/** A RegExp ignores case everywhere or nowhere, so in a pattern that mixes the two, the other cases are spelt out. */
export function toRegExp(pattern: Pattern): RegExp {
  const heedsCase = hasPart(pattern, (part) => 'ignoreCase' in part && !part.ignoreCase);
  return new RegExp(spell(pattern, heedsCase), heedsCase ? 'gu' : 'giu');
}

function spell(pattern: Pattern, heedsCase: boolean): string {
  const inner = partsOf(pattern).map((part) => spell(part, heedsCase));
  switch (pattern.kind) {
    case 'character':
      return pattern.ignoreCase && heedsCase ? inEveryCase(pattern) : pattern.source;
    case 'assertion':
      return pattern.source;
    case 'sequence':
      return inner.join('');
    case 'choice':
      return `(?:${inner.join('|')})`;
    case 'repeat':
      return `(?:${inner[0]}){${pattern.min},${pattern.max === Infinity ? '' : pattern.max}}${pattern.isGreedy ? '' : '?'}`;
    case 'group':
      return `(${inner[0]})`;
    case 'look':
      return `${pattern.opening}${inner[0]})`;
    case 'reference':
      return `(?:\\${pattern.number})`;
  }
}

/** No character beyond this has a case. */
const LAST_CASED = 0x1e943;

let casedCharacters: string[] | undefined;

function inEveryCase({ source }: CharacterSet): string {
  casedCharacters ??= Array.from({ length: LAST_CASED + 1 }, (_, point) => String.fromCodePoint(point)).filter(
    (character) => /\p{Changes_When_Casemapped}/u.test(character),
  );
  const [strict, lenient] = [new RegExp(source, 'u'), new RegExp(source, 'iu')];
  const only = (has: RegExp, lacks: RegExp): string =>
    casedCharacters!
      .filter((character) => has.test(character) && !lacks.test(character))
      .map((character) => spellCodePoint(character.codePointAt(0)!))
      .join('');
  return `(?:[${only(lenient, strict)}]|(?![${only(strict, lenient)}])${source})`;
}

/** Bounds the paths that backtracking can try: `ways` for its fixed choices, times the ways to share a text among its loops. */
interface Branching {
  readonly ways: number;
  readonly loops: number;
}

function branchingOf(pattern: Pattern): Branching {
  const parts = partsOf(pattern).map(branchingOf);
  if (pattern.kind === 'choice') {
    return parts.reduce((a, b) => ({ ways: a.ways + b.ways, loops: Math.max(a.loops, b.loops) }));
  }
  const all = parts.reduce((a, b) => ({ ways: a.ways * b.ways, loops: a.loops + b.loops }), { ways: 1, loops: 0 });
  if (pattern.kind !== 'repeat') return all;
  const { min, max, body } = pattern;
  // JavaScript also differs from RE2 in what a repeated choice, or a repeat of nothing, captures.
  if (canBeEmpty(body) || (max > 1 && (all.ways > 1 || all.loops > 0))) return { ways: Infinity, loops: 0 };
  if (max === Infinity) return { ways: 1, loops: 1 };
  return { ways: max === 1 ? all.ways + 1 - min : max - min + 1, loops: all.loops };
}

/** The most steps that backtracking may need for one text, in its worst case. */
const STEP_BUDGET = 2e7;

/** The length of the longest text on which backtracking is sure to be quick, or -1 if there is none. */
export function safeLength(pattern: Pattern): number {
  const { ways, loops } = branchingOf(pattern);
  if (loops === 0) return ways < 1000 ? Infinity : -1;
  const steps = (length: number): number => {
    let count = ways;
    for (let loop = 1; loop <= loops + 1; loop++) count *= (length + loop) / loop;
    return count;
  };
  let length = 8192;
  while (length >= 0 && steps(length) > STEP_BUDGET) length = Math.ceil(length * 0.8) - 1;
  return length;
}
