import type { SetOperation } from '../../planner/plan.js';
import { grown } from '../columns/grow.js';
import { rowsWhere, takeBatch } from '../columns/take.js';
import { KeyTable } from '../hash/key-table.js';
import { arrange, type Operator } from './operator.js';

/** INTERSECT and EXCEPT: counts the right side's rows, and then lets each left row use up one of its count. */
export const setOperation: Operator<SetOperation> = async function* (plan, wanted, execution) {
  const types = plan.columns.map((column) => column.type);
  const table = new KeyTable(types, execution.context);
  let counts = new Float64Array(0);
  for await (const { columns, length } of execution.stream(plan.right.plan, plan.right.columns)) {
    const ids = table.insert(columns, length);
    counts = grown(counts, table.size);
    for (let row = 0; row < length; row++) counts[ids[row]]++;
  }
  const output = arrange(plan.columns, wanted);
  const remembersLeft = plan.operator === 'except' && !plan.all;
  for await (const { columns, length } of execution.stream(plan.left.plan, plan.left.columns)) {
    const ids = remembersLeft ? table.insert(columns, length) : table.find(columns, length);
    counts = grown(counts, table.size);
    const matched = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      if (id < 0) continue;
      matched[row] = counts[id] > 0 ? 1 : 0;
      // Without ALL, the count is set so that no later copy of this row is kept.
      counts[id] = plan.all ? counts[id] - 1 : Number(remembersLeft);
    }
    yield takeBatch(output(columns, length), rowsWhere(matched, plan.operator === 'intersect' ? 1 : 0));
  }
};
