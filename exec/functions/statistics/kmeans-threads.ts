// Shares the attempts of k-means among threads. The result is the same for any number of them.
import { playInTurn, type RoundPlayer } from '../../numeric/kmeans/kmeans.js';
import { type Clustering, weighted } from '../../numeric/kmeans/points.js';
import { attempt, type Round } from '../../numeric/kmeans/restart.js';
import { runUnits, threadsFor } from '../../parallel/job.js';
import type { Task } from '../../parallel/protocol.js';
import { shareArray } from '../../parallel/share.js';
import { ExecutionContext } from '../../runtime/context.js';
import type { FunctionContext } from '../definition.js';

/** A job keeps a record for each of its units, so very many attempts are made in several jobs. */
const ATTEMPTS_PER_JOB = 1000;

export const kMeansTask: Task<Readonly<{ round: Round; first: number }>, Clustering> = {
  name: 'kmeans',
  prepare: ({ round, first }, context) =>
    async function* (unit) {
      yield await context.run(attempt(round, first + unit));
    },
};

export function playerFor(context: FunctionContext): RoundPlayer {
  if (!(context instanceof ExecutionContext)) return playInTurn;
  return function* (round, keep) {
    const threads = Math.min(round.attempts, threadsFor(round.points.rows * round.attempts, context));
    if (threads === 1) yield* playInTurn(round, keep);
    else yield playOnThreads(shared(round), keep, threads, context);
  };
}

function shared(round: Round): Round {
  const { points } = round;
  return { ...round, points: weighted({ ...points, data: shareArray(points.data) }, shareArray(points.weights)) };
}

async function playOnThreads(
  round: Round,
  keep: (clustering: Clustering) => void,
  threads: number,
  context: ExecutionContext,
): Promise<void> {
  for (let first = 0; first < round.attempts; first += ATTEMPTS_PER_JOB) {
    const shape = { unitCount: Math.min(ATTEMPTS_PER_JOB, round.attempts - first), threads, lookahead: 8 };
    for await (const clustering of runUnits(kMeansTask, { round, first }, shape, context)) keep(clustering);
  }
}
