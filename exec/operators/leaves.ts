// The operators that have no input.
import type { Reference, Scan, Values } from '../../planner/plan.js';
import { splitBatch } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { evaluateConstant } from '../expression/compile.js';
import type { Source } from '../source.js';
import { type Operator, positionsOf } from './operator.js';

export const scan: Operator<Scan> = async function* (plan, wanted, { context }) {
  const positions = positionsOf(wanted, plan.columns).map((at) => plan.positions[at]);
  context.expectRows(plan.table.estimatedRows);
  for await (const whole of (plan.table as Source).scan(
    { positions, filters: plan.filters, limit: plan.limit },
    context,
  )) {
    for (const batch of splitBatch(whole, context.batchSize)) {
      context.countScanned(batch.length);
      yield batch;
    }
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
