import { allValid, type Column, withValidity } from '../columns/column.js';
import { rowsWhere, take, takeInt32 } from '../columns/take.js';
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
      const rows = rowsWhere(validity);
      const taken = present.map((column) => take(column, rows));
      if (rows.length > 0) accumulator.update(takeInt32(groups, rows), taken);
    },
  };
}
