// The operators that have no input.
import type { Reference, Scan, Values } from '../../planner/plan.js';
import { splitBatch } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { evaluateConstant } from '../expression/compile.js';
import type { Source } from '../source.js';
import { type Operator, positionsOf } from './operator.js';

/** Beyond this many values, a look at the first rows of a file is not made to wait for all the rest. */
const MOST_VALUES_CHECKED = 10_000_000;

export const scan: Operator<Scan> = async function* (plan, wanted, { context }) {
  const { filters, limit } = plan;
  const source = plan.table as Source;
  const positions = positionsOf(wanted, plan.columns).map((at) => plan.positions[at]);
  context.expectRows(source.estimatedRows);
  let isAbandoned = false;
  try {
    for await (const whole of source.scan({ positions, filters, limit }, context)) {
      for (const batch of splitBatch(whole, context.batchSize)) {
        context.countScanned(batch.length);
        isAbandoned = true;
        yield batch;
        isAbandoned = false;
      }
    }
  } finally {
    // A row that was never read may still widen a type.
    const isSmall = source.estimatedRows * source.columns.length <= MOST_VALUES_CHECKED;
    if (isAbandoned && isSmall) await source.settle?.(context);
  }
};

export const values: Operator<Values> = async function* (plan, wanted, { context }) {
  const columns = positionsOf(wanted, plan.columns).map((position) => {
    const cells = plan.rows.map((row) => evaluateConstant(row[position], context));
    return columnOf(plan.columns[position].type, cells);
  });
  yield { length: plan.rows.length, columns };
};

export const reference: Operator<Reference> = async function* (plan, wanted, { relations }) {
  const positions = positionsOf(wanted, plan.columns).map((at) => plan.positions[at]);
  for (const { length, columns } of await relations.get(plan.id)!()) {
    yield { length, columns: positions.map((position) => columns[position]) };
  }
};
