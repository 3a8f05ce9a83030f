import { type ColumnRef, columnsRead, conjunctsOf } from '../../planner/expression.js';
import type { Filter } from '../../planner/plan.js';
import type { Batch } from '../columns/column.js';
import { compileSelector } from '../expression/compile.js';
import type { OnRows } from '../expression/conditional.js';
import { allRows } from '../expression/selection.js';
import { Sifter } from '../hash/sieve.js';
import type { ExecutionContext } from '../runtime/context.js';
import { type Operator, positionsOf } from './operator.js';
import { keepRows } from './streaming.js';

export const filter: Operator<Filter> = async function* (plan, wanted, execution) {
  const layout = columnsRead([...wanted, plan.condition, ...(plan.sieves ?? []).map((sieve) => sieve.column)]);
  const select = selectorFor(plan, layout, execution.context);
  for await (const batch of execution.stream(plan.input, layout)) {
    const rows = select(batch);
    if (rows.length > 0) yield keepRows(batch, wanted.length, rows);
  }
};

interface Step {
  readonly select: OnRows<Int32Array>;
  readonly isOptional: boolean;
}

/** Every so often each step is tried on a whole batch, to see how much it drops. */
const BATCHES_BETWEEN_TRIALS = 32;
/** A sieve that passes more than this share costs more than it saves. */
const MOST_PASSING = 0.7;

/** The condition and the sieves, the strictest first. */
function selectorFor(
  plan: Filter,
  layout: readonly ColumnRef[],
  context: ExecutionContext,
): (batch: Batch) => Int32Array {
  const steps = (plan.sieves ?? []).map(({ column, bits }): Step => {
    const [position] = positionsOf([column], layout);
    const sifter = new Sifter(bits);
    return { select: (batch, rows) => sifter.sift(batch.columns[position], rows), isOptional: true };
  });
  if (conjunctsOf(plan.condition).length > 0) {
    steps.push({ select: compileSelector(plan.condition, layout, context), isOptional: false });
  }
  let chosen = steps;
  let count = 0;
  return (batch) => {
    if (plan.sieves && count++ % BATCHES_BETWEEN_TRIALS === 0) chosen = strictestFirst(steps, batch);
    return chosen.reduce((rows, { select }) => (rows.length > 0 ? select(batch, rows) : rows), allRows(batch.length));
  };
}

function strictestFirst(steps: readonly Step[], batch: Batch): Step[] {
  const trials = steps.map((step) => ({
    step,
    share: step.select(batch, allRows(batch.length)).length / batch.length,
  }));
  const useful = trials.filter(({ step, share }) => !step.isOptional || share <= MOST_PASSING);
  return useful.sort((a, b) => a.share - b.share).map(({ step }) => step);
}
