// How alike two texts are. Every measure counts code points.
import { BIGINT, DOUBLE, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { type FunctionContext, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { checkSize, invalid } from '../arguments.js';

type Points = readonly number[];
type Measure = (a: Points, b: Points, context: FunctionContext) => number;

function codePoints(text: string): number[] {
  const points: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at)!;
    points.push(point);
    if (point > 0xffff) at++;
  }
  return points;
}

/** Wagner and Fischer's table, one row at a time. */
function levenshtein(a: Points, b: Points): number {
  const costs = b.map((_, column) => column + 1);
  let cost = b.length;
  for (let row = 0; row < a.length; row++) {
    const point = a[row];
    let diagonal = row;
    cost = row + 1;
    for (let column = 0; column < b.length; column++) {
      const above = costs[column];
      cost = point === b[column] ? diagonal : Math.min(cost, above, diagonal) + 1;
      costs[column] = cost;
      diagonal = above;
    }
  }
  return cost;
}

/** Lowrance and Wagner's method, in which a transposed pair may be edited further. */
function damerauLevenshtein(a: Points, b: Points, context: FunctionContext): number {
  const width = b.length + 1;
  checkSize((a.length + 1) * width * Int32Array.BYTES_PER_ELEMENT, context);
  const costs = new Int32Array((a.length + 1) * width);
  for (let column = 0; column < width; column++) costs[column] = column;
  const lastRows = new Map<number, number>();
  for (let row = 1; row <= a.length; row++) {
    costs[row * width] = row;
    for (let column = 1, lastColumn = 0; column < width; column++) {
      const at = row * width + column;
      const isSame = a[row - 1] === b[column - 1];
      const lastRow = lastRows.get(b[column - 1]) ?? 0;
      costs[at] = Math.min(costs[at - 1] + 1, costs[at - width] + 1, costs[at - width - 1] + (isSame ? 0 : 1));
      if (lastRow > 0 && lastColumn > 0) {
        const before = costs[(lastRow - 1) * width + lastColumn - 1];
        costs[at] = Math.min(costs[at], before + (row - lastRow) + (column - lastColumn) - 1);
      }
      if (isSame) lastColumn = column;
    }
    lastRows.set(a[row - 1], row);
  }
  return costs[costs.length - 1];
}

function hamming(a: Points, b: Points): number {
  if (a.length !== b.length) {
    invalid(`hamming needs texts of one length, but has ${a.length} and ${b.length} characters.`);
  }
  return a.filter((point, at) => point !== b[at]).length;
}

function jaccard(a: Points, b: Points): number {
  if (a.length === 0 || b.length === 0) invalid('jaccard cannot compare an empty text.');
  const union = new Set([...a, ...b]).size;
  return (new Set(a).size + new Set(b).size - union) / union;
}

function jaro(a: Points, b: Points): number {
  const reach = Math.max(0, Math.floor(Math.max(a.length, b.length) / 2) - 1);
  const isTaken = b.map(() => false);
  const matchedInA = a.filter((point, at) => {
    const end = Math.min(b.length, at + reach + 1);
    let other = Math.max(0, at - reach);
    while (other < end && (isTaken[other] || b[other] !== point)) other++;
    if (other < end) isTaken[other] = true;
    return other < end;
  });
  const matches = matchedInA.length;
  if (matches === 0) return 0;
  const outOfOrder = b.filter((_, at) => isTaken[at]).filter((point, at) => point !== matchedInA[at]).length;
  return (matches / a.length + matches / b.length + (matches - Math.floor(outOfOrder / 2)) / matches) / 3;
}

/** Winkler's bonus, for a common prefix of up to four characters, goes only to texts that are already alike. */
function jaroWinkler(a: Points, b: Points): number {
  const similarity = jaro(a, b);
  let prefix = 0;
  while (prefix < Math.min(4, a.length) && a[prefix] === b[prefix]) prefix++;
  return similarity > 0.7 ? similarity + prefix * 0.1 * (1 - similarity) : similarity;
}

function comparing(returns: SqlType, measure: Measure): ScalarOverload[] {
  return [
    {
      args: [VARCHAR, VARCHAR],
      returns,
      prepareRow: (_, context) => (a: string, b: string) => measure(codePoints(a), codePoints(b), context),
    },
  ];
}

export const similarityFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'levenshtein',
    aliases: ['editdist3'],
    parameters: ['a', 'b'],
    description: 'The fewest insertions, deletions and substitutions that turn one text into another.',
    example: { sql: "levenshtein('kitten', 'sitting')", result: '3' },
    overloads: comparing(BIGINT, levenshtein),
  }),
  scalar({
    name: 'damerau_levenshtein',
    parameters: ['a', 'b'],
    description: 'As `levenshtein`, but swapping two neighbours is one edit.',
    example: { sql: "damerau_levenshtein('form', 'from')", result: '1' },
    overloads: comparing(BIGINT, damerauLevenshtein),
  }),
  scalar({
    name: 'hamming',
    aliases: ['mismatches'],
    parameters: ['a', 'b'],
    description: 'The number of positions at which two texts of one length differ.',
    example: { sql: "hamming('duck', 'luck')", result: '1' },
    overloads: comparing(BIGINT, hamming),
  }),
  scalar({
    name: 'jaccard',
    parameters: ['a', 'b'],
    description: 'The share of their distinct characters that two texts have in common.',
    example: { sql: "jaccard('abc', 'bcd')", result: '0.5' },
    overloads: comparing(DOUBLE, jaccard),
  }),
  scalar({
    name: 'jaro_similarity',
    parameters: ['a', 'b'],
    description: 'The Jaro similarity, from 0 to 1.',
    example: { sql: "round(jaro_similarity('martha', 'marhta'), 3)", result: '0.944' },
    overloads: comparing(DOUBLE, jaro),
  }),
  scalar({
    name: 'jaro_winkler_similarity',
    parameters: ['a', 'b'],
    description: 'The Jaro similarity, raised for texts that begin alike.',
    example: { sql: "round(jaro_winkler_similarity('martha', 'marhta'), 3)", result: '0.961' },
    overloads: comparing(DOUBLE, jaroWinkler),
  }),
];
