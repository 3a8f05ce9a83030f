// The operators that give a name to rows, for `reference` nodes to read.
import { OgiveError } from '../../grammar/errors.js';
import type { Materialize, Recursive, Relation } from '../../planner/plan.js';
import type { Batch } from '../columns/column.js';
import { takeBatch } from '../columns/take.js';
import { KeyTable } from '../hash/key-table.js';
import { arrange, type Execution, hold, type Operator } from './operator.js';

export const materialize: Operator<Materialize> = (plan, wanted, execution) => {
  let rows: Promise<Batch[]> | undefined;
  const rowsOnce = (): Promise<Batch[]> => {
    rows ??= allRowsOf(plan.definition, execution);
    return rows;
  };
  return execution.withRelation(plan.id, rowsOnce).stream(plan.input, wanted);
};

/** A recursion that holds nothing would never meet the memory limit. */
const MAX_ROUNDS = 10_000_000;

export const recursive: Operator<Recursive> = async function* (plan, wanted, execution) {
  const { memory } = execution.context;
  const types = plan.columns.map((column) => column.type);
  const seen = plan.distinct ? new KeyTable(types, execution.context) : undefined;
  const output = arrange(plan.columns, wanted);
  let added = await allRowsOf(plan.anchor, execution);
  const step = execution.withRelation(plan.id, async () => added);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (seen) added = added.map((batch) => takeBatch(batch, seen.insertNew(batch.columns, batch.length)));
    if (added.every((batch) => batch.length === 0)) return;
    for (const batch of added) yield output(batch.columns, batch.length);
    const heldBefore = memory.held;
    added = await allRowsOf(plan.step, step);
    memory.release(memory.held - heldBefore);
  }
  throw new OgiveError('limit', `A recursive query has not ended after ${MAX_ROUNDS} rounds.`);
};

function allRowsOf({ plan, columns }: Relation, execution: Execution): Promise<Batch[]> {
  return hold(execution.stream(plan, columns), execution.context);
}
