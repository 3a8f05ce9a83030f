// k-means clustering: many seeded restarts, of which the best is kept. On many rows the restarts are a tournament:
// all run on a small sample, the best few on a larger one, and the winner on every row.
import type { Work } from '../../runtime/work.js';
import { type Matrix, rowsOf, squaredDistance } from '../matrix.js';
import { Random } from '../random.js';
import { type Limits, lloyd } from './lloyd.js';
import { type Clustering, type Points, sumInSteps, weighted } from './points.js';
import { type RestartOptions, restart } from './restart.js';
import { sampler } from './seeding.js';

/** With more rows than this, the restarts run on a sample of about this size. */
const SAMPLE_ROWS = 10_000;
/** How many times larger the sample for the second round is. */
const SAMPLE_GROWTH = 10;
const MOST_FINALISTS = 8;
/** The small sample cannot tell apart sums of squares that differ by less than this share. */
const SAMPLING_ERROR = 0.02;
/** How many points the last run visits in search of exact convergence, before it accepts having settled. */
const PATIENT_VISITS = 30_000_000;

export interface KMeansOptions extends RestartOptions {
  readonly restarts: number;
  /** Centres for a single plain run of Lloyd's algorithm. */
  readonly initial?: Matrix;
}

/** The centres are in lexicographic order. */
export type KMeansFit = Readonly<{ centres: number[][]; sizes: number[]; wcss: number; converged: boolean }>;

/** There must be at least as many distinct points as clusters. */
export function* kMeans(source: Matrix, options: KMeansOptions): Work<KMeansFit> {
  const { clusters, seed, maxIterations, initial } = options;
  const points = weighted(source, new Float64Array(source.rows).fill(1));
  if (initial) return describe(yield* lloyd(points, initial, { maxIterations }));
  const sampleRows = Math.max(SAMPLE_ROWS, 100 * clusters);
  if (points.rows <= sampleRows) return describe((yield* bestRestarts(points, options))[0]);

  const largerRows = sampleRows * SAMPLE_GROWTH;
  const sampleOf = yield* sampler(points, clusters, new Random(seed, -1));
  const finalists = yield* bestRestarts(yield* sampleOf(sampleRows), options);
  const larger = points.rows > largerRows ? yield* sampleOf(largerRows) : points;
  const { centres } = yield* bestRefined(larger, finalists, { maxIterations, patience: 0 });
  return describe(yield* lloyd(points, centres, { maxIterations, patience: PATIENT_VISITS / points.rows }));
}

/** How many distinct points there are, counting no further than `enough`. */
export function* countDistinct(points: Matrix, enough: number): Work<number> {
  const { columns, data } = points;
  const found: number[] = [];
  yield* sumInSteps(points, enough, (start, end) => {
    for (let row = start; row < end && found.length < enough; row++) {
      if (found.every((other) => squaredDistance(data, row * columns, data, other * columns, columns) > 0))
        found.push(row);
    }
    return 0;
  });
  return found.length;
}

/** The best clustering, and then others that come close to it. */
function* bestRestarts(points: Points, options: KMeansOptions): Work<Clustering[]> {
  const best: Clustering[] = [];
  const restarts = options.clusters === 1 ? 1 : options.restarts;
  for (let number = 0; number < restarts; number++) {
    const clustering = yield* restart(points, options, number);
    if (best.every(({ wcss }) => wcss !== clustering.wcss)) best.push(clustering);
    best.sort((a, b) => a.wcss - b.wcss).splice(MOST_FINALISTS);
    yield;
  }
  return best.filter(({ wcss }) => wcss <= best[0].wcss * (1 + SAMPLING_ERROR));
}

function* bestRefined(points: Points, starts: readonly Clustering[], limits: Limits): Work<Clustering> {
  let best = yield* lloyd(points, starts[0].centres, limits);
  for (const { centres } of starts.slice(1)) {
    const clustering = yield* lloyd(points, centres, limits);
    if (clustering.wcss < best.wcss) best = clustering;
  }
  return best;
}

function describe({ centres, labels, wcss, converged }: Clustering): KMeansFit {
  const sizes = new Int32Array(centres.rows);
  for (let row = 0; row < labels.length; row++) sizes[labels[row]]++;
  const clusters = rowsOf(centres).map((centre, cluster) => ({ centre, size: sizes[cluster] }));
  clusters.sort((a, b) => {
    const column = a.centre.findIndex((value, index) => value !== b.centre[index]);
    return column < 0 ? 0 : a.centre[column] - b.centre[column];
  });
  return { centres: clusters.map(({ centre }) => centre), sizes: clusters.map(({ size }) => size), wcss, converged };
}
