// Aggregates whose state is a few numbers for each group.
import { DOUBLE } from '../../../planner/types.js';
import { type Column, numberColumn } from '../../columns/column.js';
import { COUNT, type Summary } from '../../numeric/moments.js';
import { runningMean, runningMeanAt } from '../../numeric/running-mean.js';
import type { Accumulator, AggregateOverload, FunctionContext } from '../definition.js';
import { doublesOf } from './arguments.js';

/** Reads a result from the record that begins at `at`, which has at least one row. */
export type Reading = (records: Float64Array, at: number) => number | null;

/** An overload that takes one or two numbers and gives one. */
export function summarised(arity: 1 | 2, summary: Summary, read: Reading): AggregateOverload {
  return {
    args: arity === 1 ? [DOUBLE] : [DOUBLE, DOUBLE],
    returns: DOUBLE,
    prepareAccumulator: (_call, context) =>
      summaryAccumulator(summary, context, (records, groupCount) => readAll(records, summary.width, groupCount, read)),
  };
}

export function summaryAccumulator(
  summary: Summary,
  context: FunctionContext,
  finish: (records: Float64Array, groupCount: number) => Column,
  inputOf: (column: Column) => Float64Array = doublesOf,
): Accumulator<Float64Array> {
  const { width } = summary;
  const other = new Float64Array(width);
  let records = new Float64Array(0);
  return {
    grow(groupCount) {
      if (groupCount * width <= records.length) return;
      const length = Math.max(groupCount * width, 2 * records.length);
      context.memory.check(length * Float64Array.BYTES_PER_ELEMENT);
      const grown = new Float64Array(length);
      grown.set(records);
      records = grown;
    },
    update(groups, args) {
      const x = inputOf(args[0]);
      summary.add(records, groups, x, args.length > 1 ? inputOf(args[1]) : x);
    },
    state: () => records,
    merge(state, from, into) {
      for (let index = 0; index < from.length; index++) {
        const source = from[index] * width;
        const target = into[index] * width;
        if (state[source + COUNT] === 0) continue;
        if (records[target + COUNT] === 0) {
          for (let field = 0; field < width; field++) records[target + field] = state[source + field];
        } else {
          for (let field = 0; field < width; field++) other[field] = state[source + field];
          summary.merge(records, target, other);
        }
      }
    },
    finish: (groupCount) => finish(records, groupCount),
  };
}

function readAll(records: Float64Array, width: number, groupCount: number, read: Reading): Column {
  const values = new Float64Array(groupCount);
  const validity = new Uint8Array(groupCount);
  for (let group = 0; group < groupCount; group++) {
    const value = records[group * width + COUNT] === 0 ? null : read(records, group * width);
    if (value === null) continue;
    values[group] = value;
    validity[group] = 1;
  }
  return numberColumn(DOUBLE, values, validity.includes(0) ? validity : null);
}

/** An overload whose result is a function of the mean of a term. */
export function ofMean(
  arity: 1 | 2,
  term: (x: number, y: number) => number,
  finish: (mean: number) => number,
): AggregateOverload {
  return summarised(arity, runningMean(term), (records, at) => finish(runningMeanAt(records, at)));
}
