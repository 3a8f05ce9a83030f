// Once a join has read its right side, it knows which keys the left side needs. It passes that down as sieves,
// so that rows with no match are dropped at their scan, before they are copied, joined or grouped.
import { type ColumnRef, conjunctsOf, isVolatile, TRUE } from '../../../planner/expression.js';
import { estimateRows } from '../../../planner/optimizer/estimate.js';
import type { Join, Plan, Sieve } from '../../../planner/plan.js';
import { outputsOf, scalarsOf } from '../../../planner/plan-walk.js';
import { isNumberLike } from '../../../planner/types.js';
import type { Batch } from '../../columns/column.js';
import { compileScalar } from '../../expression/compile.js';
import { sieveBits } from '../../hash/sieve.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { joinKeyOf } from './hash.js';
import type { Sides } from './probe.js';

/** A sieve is made for a source with at least this many rows, and this many times as many as it has keys. */
const LEAST_ROWS = 1 << 14;
const ROWS_PER_KEY = 3;

/** The join's left side, with sieves where they may pay. */
export function sievedLeft(join: Join, sides: Sides, right: Batch, context: ExecutionContext): Plan {
  if (join.type !== 'inner' && join.type !== 'semi' && join.type !== 'right') return join.left;
  // Tests with tiny batches take this road too.
  const leastRows = context.options.tuning?.batchSize ? 0 : Math.max(LEAST_ROWS, right.length * ROWS_PER_KEY);
  const placing = { leastRows, context, keyCount: right.length };
  return conjunctsOf(join.condition).reduce((left, part) => {
    const key = joinKeyOf(part, sides.sideOf);
    if (key?.left.kind !== 'column' || key.nullsMatch) return left;
    if (!isNumberLike(key.left.type) || key.left.type.kind === 'double') return left;
    const bitsOf = (): Sieve['bits'] | undefined => sieveBits(compileScalar(key.right, sides.right, context)(right));
    return withSieve(left, key.left, { ...placing, bitsOf });
  }, join.left);
}

interface Placing {
  readonly leastRows: number;
  readonly keyCount: number;
  readonly context: ExecutionContext;
  readonly bitsOf: () => Sieve['bits'] | undefined;
}

/** The plan itself if the sieve has no good place in it. */
function withSieve(plan: Plan, column: ColumnRef, placing: Placing): Plan {
  const changed = sievedBelow(plan, column, placing) ?? sievedHere(plan, column, placing);
  const { profile } = placing.context.options;
  if (profile && changed.kind === plan.kind) {
    const totals = profile.get(plan) ?? { rows: 0, milliseconds: 0 };
    profile.set(plan, totals).set(changed, totals);
  }
  return changed;
}

function sievedHere(plan: Plan, column: ColumnRef, { leastRows, keyCount, bitsOf }: Placing): Plan {
  const filter = plan.kind === 'filter' ? plan : ({ kind: 'filter', input: plan, condition: TRUE } as const);
  const bits = !isVolatile(filter.condition) && estimateRows(filter.input) >= leastRows && bitsOf();
  const sieves = plan.kind === 'filter' ? (plan.sieves ?? []) : [];
  return bits ? { ...filter, sieves: [...sieves, { column, bits, keyCount }] } : plan;
}

/** Undefined unless dropping a row of an input drops just the rows that have its key. */
function sievedBelow(plan: Plan, column: ColumnRef, placing: Placing): Plan | undefined {
  if (plan.kind === 'values' || scalarsOf(plan).some(isVolatile)) return undefined;
  const gives = (input: Plan): boolean => outputsOf(input).some(({ id }) => id === column.id);
  switch (plan.kind) {
    case 'filter':
      if (plan.input.kind !== 'join') return undefined;
      return { ...plan, input: withSieve(plan.input, column, placing) };
    case 'project':
    case 'aggregate': {
      if (plan.kind === 'aggregate' && plan.grouping) return undefined;
      const items = plan.kind === 'project' ? plan.items : plan.groups;
      const source = items.find((item) => item.column.id === column.id)?.value;
      return source?.kind === 'column' ? { ...plan, input: withSieve(plan.input, source, placing) } : undefined;
    }
    case 'join':
      if (gives(plan.left) && plan.type !== 'right' && plan.type !== 'full') {
        return { ...plan, left: withSieve(plan.left, column, placing) };
      }
      return plan.type === 'inner' ? { ...plan, right: withSieve(plan.right, column, placing) } : undefined;
    default:
      return undefined;
  }
}
