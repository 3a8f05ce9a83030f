// Aggregates whose state is a few numbers for each group.
import { BIGINT, DOUBLE, INTEGER } from '../../../planner/types.js';
import { type Column, type NumberColumn, numberColumn } from '../../columns/column.js';
import { COUNT, type Summary } from '../../numeric/moments.js';
import { runningMean, runningMeanAt } from '../../numeric/running-mean.js';
import type { Accumulator, AggregateOverload, FunctionContext } from '../definition.js';

/** Reads a result from the record that begins at `at`, which has at least one row. */
export type Reading = (records: Float64Array, at: number) => number | null;

type Input = (column: Column) => Float64Array;

/** Overloads that take one or two numbers and give one. Those for integers save a cast's new array for every batch. */
export function summarised(arity: 1 | 2, summary: Summary, read: Reading): AggregateOverload[] {
  return [DOUBLE, INTEGER, BIGINT].map((type) => ({
    args: arity === 1 ? [type] : [type, type],
    returns: DOUBLE,
    prepareAccumulator: (_call, context) =>
      summaryAccumulator(summary, context, (records, groupCount) => readAll(records, summary.width, groupCount, read)),
  }));
}

/** Reads numbers as doubles. The array that it gives is good until its next call. */
function widening(): Input {
  let buffer = new Float64Array(0);
  return (column) => {
    if (column.form === 'boxed') return Float64Array.from(column.values, Number);
    const { values, length } = column as NumberColumn;
    if (values instanceof Float64Array) return values;
    if (buffer.length < length) buffer = new Float64Array(length);
    buffer.set(values);
    return buffer.subarray(0, length);
  };
}

export function summaryAccumulator(
  summary: Summary,
  context: FunctionContext,
  finish: (records: Float64Array, groupCount: number) => Column,
  inputOf?: Input,
): Accumulator<Float64Array> {
  const { width } = summary;
  const other = new Float64Array(width);
  const readX = inputOf ?? widening();
  const readY = inputOf ?? widening();
  let records = new Float64Array(0);
  const absorbOther = (at: number): void => {
    if (records[at + COUNT] > 0) summary.merge(records, at, other);
    else for (let field = 0; field < width; field++) records[at + field] = other[field];
  };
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
      const x = readX(args[0]);
      const y = args.length > 1 ? readY(args[1]) : x;
      if (!summary.summarise || records.length > width || groups.length === 0) {
        return summary.add(records, groups, x, y);
      }
      summary.summarise(other, x, y);
      absorbOther(0);
    },
    state: () => records,
    merge(state, from, into) {
      for (let index = 0; index < from.length; index++) {
        const source = from[index] * width;
        if (state[source + COUNT] === 0) continue;
        for (let field = 0; field < width; field++) other[field] = state[source + field];
        absorbOther(into[index] * width);
      }
    },
    finish: (groupCount) => finish(records, groupCount),
  };
}

export function readAll(records: Float64Array, width: number, groupCount: number, read: Reading): Column {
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

/** Overloads whose result is a function of the mean of a term. */
export function ofMean(
  arity: 1 | 2,
  term: (x: number, y: number) => number,
  finish: (mean: number) => number,
): AggregateOverload[] {
  return summarised(arity, runningMean(term), (records, at) => finish(runningMeanAt(records, at)));
}
