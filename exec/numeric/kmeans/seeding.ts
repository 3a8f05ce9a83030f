// Choosing starting centres, and a small sample that can stand for many rows.
import type { Work } from '../../runtime/work.js';
import { squaredDistance, takeRows } from '../matrix.js';
import type { Random } from '../random.js';
import { type Points, sumInSteps, weighted } from './points.js';

interface Seeding {
  /** The rows chosen as centres. */
  readonly seeds: number[];
  /** For each point, its nearest seed, and its weighted squared distance from it. */
  readonly labels: Int32Array;
  readonly costs: Float64Array;
  readonly totalCost: number;
}

/** k-means++ (Arthur and Vassilvitskii, 2007). With several trials for each centre, it keeps the best: its greedy form. */
export function* seedCentres(points: Points, clusters: number, trials: number, random: Random): Work<Seeding> {
  const seeds: number[] = [];
  const labels = new Int32Array(points.rows);
  const costs = new Float64Array(points.rows).fill(Infinity);
  let totalCost = points.weights.reduce((sum, weight) => sum + weight);
  while (seeds.length < clusters) {
    const candidates = Array.from({ length: seeds.length === 0 ? 1 : trials }, () =>
      drawRow(seeds.length === 0 ? points.weights : costs, totalCost * random.next()),
    );
    const seed = candidates.length === 1 ? candidates[0] : yield* bestCandidate(points, costs, candidates);
    totalCost = yield* sumInSteps(points, 1, (start, end) =>
      adopt(points, seed, seeds.length, labels, costs, start, end),
    );
    seeds.push(seed);
  }
  return { seeds, labels, costs, totalCost };
}

/** The row at which the running sum of chances passes `target`. */
function drawRow(chances: Float64Array, target: number): number {
  let chosen = 0;
  for (let row = 0; row < chances.length && target >= 0; row++) {
    if (chances[row] > 0) chosen = row;
    target -= chances[row];
  }
  return chosen;
}

function* bestCandidate(points: Points, costs: Float64Array, candidates: number[]): Work<number> {
  const totals: number[] = [];
  for (const candidate of candidates) {
    totals.push(yield* sumInSteps(points, 1, (start, end) => costWith(points, candidate, costs, start, end)));
  }
  return candidates[totals.indexOf(Math.min(...totals))];
}

function costWith(
  { columns, data, weights }: Points,
  seed: number,
  costs: Float64Array,
  start: number,
  end: number,
): number {
  let sum = 0;
  for (let row = start; row < end; row++) {
    sum += Math.min(costs[row], weights[row] * squaredDistance(data, row * columns, data, seed * columns, columns));
  }
  return sum;
}

/** Gives a new seed the points that are nearer to it, and returns the stretch's cost. */
function adopt(
  { columns, data, weights }: Points,
  seed: number,
  label: number,
  labels: Int32Array,
  costs: Float64Array,
  start: number,
  end: number,
): number {
  let sum = 0;
  for (let row = start; row < end; row++) {
    const cost = weights[row] * squaredDistance(data, row * columns, data, seed * columns, columns);
    if (cost < costs[row]) {
      costs[row] = cost;
      labels[row] = label;
    }
    sum += costs[row];
  }
  return sum;
}

/**
 * Draws samples of about `size` points, weighted so that any centres cost about the same on them as on all: sensitivity
 * sampling (Bachem, Lucic and Krause, 2017). Unlike a uniform sample, it keeps clusters that are small and far away.
 */
export function* sampler(points: Points, clusters: number, random: Random): Work<(size: number) => Work<Points>> {
  const { seeds, labels, costs, totalCost } = yield* seedCentres(points, clusters, 1, random);
  const counts = new Float64Array(clusters);
  for (let row = 0; row < labels.length; row++) counts[labels[row]]++;
  return function* (size) {
    const rows: number[] = [];
    const weights: number[] = [];
    yield* sumInSteps(points, 10, (start, end) => {
      for (let row = start; row < end; row++) {
        const share = 1 / (clusters * counts[labels[row]]) + (totalCost > 0 ? costs[row] / totalCost : 0);
        const chance = row === seeds[labels[row]] ? 1 : Math.min(1, (size * share) / 2);
        if (random.next() >= chance) continue;
        rows.push(row);
        weights.push(1 / chance);
      }
      return 0;
    });
    return weighted(takeRows(points, rows), Float64Array.from(weights));
  };
}
