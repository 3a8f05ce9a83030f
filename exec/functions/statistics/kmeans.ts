import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, BOOLEAN, DOUBLE, listOf } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { countDistinct, type KMeansOptions, kMeans } from '../../numeric/kmeans/kmeans.js';
import { largestMagnitude, type Matrix } from '../../numeric/matrix.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, type FunctionContext, type GroupFunction } from '../definition.js';
import { argumentError, checked, countOf, dataError, finite, groupConstant, MATRIX, resultType } from './arguments.js';
import { featuresOf } from './features.js';
import { playerFor } from './kmeans-threads.js';
import { matrixOf } from './matrices.js';

/** Beyond this, squared distances overflow. */
const LARGEST_COORDINATE = 1e140;
/** A weight, a label and two bounds. */
const BYTES_PER_POINT = 28;
const NUMBERS_PER_STEP = 1 << 20;

const RESULT = resultType({
  centers: MATRIX,
  sizes: listOf(BIGINT),
  wcss: DOUBLE,
  restarts: BIGINT,
  converged: BOOLEAN,
  n: BIGINT,
});

function optionsOf(call: CallShape): Omit<KMeansOptions, 'clusters'> {
  const { restarts, seed, max_iter: maxIterations, init } = call.options;
  if (seed === null) throw argumentError(call, 'seed must be a number, but is NULL.');
  if (typeof call.constants[1] === 'number') countOf(call, 'k', call.constants[1]);
  const initial = init === undefined || init === null ? undefined : initialCentres(call, init);
  return {
    restarts: initial ? 1 : countOf(call, 'restarts', restarts),
    seed: Number(seed),
    maxIterations: countOf(call, 'max_iter', maxIterations),
    initial,
  };
}

function initialCentres(call: CallShape, init: Value): Matrix {
  const centres = matrixOf(call, init);
  if (!centres) throw argumentError(call, 'init must not hold a NULL.');
  finite(call, 'init', centres.data);
  return centres;
}

function* checkPoints(call: CallShape, points: Matrix, { clusters, initial }: KMeansOptions): Work<void> {
  for (let start = 0; start < points.data.length; start += NUMBERS_PER_STEP) {
    if (start > 0) yield;
    const numbers = finite(call, 'features', points.data.subarray(start, start + NUMBERS_PER_STEP));
    if (largestMagnitude(numbers) > LARGEST_COORDINATE) {
      throw dataError(call, `features holds a number beyond ${LARGEST_COORDINATE}, so distances would overflow.`);
    }
  }
  if (initial && initial.rows !== clusters) {
    throw dataError(call, `init must hold k = ${clusters} centres, but has ${initial.rows}.`);
  }
  if (initial && initial.columns !== points.columns) {
    throw dataError(
      call,
      `the centres in init have ${initial.columns} coordinates, but features has ${points.columns}.`,
    );
  }
  if (points.rows < clusters || (yield* countDistinct(points, clusters)) < clusters) {
    throw dataError(call, `there are fewer than k = ${clusters} distinct points.`);
  }
}

function prepare(call: CallShape, context: FunctionContext): GroupFunction {
  const given = optionsOf(call);
  return function* (args): Work<Value> {
    const points = yield* featuresOf(call, args[0], context);
    if (!points) return null;
    const options = { ...given, clusters: countOf(call, 'k', groupConstant(call, 'k', args, 1)) };
    yield* checkPoints(call, points, options);
    context.memory.check(points.rows * BYTES_PER_POINT);
    const { centres, sizes, wcss, converged } = yield* kMeans(points, options, playerFor(context));
    if (!converged) context.warn(`kmeans: it did not converge within max_iter = ${options.maxIterations} iterations.`);
    if (sizes.includes(0)) context.warn('kmeans: a cluster is empty, because no point is nearest to its centre.');
    return RESULT.build({ centers: centres, sizes, wcss, restarts: options.restarts, converged, n: points.rows });
  };
}

export const kmeans = aggregate({
  name: 'kmeans',
  parameters: ['features', 'k'],
  description: 'Finds k cluster centres by k-means, keeping the best of many restarts.',
  example: { sql: '(kmeans(x, 2)).centers FROM (VALUES (1), (3), (10), (12)) t(x)', result: '[[2.0], [11.0]]' },
  orderSensitive: true,
  overloads: [
    {
      args: ['features', DOUBLE],
      options: {
        restarts: { type: BIGINT, default: 100 },
        seed: { type: BIGINT, default: 0 },
        max_iter: { type: BIGINT, default: 300 },
        init: { type: MATRIX },
      },
      returns: checked(optionsOf, RESULT.type),
      prepareGroup: prepare,
    },
  ],
});
