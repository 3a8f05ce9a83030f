// Joins on equal keys.
import type { Scalar } from '../../../planner/expression.js';
import type { KeyPair } from '../../../planner/plan.js';
import { isNumberLike } from '../../../planner/types.js';
import { allValid, type Batch } from '../../columns/column.js';
import { flagFound, sliceBatch } from '../../columns/take.js';
import { type Buckets, bucketRows } from '../../hash/buckets.js';
import { KeyTable } from '../../hash/key-table.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import type { Matcher, MatchStrategy, Pairs, SideOf } from './matcher.js';
import { indexUniqueRows } from './unique-rows.js';

export interface JoinKey extends KeyPair {
  readonly nullsMatch: boolean;
}

/** The condition as a key, if it says that something from the left equals something from the right. */
export function joinKeyOf(condition: Scalar, sideOf: SideOf): JoinKey | undefined {
  if (condition.kind !== 'compare') return undefined;
  const { operator, left, right } = condition;
  if (operator !== '=' && operator !== 'is not distinct from') return undefined;
  const nullsMatch = operator !== '=';
  const sides = `${sideOf(left)} ${sideOf(right)}`;
  if (sides === 'left right') return { left, right, nullsMatch };
  return sides === 'right left' ? { left: right, right: left, nullsMatch } : undefined;
}

export const matchByHash: MatchStrategy = (conditions, sideOf) => {
  const keys = conditions.flatMap((condition) => joinKeyOf(condition, sideOf) ?? []);
  if (keys.length === 0) return undefined;
  return {
    leftValues: keys.map((key) => key.left),
    rightValues: keys.map((key) => key.right),
    residual: conditions.filter((condition) => !joinKeyOf(condition, sideOf)),
    build: (right, context) => buildHashMatcher(keys, right, context),
  };
};

/** Large pieces let the table see how dense the keys are, and small ones let the query be cancelled. */
const NUMBER_PIECE_ROWS = 1 << 19;
const OTHER_PIECE_ROWS = 1 << 16;

/** The build side's rows, numbered by their keys. With no keys, they are all one group. */
export interface KeyIndex {
  readonly ids: Int32Array;
  readonly count: number;
  /** For a batch of left keys: each row's group, or -1. */
  readonly idsOf: (probe: Batch) => Int32Array;
}

export function* indexKeys(keys: readonly JoinKey[], build: Batch, context: ExecutionContext): Work<KeyIndex> {
  const types = keys.map((key) => key.right.type);
  const table = new KeyTable(types, context);
  context.memory.reserve(build.length * 8);
  const buildIds = new Int32Array(build.length);
  const pieceRows = types.length === 1 && isNumberLike(types[0]) ? NUMBER_PIECE_ROWS : OTHER_PIECE_ROWS;
  for (let start = 0; start < build.length; start += pieceRows) {
    const piece = sliceBatch(build, start, Math.min(build.length, start + pieceRows));
    buildIds.set(table.insert(piece.columns, piece.length), start);
    yield;
  }

  function idsOf({ columns, length }: Batch): Int32Array {
    const ids = table.find(columns, length);
    const validity = allValid(columns.filter((_, position) => !keys[position].nullsMatch));
    if (validity) for (let row = 0; row < length; row++) ids[row] |= validity[row] - 1;
    return ids;
  }

  return { ids: buildIds, count: table.size, idsOf };
}

function* buildHashMatcher(keys: readonly JoinKey[], build: Batch, context: ExecutionContext): Work<Required<Matcher>> {
  const mayBeDirect = keys.length === 1 && !context.options.tuning?.collideHashes;
  const rowsOf = mayBeDirect && (yield* indexUniqueRows(build.columns[0], context));
  if (!rowsOf) return hashMatcher(yield* indexKeys(keys, build, context), context);
  return { pairs: (probe) => [uniquePairs(rowsOf(probe))], exists: (probe) => flagFound(rowsOf(probe)) };
}

export function hashMatcher({ ids: buildIds, count, idsOf }: KeyIndex, context: ExecutionContext): Required<Matcher> {
  let buckets: Buckets | undefined;
  return {
    pairs(probe) {
      // With no repeated key, ids were given out in row order, so an id is the row.
      if (count === buildIds.length) return [uniquePairs(idsOf(probe))];
      buckets ??= bucketRows(buildIds, count);
      return bucketPairs(idsOf(probe), buckets, context.batchSize);
    },
    exists: (probe) => flagFound(idsOf(probe)),
  };
}

function uniquePairs(ids: Int32Array): Pairs {
  const left = new Int32Array(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    left[count] = row;
    ids[count] = id;
    count += (id >>> 31) ^ 1;
  }
  return { left: left.subarray(0, count), right: ids.subarray(0, count) };
}

/** Where the next piece begins: at this probe row, after this many of its matches. */
interface Cursor {
  row: number;
  done: number;
}

function* bucketPairs(ids: Int32Array, buckets: Buckets, size: number): Generator<Pairs> {
  const cursor = { row: 0, done: 0 };
  while (cursor.row < ids.length) yield nextPiece(ids, buckets, size, cursor);
}

function nextPiece(ids: Int32Array, { offsets, rows }: Buckets, size: number, cursor: Cursor): Pairs {
  const left = new Int32Array(size);
  const right = new Int32Array(size);
  let { row, done } = cursor;
  let count = 0;
  for (; row < ids.length; row++, done = 0) {
    const id = ids[row];
    if (id < 0) continue;
    const end = offsets[id + 1];
    let at = offsets[id] + done;
    for (; at < end && count < size; at++, count++) {
      left[count] = row;
      right[count] = rows[at];
    }
    if (at < end) {
      done = at - offsets[id];
      break;
    }
  }
  cursor.row = row;
  cursor.done = done;
  return { left: left.subarray(0, count), right: right.subarray(0, count) };
}
