// Window functions that give a value from another row. Each works out which row, with -1 for none.
import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, type SqlType } from '../../../planner/types.js';
import { bothValid, type Column, withValidity } from '../../columns/column.js';
import { concat } from '../../columns/concat.js';
import { asDoubles } from '../../columns/doubles.js';
import { rowsWhere, take, takeOrNull, takeUint8 } from '../../columns/take.js';
import type { Work } from '../../runtime/work.js';
import { sortRows } from '../../sort/sort-rows.js';
import { countsBefore, type Frames, frameSize, narrowFrames } from '../../window/frames.js';
import type { WindowInput } from '../../window/input.js';
import { eachFrame, eachSortedFrame, SortedFrames } from '../../window/sorted-frames.js';
import { eachRun, inSteps } from '../../window/steps.js';
import { firstType, type SqlFunction, type WindowOverload, windowFunction } from '../definition.js';

/** The rows that may be chosen, as a mask, or null if all may. */
function eligibleRows({ ignoreNulls, args }: WindowInput): Uint8Array | null {
  return ignoreNulls ? args[0].validity : null;
}

/** For each row, the one that lies `direction * offsets[row]` rows on in its partition. One offset serves all rows. */
export function* shiftedRows(partitions: Int32Array, offsets: Float64Array, direction: number): Work<Int32Array> {
  const sources = new Int32Array(partitions[partitions.length - 1]);
  const stride = offsets.length > 1 ? 1 : 0;
  yield* eachRun(partitions, (start, end) => {
    for (let row = start; row < end; row++) {
      const source = row + direction * offsets[row * stride];
      sources[row] = source >= start && source < end ? source : -1;
    }
  });
  return sources;
}

/** As `shiftedRows`, but counting only the rows of a mask. An offset of 0 is the row itself. */
export function* shiftedAmong(
  mask: Uint8Array,
  partitions: Int32Array,
  offsets: Float64Array,
  direction: number,
): Work<Int32Array> {
  const sources = new Int32Array(mask.length);
  const stride = offsets.length > 1 ? 1 : 0;
  const eligible = rowsWhere(mask);
  const counts = countsBefore(mask);
  yield* eachRun(partitions, (start, end) => {
    for (let row = start; row < end; row++) {
      const step = direction * offsets[row * stride];
      const place = step > 0 ? counts[row + 1] + step - 1 : counts[row] + step;
      if (step === 0) sources[row] = row;
      else sources[row] = place >= counts[start] && place < counts[end] ? eligible[place] : -1;
    }
  });
  return sources;
}

/** With an ORDER BY of its own, a shift moves through the frame in that order. */
function* shiftedInFrames(input: WindowInput, offsets: Float64Array, direction: number): Work<Int32Array> {
  const mask = eligibleRows(input);
  const frames = yield* input.frames();
  const order = yield* sortRows(input.innerKeys, input.length);
  const eligible = mask && rowsWhere(mask);
  const counts = mask && countsBefore(mask);
  const narrowed = mask ? narrowFrames(frames, mask) : frames;
  const ownOrder = mask && counts ? order.filter((row) => mask[row] === 1).map((row) => counts[row]) : order;
  const sorted = yield* SortedFrames.of(narrowed, 0, ownOrder);
  const placesBefore = mask && countsBefore(takeUint8(mask, order));
  const sources = new Int32Array(input.length);
  yield* eachFrame(0, input.length, (place) => {
    const row = order[place];
    const step = direction * offsets[offsets.length > 1 ? row : 0];
    const edge = step > 0 ? place + 1 : place;
    const before = sorted.countBefore(row, placesBefore ? placesBefore[edge] : edge);
    const rank = before + (step > 0 ? step - 1 : step);
    const source = rank >= 0 && rank < frameSize(narrowed, row) ? sorted.rowAt(row, rank) : -1;
    if (step === 0) sources[row] = row;
    else sources[row] = eligible && source >= 0 ? eligible[source] : source;
  });
  return sources;
}

function* shift(input: WindowInput, direction: number): Work<Column> {
  const { args, partitions, length } = input;
  const [values, offset, fallback] = args as [Column, Column?, Column?];
  const offsets = offset ? asDoubles(offset) : Float64Array.of(1);
  const mask = eligibleRows(input);
  let sources: Int32Array;
  if (input.innerKeys.length > 0) sources = yield* shiftedInFrames(input, offsets, direction);
  else if (mask) sources = yield* shiftedAmong(mask, partitions, offsets, direction);
  else sources = yield* shiftedRows(partitions, offsets, direction);
  if (fallback) for (let row = 0; row < length; row++) if (sources[row] < 0) sources[row] = length + row;
  const shifted = takeOrNull(fallback ? concat(values.type, [values, fallback]) : values, sources);
  return withValidity(shifted, bothValid(shifted.validity, offset?.validity ?? null));
}

/** Which of a frame's `size` rows to take, from 0. Anything out of range gives NULL. */
type Choice = (size: number, row: number) => number;

function* choose(input: WindowInput, choice: Choice): Work<Column> {
  const mask = eligibleRows(input);
  const eligible = mask && rowsWhere(mask);
  const frames = mask ? narrowFrames(yield* input.frames(), mask) : yield* input.frames();
  const sources = new Int32Array(input.length).fill(-1);
  const chooseIn = (row: number, sorted?: SortedFrames): void => {
    const size = frameSize(frames, row);
    const rank = choice(size, row);
    if (rank < 0 || rank >= size) return;
    const source = sorted ? sorted.rowAt(row, rank) : rowAt(frames, row, rank);
    sources[row] = eligible ? eligible[source] : source;
  };
  if (input.innerKeys.length > 0) {
    const keys = input.innerKeys.map((key) => (eligible ? { ...key, column: take(key.column, eligible) } : key));
    yield* eachSortedFrame(frames, keys, (sorted, row) => chooseIn(row, sorted));
  } else {
    yield* inSteps(input.length, (start, end) => {
      for (let row = start; row < end; row++) chooseIn(row);
    });
  }
  return takeOrNull(input.args[0], sources);
}

function rowAt(frames: Frames, frame: number, rank: number): number {
  let remaining = rank;
  for (let piece = 0; ; piece++) {
    const { starts, ends } = frames[piece];
    if (remaining < ends[frame] - starts[frame]) return starts[frame] + remaining;
    remaining -= ends[frame] - starts[frame];
  }
}

function nthValue(input: WindowInput): Work<Column> {
  const { validity } = input.args[1];
  const positions = asDoubles(input.args[1]);
  return choose(input, (_size, row) => (validity?.[row] === 0 ? -1 : positions[row] - 1));
}

/** As in DuckDB, the default takes the type of the value. */
function defaultAsValue({ types: [value, offset, fallback] }: CallShape): SqlType[] {
  const type = value.kind === 'null' ? fallback : value;
  return [type, offset, type];
}

function shiftOverloads(direction: number): WindowOverload[] {
  const shared = { returns: firstType, prepareWindow: () => (input: WindowInput) => shift(input, direction) };
  return [
    { ...shared, args: ['any'] },
    { ...shared, args: ['any', BIGINT] },
    { ...shared, args: ['any', BIGINT, 'any'], coerce: defaultAsValue },
  ];
}

function choiceOverload(choice: Choice): WindowOverload {
  return { args: ['any'], returns: firstType, prepareWindow: () => (input) => choose(input, choice) };
}

const SAMPLE = 'FROM (VALUES (20), (10), (30)) t(x)';

export const valueFunctions: readonly SqlFunction[] = [
  windowFunction({
    name: 'lag',
    parameters: ['x', 'offset', 'default'],
    description:
      'The x of an earlier row of the partition, one back by default. If there is none, the default or NULL.',
    example: { sql: `lag(x) OVER (ORDER BY x) ${SAMPLE}`, result: '10' },
    overloads: shiftOverloads(-1),
  }),
  windowFunction({
    name: 'lead',
    parameters: ['x', 'offset', 'default'],
    description: 'The x of a later row of the partition, one on by default. If there is none, the default or NULL.',
    example: { sql: `lead(x, 2, 0) OVER (ORDER BY x) ${SAMPLE}`, result: '0' },
    overloads: shiftOverloads(1),
  }),
  windowFunction({
    name: 'first_value',
    parameters: ['x'],
    description: 'The x of the first row of the frame.',
    example: { sql: `first_value(x) OVER (ORDER BY x) ${SAMPLE}`, result: '10' },
    overloads: [choiceOverload(() => 0)],
  }),
  windowFunction({
    name: 'last_value',
    parameters: ['x'],
    description: 'The x of the last row of the frame. The default frame ends at the last row that ties with this one.',
    example: { sql: `last_value(x) OVER () ${SAMPLE}`, result: '30' },
    overloads: [choiceOverload((size) => size - 1)],
  }),
  windowFunction({
    name: 'nth_value',
    parameters: ['x', 'n'],
    description: 'The x of row n of the frame, from 1, or NULL if there is none.',
    example: { sql: `nth_value(x, 2) OVER () ${SAMPLE}`, result: '10' },
    overloads: [{ args: ['any', BIGINT], returns: firstType, prepareWindow: () => nthValue }],
  }),
];
