// Rank correlation, and the correlations of many variables at once.
import type { CallShape } from '../../../planner/signature.js';
import { DOUBLE, VARCHAR } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { type Column, numberColumn } from '../../columns/column.js';
import { correlationMatrix } from '../../numeric/descriptive.js';
import { copyColumn } from '../../numeric/matrix.js';
import { averageRanks } from '../../numeric/order.js';
import { asWork, type MaybeWork, type Work } from '../../runtime/work.js';
import { sortRows } from '../../sort/sort-rows.js';
import { aggregate, type FunctionContext, type GroupFunction, type SqlFunction } from '../definition.js';
import { checked, choose, doublesOf, MATRIX } from './arguments.js';
import { featuresOf } from './features.js';

type Transform = (values: Float64Array) => MaybeWork<Float64Array>;

/** A NaN has no rank, and so makes the correlation NaN, as it does Pearson's. */
function* ranksOf(values: Float64Array): Work<Float64Array> {
  if (values.includes(Number.NaN)) return values;
  const key = { column: numberColumn(DOUBLE, values), descending: false, nullsFirst: false };
  return averageRanks(values, yield* sortRows([key], values.length));
}

function* spearman([x, y]: readonly Column[]): Work<Value> {
  const ranks = [yield* ranksOf(doublesOf(x)), yield* ranksOf(doublesOf(y))];
  return (yield* correlationMatrix(ranks))[0][1];
}

function transformOf(call: CallShape): Transform {
  return choose<Transform>(call, 'method', call.options.method, { pearson: (values) => values, spearman: ranksOf });
}

function prepareMatrix(call: CallShape, context: FunctionContext): GroupFunction {
  const transform = transformOf(call);
  return function* (args): Work<Value> {
    const points = yield* featuresOf(call, args[0], context);
    if (!points) return null;
    context.memory.check(points.data.byteLength + 32 * points.columns ** 2);
    const variables: Float64Array[] = [];
    for (let column = 0; column < points.columns; column++) {
      variables.push(yield* asWork(transform(copyColumn(points, column))));
      yield;
    }
    return yield* correlationMatrix(variables);
  };
}

const POINTS = '(VALUES (1, 1), (2, 5), (3, 3)) t(x, y)';

export const correlationFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'spearman',
    parameters: ['x', 'y'],
    description: "Spearman's rank correlation, with average ranks for ties.",
    example: { sql: `spearman(x, y) FROM ${POINTS}`, result: '0.5' },
    overloads: [{ args: [DOUBLE, DOUBLE], returns: DOUBLE, prepareGroup: () => spearman }],
  }),
  aggregate({
    name: 'corr_matrix',
    parameters: ['features'],
    description: "The correlation of every pair of features, by the method 'pearson' or 'spearman'.",
    example: { sql: `corr_matrix([x, y]) FROM ${POINTS}`, result: '[[1.0, 0.5], [0.5, 1.0]]' },
    overloads: [
      {
        args: ['features'],
        options: { method: { type: VARCHAR, default: 'pearson' } },
        returns: checked(transformOf, MATRIX),
        prepareGroup: prepareMatrix,
      },
    ],
  }),
];
