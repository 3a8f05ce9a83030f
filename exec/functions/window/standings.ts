// Where each row stands among the others: what every ranking function is computed from.
import { rowRange } from '../../columns/take.js';
import { specialise } from '../../runtime/specialise.js';
import type { Work } from '../../runtime/work.js';
import { type SortColumn, sortRows } from '../../sort/sort-rows.js';
import { frameSize } from '../../window/frames.js';
import type { WindowInput } from '../../window/input.js';
import { splitIntoPeers } from '../../window/peers.js';
import { eachFrame, SortedFrames } from '../../window/sorted-frames.js';
import { eachRun, takeInSteps } from '../../window/steps.js';

/** A row has `before` rows ahead of it, and `through` that are not behind it, out of `size`. */
export type Score = (before: number, through: number, size: number, row: number) => number;

/** Whether rows that tie share their standing, or are told apart by input order. */
export type Ties = 'shared' | 'broken';

/** Scores each row within its partition or, if the call has an ORDER BY of its own, within its frame by that order. */
export function* scoreRows(input: WindowInput, ties: Ties, score: Score, name: string): Work<Float64Array> {
  if (input.innerKeys.length > 0) return yield* scoreInFrames(input, ties, score);
  const scores = new Float64Array(input.length);
  if (ties === 'broken') {
    const loop = specialise(scorePositions, name);
    yield* eachRun(input.partitions, (start, end) => loop(scores, start, end, score));
    return scores;
  }
  const peers = yield* input.peers();
  const loop = specialise(scorePeers, name);
  let run = 0;
  yield* eachRun(input.partitions, (start, end) => {
    run = loop(scores, start, end, score, peers, run);
  });
  return scores;
}

function scorePositions(scores: Float64Array, start: number, end: number, score: Score): void {
  for (let row = start; row < end; row++) scores[row] = score(row - start, row - start + 1, end - start, row);
}

/** Gives the first run of the next partition. */
function scorePeers(
  scores: Float64Array,
  start: number,
  end: number,
  score: Score,
  peers: Int32Array,
  firstRun: number,
): number {
  let run = firstRun;
  for (; peers[run] < end; run++) {
    const value = score(peers[run] - start, peers[run + 1] - start, end - start, peers[run]);
    for (let row = peers[run]; row < peers[run + 1]; row++) scores[row] = value;
  }
  return run;
}

function* scoreInFrames(input: WindowInput, ties: Ties, score: Score): Work<Float64Array> {
  const { innerKeys, length } = input;
  const frames = yield* input.frames();
  const order = yield* sortRows(innerKeys, length);
  const sorted = yield* SortedFrames.of(frames, 0, order);
  const keys: SortColumn[] = [];
  for (const key of innerKeys) keys.push({ ...key, column: yield* takeInSteps(key.column, order) });
  const runs = ties === 'shared' ? yield* splitIntoPeers(Int32Array.of(0, length), keys) : rowRange(0, length + 1);
  const scores = new Float64Array(length);
  let run = 0;
  yield* eachFrame(0, length, (place) => {
    if (place === runs[run + 1]) run++;
    const row = order[place];
    scores[row] = score(
      sorted.countBefore(row, runs[run]),
      sorted.countBefore(row, runs[run + 1]),
      frameSize(frames, row),
      row,
    );
  });
  return scores;
}
