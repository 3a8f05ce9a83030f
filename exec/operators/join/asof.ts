import type { AsofJoin } from '../../../planner/plan.js';
import type { Batch, Ranges } from '../../columns/column.js';
import type { Work } from '../../runtime/work.js';
import { type Operator, someColumns } from '../operator.js';
import { indexKeys } from './hash.js';
import { lookUp } from './lookup.js';
import type { Matcher, Pairs } from './matcher.js';
import { SortedSide } from './sorted-side.js';

/** Of right rows that are equally close, it takes the last when looking back and the first when looking ahead. */
export const asofJoin: Operator<AsofJoin> = (plan, wanted, execution) => {
  const { context } = execution;
  const keys = plan.keys.map((key) => ({ ...key, nullsMatch: false }));
  const looksBack = plan.operator === '>' || plan.operator === '>=';

  function* build(right: Batch): Work<Matcher> {
    const groups = yield* indexKeys(keys, someColumns(right, 1), context);
    const [times] = right.columns;
    const side = yield* SortedSide.of(times, times.validity, groups, context);
    return {
      pairs(probe) {
        const stretches = side.stretchesOf(groups.idsOf(someColumns(probe, 1)));
        side.narrow(stretches, probe.columns[0], plan.operator);
        return [closestPairs(stretches, side.rows, looksBack)];
      },
    };
  }

  const values = [plan.order, ...keys];
  const lookup = { leftValues: values.map((pair) => pair.left), rightValues: values.map((pair) => pair.right), build };
  return lookUp(plan, lookup, wanted, execution);
};

function closestPairs({ starts, ends }: Ranges, rows: Int32Array, looksBack: boolean): Pairs {
  const left = new Int32Array(starts.length);
  const right = new Int32Array(starts.length);
  let count = 0;
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] === ends[row]) continue;
    left[count] = row;
    right[count++] = rows[looksBack ? ends[row] - 1 : starts[row]];
  }
  return { left: left.subarray(0, count), right: right.subarray(0, count) };
}
