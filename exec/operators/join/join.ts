// Every join type, over whichever way of matching suits the condition.
import { OgiveError } from '../../../grammar/errors.js';
import { type ColumnRef, conjunctsOf } from '../../../planner/expression.js';
import type { Join } from '../../../planner/plan.js';
import type { Batch, Column } from '../../columns/column.js';
import { rowsWhere, takeEach, takeOrNullWith } from '../../columns/take.js';
import { repeatValue } from '../../columns/values.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { among, arrange, hold, type Operator } from '../operator.js';
import { keepRows } from '../streaming.js';
import { readLeftFirst, sidesOf } from './inputs.js';
import { buildMarker } from './mark.js';
import type { Pairs } from './matcher.js';
import { buildProbe, flagRows, type Probe } from './probe.js';
import { type RightSide, rightSideOf } from './right-side.js';
import { sievedLeft } from './sieves.js';

/** A join whose right side has been read and indexed. */
interface Joiner {
  batchesFor(left: Batch): Iterable<Batch> | AsyncIterable<Batch>;
  /** The rows that are known only when the left side has ended. */
  rest?(): Batch | undefined;
}

interface JoinRun {
  readonly plan: Join;
  readonly wanted: readonly ColumnRef[];
  readonly right: RightSide;
  readonly context: ExecutionContext;
}

export const join: Operator<Join> = async function* (plan, wanted, execution) {
  const sides = sidesOf(plan, wanted);
  const leftFirst = await readLeftFirst(plan, sides, execution);
  const { context } = execution;
  const { joiner, left } = await execution.once(plan, async () => {
    const batches = leftFirst?.right.splice(0) ?? (await hold(execution.stream(plan.right, sides.right), context));
    const right = await context.run(rightSideOf(plan, wanted, sides, batches, context));
    const built = await joinerFor({ plan, wanted, right, context });
    return {
      joiner: built,
      left: built && !leftFirst ? sievedLeft(plan, right.sides, right.compared, context) : plan.left,
    };
  });
  if (!joiner) return;
  for await (const batch of leftFirst?.left ?? execution.stream(left, sides.left)) yield* joiner.batchesFor(batch);
  const rest = joiner.rest?.();
  if (rest) yield rest;
};

/** Undefined if the join can have no rows. */
async function joinerFor(run: JoinRun): Promise<Joiner | undefined> {
  const { plan, context } = run;
  const { sides, compared } = run.right;
  const { type, mark } = plan;
  if (compared.length === 0 && (type === 'inner' || type === 'semi' || type === 'right')) return undefined;
  if (mark) return markRows(run, mark);
  const probe = await context.run(buildProbe(conjunctsOf(plan.condition), sides, compared, context));
  return type === 'semi' || type === 'anti' ? new RowChooser(run, probe) : new RowPairer(run, probe);
}

async function markRows(run: JoinRun, { column, test }: NonNullable<Join['mark']>): Promise<Joiner> {
  const { plan, context } = run;
  const { sides, compared } = run.right;
  const markOf = await context.run(buildMarker(plan.condition, test, sides, compared, context));
  const output = arrange([...sides.left, column], run.wanted);
  return {
    async *batchesFor(batch) {
      yield output([...batch.columns, await context.run(markOf(batch))], batch.length);
    },
  };
}

/** Semi and anti joins. */
class RowChooser implements Joiner {
  constructor(
    readonly run: JoinRun,
    readonly probe: Probe,
  ) {}

  async *batchesFor(batch: Batch): AsyncGenerator<Batch> {
    const { plan, wanted, context } = this.run;
    const found = await context.run(this.probe.exists(batch));
    yield keepRows(batch, wanted.length, rowsWhere(found, plan.type === 'semi' ? 1 : 0));
  }
}

/** The joins that give columns of both sides. */
class RowPairer implements Joiner {
  readonly #type: Join['type'];
  readonly #leftWanted: readonly ColumnRef[];
  readonly #right: RightSide;
  readonly #output: ReturnType<typeof arrange>;
  readonly #rightMatched: Uint8Array | undefined;

  constructor(
    { plan: { type }, wanted, right }: JoinRun,
    readonly probe: Probe,
  ) {
    this.#type = type;
    this.#leftWanted = among(wanted, right.sides.left);
    this.#right = right;
    this.#output = arrange([...this.#leftWanted, ...right.wanted], wanted);
    this.#rightMatched = type === 'right' || type === 'full' ? new Uint8Array(right.compared.length) : undefined;
  }

  *batchesFor(batch: Batch): Generator<Batch> {
    const type = this.#type;
    const keepsLeft = type === 'left' || type === 'full' || type === 'single';
    const leftColumns = batch.columns.slice(0, this.#leftWanted.length);
    let pieces = this.probe.pairs(batch);
    if (this.#rightMatched) pieces = flaggingRight(pieces, this.#rightMatched);
    if (type === 'single') pieces = refusingRepeats(pieces);
    if (keepsLeft) pieces = withUnmatched(pieces, batch.length);
    for (const { left, right } of pieces) {
      const leftPart = isEveryRow(left, batch.length) ? leftColumns : takeEach(leftColumns, left);
      const rightPart = keepsLeft ? this.#takeRightOrNull(right) : this.#right.take(right);
      yield this.#output([...leftPart, ...rightPart], left.length);
    }
  }

  rest(): Batch | undefined {
    if (!this.#rightMatched) return undefined;
    const unmatched = rowsWhere(this.#rightMatched, 0);
    const nulls = this.#leftWanted.map((column) => repeatValue(column.type, null, unmatched.length));
    return this.#output([...nulls, ...this.#right.take(unmatched)], unmatched.length);
  }

  #takeRightOrNull(rows: Int32Array): Column[] {
    const { compared, wanted, take } = this.#right;
    return compared.length > 0
      ? takeOrNullWith(take, rows)
      : wanted.map(({ type }) => repeatValue(type, null, rows.length));
  }
}

/** A foreign key matches each left row once, and then the left columns pass through as they are. */
export function isEveryRow(rows: Int32Array, length: number): boolean {
  if (rows.length !== length) return false;
  for (let index = 0; index < length; index++) if (rows[index] !== index) return false;
  return true;
}

function* flaggingRight(pieces: Iterable<Pairs>, matched: Uint8Array): Generator<Pairs> {
  for (const piece of pieces) {
    flagRows(matched, piece.right);
    yield piece;
  }
}

function* refusingRepeats(pieces: Iterable<Pairs>): Generator<Pairs> {
  let previous = -1;
  for (const piece of pieces) {
    previous = checkNoRepeat(piece.left, previous);
    yield piece;
  }
}

function checkNoRepeat(rows: Int32Array, before: number): number {
  let previous = before;
  for (let index = 0; index < rows.length; index++) {
    if (rows[index] === previous) throw new OgiveError('data', 'A subquery used as a value gave more than one row.');
    previous = rows[index];
  }
  return previous;
}

/** Puts each left row that has no match in its place, paired with -1. */
export function* withUnmatched(pieces: Iterable<Pairs>, length: number): Generator<Pairs> {
  let waiting: Pairs = { left: new Int32Array(0), right: new Int32Array(0) };
  let next = 0;
  for (const piece of pieces) {
    if (piece.left.length === 0) {
      yield piece;
      continue;
    }
    if (waiting.left.length > 0) {
      const end = waiting.left[waiting.left.length - 1] + 1;
      yield fillGaps(waiting, next, end);
      next = end;
    }
    waiting = piece;
  }
  yield fillGaps(waiting, next, length);
}

/** Adds the left rows from `start` up to `end` that the pairs lack. */
function fillGaps(pairs: Pairs, start: number, end: number): Pairs {
  const left = new Int32Array(pairs.left.length + end - start);
  const right = new Int32Array(left.length).fill(-1);
  let count = 0;
  let next = start;
  for (let index = 0; index < pairs.left.length; index++) {
    const row = pairs.left[index];
    while (next < row) left[count++] = next++;
    left[count] = row;
    right[count++] = pairs.right[index];
    next = row + 1;
  }
  while (next < end) left[count++] = next++;
  return { left: left.subarray(0, count), right: right.subarray(0, count) };
}
