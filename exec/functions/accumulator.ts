import {
  allValid,
  type Column,
  type NumberArray,
  type NumberColumn,
  numberColumn,
  withValidity,
} from '../columns/column.js';
import { rowsWhere, takeEach, takeInt32 } from '../columns/take.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import { Collector } from './collector.js';
import type { Accumulator, AggregateOverload, FunctionContext, TypedCall } from './definition.js';

/** The accumulator for one use of an aggregate. Its `update` takes any rows: those that it should skip, it skips. */
export function createAccumulator(overload: AggregateOverload, call: TypedCall, context: FunctionContext): Accumulator {
  const accumulator: Accumulator =
    'prepareAccumulator' in overload
      ? overload.prepareAccumulator(call, context)
      : new Collector(overload.prepareGroup(call, context), call, context, overload.constant ?? []);
  return overload.takesNulls ? accumulator : skippingNulls(accumulator);
}

function skippingNulls(accumulator: Accumulator): Accumulator {
  return {
    grow: (groupCount) => accumulator.grow(groupCount),
    state: () => accumulator.state(),
    merge: (state, from, into) => accumulator.merge(state, from, into),
    finish: (groupCount) => accumulator.finish(groupCount),
    update(groups: Int32Array, args: readonly Column[]): void {
      const validity = allValid(args);
      if (validity === null) return accumulator.update(groups, args);
      const present = args.map((column) => withValidity(column, null));
      if (!validity.includes(0)) return accumulator.update(groups, present);
      if (args.length === 1 && args[0].form === 'numbers') {
        return updateWithNumbers(accumulator, groups, args[0], validity);
      }
      const rows = rowsWhere(validity);
      const taken = takeEach(present, rows);
      if (rows.length > 0) accumulator.update(takeInt32(groups, rows), taken);
    },
  };
}

/** The usual case, one column of numbers, takes one pass. */
function updateWithNumbers(
  accumulator: Accumulator,
  groups: Int32Array,
  column: NumberColumn,
  validity: Uint8Array,
): void {
  const [keptGroups, keptValues] = [groups.slice(), column.values.slice()];
  const count = specialise(closeGaps, arrayKind(keptValues))(keptGroups, keptValues, validity);
  if (count > 0) {
    accumulator.update(keptGroups.subarray(0, count), [numberColumn(column.type, keptValues.subarray(0, count))]);
  }
}

/** Moves the valid rows to the front, and counts them. */
function closeGaps(groups: Int32Array, values: NumberArray, validity: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < validity.length; row++) {
    groups[count] = groups[row];
    values[count] = values[row];
    count = (count + validity[row]) | 0;
  }
  return count;
}
