import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, BOOLEAN } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { rowsOf } from '../../numeric/matrix.js';
import { principalComponents } from '../../numeric/pca.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, type FunctionContext, type GroupFunction } from '../definition.js';
import { checked, countOf, dataError, finite, flagOf, MATRIX, resultType, VECTOR } from './arguments.js';
import { featuresOf } from './features.js';

const RESULT = resultType({
  mean: VECTOR,
  scale: VECTOR,
  components: MATRIX,
  singular_values: VECTOR,
  sdev: VECTOR,
  explained: VECTOR,
  n: BIGINT,
});

function optionsOf(call: CallShape): { standardize: boolean; wanted: number | undefined } {
  const components = call.options.components ?? null;
  const wanted = components === null ? undefined : countOf(call, 'components', components);
  return { standardize: flagOf(call, 'standardize'), wanted };
}

function sharesOfVariance(singularValues: readonly number[]): Value[] {
  const [largest] = singularValues;
  const squares = singularValues.map((value) => (value / largest) ** 2);
  const sum = squares.reduce((a, b) => a + b);
  return squares.map((square) => (largest === 0 ? null : square / sum));
}

function prepare(call: CallShape, context: FunctionContext): GroupFunction {
  const { standardize, wanted } = optionsOf(call);
  return function* (args): Work<Value> {
    const points = yield* featuresOf(call, args[0], context);
    if (!points) return null;
    const { rows, columns, data } = points;
    finite(call, 'features', data);
    const available = Math.min(rows, columns);
    const count = wanted ?? available;
    if (count > available) {
      throw dataError(call, `components is ${count}, but ${rows} rows of ${columns} features have only ${available}.`);
    }
    context.memory.check(8 * rows + 48 * available * columns);
    const fit = yield* principalComponents(points, standardize);
    if (standardize && fit.deviations.includes(0)) {
      context.warn(`pca: feature ${fit.deviations.indexOf(0) + 1} is constant, so it is left unscaled.`);
    }
    const singularValues = fit.singularValues.slice(0, count);
    return RESULT.build({
      mean: fit.means,
      scale: fit.scales,
      components: rowsOf(fit.components).slice(0, count),
      singular_values: singularValues,
      sdev: singularValues.map((value) => value / Math.sqrt(rows)),
      explained: sharesOfVariance(fit.singularValues).slice(0, count),
      n: rows,
    });
  };
}

export const pca = aggregate({
  name: 'pca',
  parameters: ['features'],
  description: 'Finds the principal components, and the share of the variance that each explains.',
  example: {
    sql: 'round((pca([x, y])).explained[1], 2) FROM (VALUES (2, 0), (-2, 0), (0, 1), (0, -1)) t(x, y)',
    result: '0.8',
  },
  overloads: [
    {
      args: ['features'],
      options: { standardize: { type: BOOLEAN, default: false }, components: { type: BIGINT } },
      returns: checked(optionsOf, RESULT.type),
      prepareGroup: prepare,
    },
  ],
});
