// A join condition, ready to be asked which right rows each left row matches.
import { and, type ColumnRef, columnsRead, type Scalar } from '../../../planner/expression.js';
import type { Batch } from '../../columns/column.js';
import { take, takeEach, takeInt32 } from '../../columns/take.js';
import { compileFilter, compileScalars } from '../../expression/compile.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { asWork, type Work } from '../../runtime/work.js';
import { among, positionsOf } from '../operator.js';
import { matchAllPairs } from './all-pairs.js';
import { matchByHash } from './hash.js';
import type { Matcher, MatchStrategy, Pairs, SideOf } from './matcher.js';
import { matchByRadius } from './radius.js';
import { matchByDifference, matchByRange } from './range.js';

/** In order of preference. */
const STRATEGIES: readonly MatchStrategy[] = [matchByRadius, matchByRange, matchByDifference, matchByHash];

/** The columns that each side's batches have. */
export interface Sides {
  readonly left: readonly ColumnRef[];
  readonly right: readonly ColumnRef[];
  readonly sideOf: SideOf;
}

/** Keeps the pairs that meet the rest of the condition. */
type Check = (left: Batch, pairs: Pairs) => Pairs;

export class Probe {
  constructor(
    readonly keysOf: (left: Batch) => Batch,
    readonly matcher: Matcher,
    readonly check: Check | undefined,
  ) {}

  /** By ascending left row. A piece may be empty, so that a long search can be cancelled. */
  *pairs(left: Batch): Iterable<Pairs> {
    for (const piece of this.matcher.pairs(this.keysOf(left))) {
      yield this.check && piece.left.length > 0 ? this.check(left, piece) : piece;
    }
  }

  /** A byte for each left row: whether it has a match. */
  *exists(left: Batch): Work<Uint8Array> {
    if (this.matcher.exists && !this.check) return this.matcher.exists(this.keysOf(left));
    const found = new Uint8Array(left.length);
    for (const piece of this.pairs(left)) {
      flagRows(found, piece.left);
      yield;
    }
    return found;
  }
}

export function* buildProbe(
  conditions: readonly Scalar[],
  sides: Sides,
  right: Batch,
  context: ExecutionContext,
): Work<Probe> {
  let method = matchAllPairs(conditions);
  for (const strategy of right.length > 0 ? STRATEGIES : []) {
    const found = strategy(conditions, sides.sideOf, context);
    if (!found) continue;
    method = found;
    break;
  }
  const keysOf = compileScalars(method.leftValues, sides.left, context);
  const matcher = yield* asWork(method.build(compileScalars(method.rightValues, sides.right, context)(right), context));
  const residual = matcher.residual ?? method.residual;
  const check = residual.length > 0 ? residualCheck(and(residual), sides, right, context) : undefined;
  return new Probe(keysOf, matcher, check);
}

export function flagRows(flags: Uint8Array, rows: Int32Array): void {
  for (let index = 0; index < rows.length; index++) flags[rows[index]] = 1;
}

function residualCheck(condition: Scalar, sides: Sides, right: Batch, context: ExecutionContext): Check {
  const read = columnsRead([condition]);
  const [leftRead, rightRead] = [among(read, sides.left), among(read, sides.right)];
  const leftPositions = positionsOf(leftRead, sides.left);
  const rightColumns = positionsOf(rightRead, sides.right).map((position) => right.columns[position]);
  const select = compileFilter(condition, [...leftRead, ...rightRead], context);
  return (left, pairs) => {
    const columns = [
      ...leftPositions.map((position) => take(left.columns[position], pairs.left)),
      ...takeEach(rightColumns, pairs.right),
    ];
    const kept = select({ length: pairs.left.length, columns });
    return { left: takeInt32(pairs.left, kept), right: takeInt32(pairs.right, kept) };
  };
}
