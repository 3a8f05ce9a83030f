// What range and radius joins share: a search that narrows down the rows with equal keys.
import { type Comparison, MIRRORED, type Scalar } from '../../../planner/expression.js';
import type { Batch } from '../../columns/column.js';
import { groupOffsets } from '../../hash/buckets.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import { someColumns } from '../operator.js';
import { hashMatcher, indexKeys, joinKeyOf, type KeyIndex } from './hash.js';
import type { BuiltMatcher, MatchMethod, Pairs, SideOf } from './matcher.js';

/** A matcher that is also told each probe row's group, or -1 if no right row has its keys. */
export interface Search {
  readonly pairs: (probe: Batch, groups: Int32Array) => Iterable<Pairs>;
  readonly exists?: (probe: Batch, groups: Int32Array) => Uint8Array;
}

export interface Narrowing {
  readonly leftValues: readonly Scalar[];
  readonly rightValues: readonly Scalar[];
  /** The conditions that hold of every pair it finds. */
  readonly ensured: readonly Scalar[];
  build(right: Batch, groups: KeyIndex, context: ExecutionContext): Work<Search>;
}

/** Up to this many rows with one key, it is quicker to check them all than to search them. */
const FEW_ROWS = 16;

export function matchWithinKeys(conditions: readonly Scalar[], sideOf: SideOf, narrowing: Narrowing): MatchMethod {
  const keys = conditions.flatMap((condition) => joinKeyOf(condition, sideOf) ?? []);
  const others = conditions.filter((condition) => !joinKeyOf(condition, sideOf));
  const keysIn = (batch: Batch): Batch => someColumns(batch, 0, keys.length);
  const restOf = (batch: Batch): Batch => someColumns(batch, keys.length);

  function* build(right: Batch, context: ExecutionContext): Work<BuiltMatcher> {
    const groups = yield* indexKeys(keys, keysIn(right), context);
    const index = { ...groups, idsOf: (probe: Batch) => groups.idsOf(keysIn(probe)) };
    if (keys.length > 0 && crowding(groups) <= FEW_ROWS) return { ...hashMatcher(index, context), residual: others };
    const { pairs, exists } = yield* narrowing.build(restOf(right), groups, context);
    return {
      pairs: (probe) => pairs(restOf(probe), index.idsOf(probe)),
      exists: exists && ((probe) => exists(restOf(probe), index.idsOf(probe))),
    };
  }

  return {
    leftValues: [...keys.map((key) => key.left), ...narrowing.leftValues],
    rightValues: [...keys.map((key) => key.right), ...narrowing.rightValues],
    residual: others.filter((condition) => !narrowing.ensured.includes(condition)),
    build,
  };
}

/** How many rows share the key of the average row. */
function crowding({ ids, count }: KeyIndex): number {
  if (count === ids.length) return 1;
  const offsets = groupOffsets([ids], count);
  let squares = 0;
  for (let group = 0; group < count; group++) squares += (offsets[group + 1] - offsets[group]) ** 2;
  return squares / ids.length;
}

/** A comparison as it is written and with its sides exchanged. Any other condition has no readings. */
export function readingsOf(condition: Scalar): Comparison[] {
  if (condition.kind !== 'compare') return [];
  const { operator, left, right } = condition;
  return [condition, { ...condition, operator: MIRRORED[operator], left: right, right: left }];
}
