// k-means clustering: many seeded restarts, of which the best is kept. On many rows the restarts are a tournament:
// all run on a small sample, the best few on a larger one, and the winner on every row.
import type { Work } from '../../runtime/work.js';
import { type Matrix, rowsOf, squaredDistance } from '../matrix.js';
import { Random } from '../random.js';
import { lloyd } from './lloyd.js';
import { type Clustering, sumInSteps, weighted } from './points.js';
import { attempt, type RestartOptions, type Round } from './restart.js';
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

/** Makes a round's attempts, and gives each result to `keep` in the order of their numbers. */
export type RoundPlayer = (round: Round, keep: (clustering: Clustering) => void) => Work<void>;

export interface KMeansOptions extends RestartOptions {
  readonly restarts: number;
  /** Centres for a single plain run of Lloyd's algorithm. */
  readonly initial?: Matrix;
}

/** The centres are in lexicographic order. */
export type KMeansFit = Readonly<{ centres: number[][]; sizes: number[]; wcss: number; converged: boolean }>;

/** There must be at least as many distinct points as clusters. */
export function* kMeans(source: Matrix, options: KMeansOptions, play: RoundPlayer = playInTurn): Work<KMeansFit> {
  const { clusters, seed, maxIterations, initial } = options;
  const points = weighted(source, new Float64Array(source.rows).fill(1));
  if (initial) return describe(yield* lloyd(points, initial, { maxIterations }));
  const sampleRows = Math.max(SAMPLE_ROWS, 100 * clusters);
  const round = { points, clusters, seed, maxIterations, attempts: clusters === 1 ? 1 : options.restarts };
  if (points.rows <= sampleRows) return describe((yield* bestOf(round, play))[0]);

  const largerRows = sampleRows * SAMPLE_GROWTH;
  const sampleOf = yield* sampler(points, clusters, new Random(seed, -1));
  const finalists = yield* bestOf({ ...round, points: yield* sampleOf(sampleRows) }, play);
  const starts = finalists.map((finalist) => finalist.centres);
  const larger = points.rows > largerRows ? yield* sampleOf(largerRows) : points;
  const [{ centres }] = yield* bestOf({ ...round, points: larger, starts, attempts: starts.length }, play);
  return describe(yield* lloyd(points, centres, { maxIterations, patience: PATIENT_VISITS / points.rows }));
}

/** How many distinct points there are, counting no further than `enough`. */
export function* countDistinct(points: Matrix, enough: number): Work<number> {
  const { columns, data } = points;
  const found: number[] = [];
  yield* sumInSteps(points, enough, (start, end) => {
    for (let row = start; row < end && found.length < enough; row++) {
      if (found.every((other) => squaredDistance(data, row * columns, data, other * columns, columns) > 0)) {
        found.push(row);
      }
    }
    return 0;
  });
  return found.length;
}

/** The best clustering, and then others that come close to it. */
function* bestOf(round: Round, play: RoundPlayer): Work<Clustering[]> {
  const best: Clustering[] = [];
  yield* play(round, (clustering) => {
    if (best.every(({ wcss }) => wcss !== clustering.wcss)) best.push(clustering);
    best.sort((a, b) => a.wcss - b.wcss).splice(MOST_FINALISTS);
  });
  return best.filter(({ wcss }) => wcss <= best[0].wcss * (1 + SAMPLING_ERROR));
}

export function* playInTurn(round: Round, keep: (clustering: Clustering) => void): Work<void> {
  for (let number = 0; number < round.attempts; number++) {
    keep(yield* attempt(round, number));
    yield;
  }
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
