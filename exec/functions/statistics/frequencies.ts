// Aggregates of how often each value occurs.
import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, DOUBLE, listOf, type SqlType } from '../../../planner/types.js';
import { compareValues, type Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { valueAt } from '../../columns/values.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, firstType, type SqlFunction } from '../definition.js';
import { levelsOf } from './levels.js';

/** The first row of each of the most frequent values, in order. */
function* modalRows(column: Column): Work<number[]> {
  const { counts, firstRows } = yield* levelsOf(column);
  const most = counts.reduce((a, b) => Math.max(a, b));
  return firstRows.filter((_, level) => counts[level] === most);
}

function* mode([column]: readonly Column[]): Work<Value> {
  const [first] = yield* modalRows(column);
  return valueAt(column, first);
}

function* modes([column]: readonly Column[]): Work<Value> {
  const rows = yield* modalRows(column);
  return rows.map((row) => valueAt(column, row)).sort(compareValues);
}

function* entropy([column]: readonly Column[], length: number): Work<Value> {
  const { counts } = yield* levelsOf(column);
  return counts.reduce((bits, count) => bits + (count / length) * Math.log2(length / count), 0);
}

function* histogram([column]: readonly Column[]): Work<Value> {
  const { counts, firstRows } = yield* levelsOf(column);
  return firstRows.map((row, level) => [valueAt(column, row), counts[level]]).sort(compareValues);
}

/** DuckDB gives a MAP. This is the form in which a map is read from a file. */
function histogramType({ types: [type] }: CallShape): SqlType {
  const fields = [
    { name: 'key', type },
    { name: 'value', type: BIGINT },
  ];
  return listOf({ kind: 'struct', fields });
}

const SAMPLE = "(VALUES ('b'), ('a'), ('a'), ('b')) t(x)";

export const frequencyFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'mode',
    parameters: ['x'],
    description: 'The most frequent value. On a tie, the first to appear.',
    example: { sql: `mode(x) FROM ${SAMPLE}`, result: 'b' },
    orderSensitive: true,
    overloads: [
      {
        args: ['any'],
        returns: firstType,
        prepareGroup: () => mode,
        ofFrequencies: (frame) => frame.mode(),
      },
    ],
  }),
  aggregate({
    name: 'modes',
    parameters: ['x'],
    description: 'All of the most frequent values, sorted.',
    example: { sql: `modes(x) FROM ${SAMPLE}`, result: '[a, b]' },
    overloads: [
      {
        args: ['any'],
        returns: ({ types }) => listOf(types[0]),
        prepareGroup: () => modes,
        ofFrequencies: (frame) => frame.modes().sort(compareValues),
      },
    ],
  }),
  aggregate({
    name: 'histogram',
    parameters: ['x'],
    description: 'Each distinct value as `key`, in order, with its count as `value`. `hist` counts in bins.',
    example: { sql: `histogram(x) FROM ${SAMPLE}`, result: "[{'key': a, 'value': 2}, {'key': b, 'value': 2}]" },
    overloads: [{ args: ['any'], returns: histogramType, prepareGroup: () => histogram }],
  }),
  aggregate({
    name: 'entropy',
    parameters: ['x'],
    description: "The Shannon entropy of the values' frequencies, in bits.",
    example: { sql: `entropy(x) FROM ${SAMPLE}`, result: '1.0' },
    ofNothing: 0,
    overloads: [
      { args: ['any'], returns: DOUBLE, prepareGroup: () => entropy, ofFrequencies: (frame) => frame.entropy() },
    ],
  }),
];
