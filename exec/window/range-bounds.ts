// The bounds of RANGE frames with an offset: a search for each row's key plus or minus that offset.
import { OgiveError } from '../../grammar/errors.js';
import { BIGINT } from '../../planner/types.js';
import { type Exact, exact, type Interval, intervalLength, MICROS_PER_DAY } from '../../planner/values.js';
import { scaleOf } from '../casts/exact.js';
import type { Column } from '../columns/column.js';
import { asDoubles } from '../columns/doubles.js';
import { columnOf, valuesOf } from '../columns/values.js';
import type { Work } from '../runtime/work.js';
import { dateToTimestamp } from '../temporal/calendar.js';
import { addInterval, negateInterval } from '../temporal/interval.js';
import { timeZone, UTC } from '../temporal/zone.js';
import type { Arrangement } from './arrangement.js';
import type { Side } from './frames.js';
import { eachRun, inSteps } from './steps.js';

/** Places on one number line. They are boxed only when a double could not hold them exactly. */
type Line = Float64Array | Exact[];

/** Each row's key, and the place that its frame reaches. */
type Search = Readonly<{ keys: Line; targets: Line }>;

/** `sign` is -1 for PRECEDING. A row whose key is NULL or NaN reaches exactly its peers. */
export function* rangeBound(
  offset: Column,
  sign: number,
  side: Side,
  rows: Arrangement,
  zone: string,
): Work<Int32Array> {
  const [{ column, descending }] = yield* rows.sortedKeys(rows.keys);
  const direction = descending ? -1 : 1;
  const { keys, targets } = yield* prepareSearch(column, offset, sign * direction, zone);
  const isNull = (row: number): boolean => column.validity !== null && column.validity[row] === 0;
  const isOffLine = (row: number): boolean => isNull(row) || Number.isNaN(keys[row]);
  const bounds = new Int32Array(rows.length);
  const reachPeers = (start: number, end: number): void => {
    for (let first = start, row = start + 1; row <= end; row++) {
      if (row < end && isNull(row) === isNull(first)) continue;
      bounds.fill(side === 0 ? first : row, first, row);
      first = row;
    }
  };
  yield* eachRun(rows.partitions(), (start, end) => {
    let low = start;
    let high = end;
    while (low < high && isOffLine(low)) low++;
    while (low < high && isOffLine(high - 1)) high--;
    reachPeers(start, low);
    reachPeers(high, end);
    searchAll(keys, targets, descending, side, low, high, bounds);
  });
  return bounds;
}

/** Each search gallops from where the one before ended, so a frame that slides costs O(1) a row. */
function searchAll(
  keys: Line,
  targets: Line,
  descending: boolean,
  side: Side,
  low: number,
  high: number,
  bounds: Int32Array,
): void {
  let from = low;
  for (let row = low; row < high; row++) {
    const target = targets[row];
    if (from > low && !isPassed(keys[from - 1], target, descending, side)) from = low;
    let to = from;
    for (let step = 1; to < high && isPassed(keys[to], target, descending, side); step *= 2) {
      from = to + 1;
      to = Math.min(high, to + step);
    }
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (isPassed(keys[middle], target, descending, side)) from = middle + 1;
      else to = middle;
    }
    bounds[row] = from;
  }
}

/** Whether the bound lies after a row with this key. */
function isPassed(key: Exact, target: Exact, descending: boolean, side: Side): boolean {
  if (side === 0) return descending ? key > target : key < target;
  return descending ? key >= target : key <= target;
}

function* prepareSearch(key: Column, offset: Column, sign: number, zone: string): Work<Search> {
  if (offset.type.kind === 'interval') return yield* intervalSearch(key, offset, sign, zone);
  if (key.type.kind === 'double' || offset.type.kind === 'double') {
    return shifted(doubleLine(key), doubleLine(offset), sign);
  }
  const scale = Math.max(scaleOf(key.type), scaleOf(offset.type));
  const line = (column: Column): Line => exactLine(column, 10n ** BigInt(scale - scaleOf(column.type)));
  return shifted(line(key), line(offset), sign);
}

function* intervalSearch(key: Column, offset: Column, sign: number, zoneName: string): Work<Search> {
  const { kind } = key.type;
  const intervals = valuesOf(offset) as Interval[];
  const lengths = lengthLine(offset);
  const zone = kind === 'timestamptz' ? timeZone(zoneName) : UTC;
  if (kind === 'interval') return shifted(lengthLine(key), lengths, sign);
  if (kind === 'time' || intervals.every(({ months, days }) => months === 0 && (days === 0 || zone === UTC))) {
    return shifted(exactLine(key, kind === 'date' ? BigInt(MICROS_PER_DAY) : 1n), lengths, sign);
  }
  refuseNegative(lengths);
  const values = valuesOf(key) as (Exact | null)[];
  const keys = values.map((value) => (kind === 'date' ? dateToTimestamp(Number(value)) : (value ?? 0)));
  const steps = sign < 0 ? intervals.map(negateInterval) : intervals;
  const targets: Exact[] = [];
  yield* inSteps(keys.length, (start, end) => {
    for (let row = start; row < end; row++) targets.push(addInterval(keys[row], steps[row % steps.length], zone));
  });
  return { keys, targets };
}

function refuseNegative(offsets: Line): void {
  if (offsets.every((offset: Exact) => offset >= 0)) return;
  throw new OgiveError('data', 'The offset of a RANGE frame cannot be negative or NaN.');
}

function shifted(keys: Line, offsets: Line, sign: number): Search {
  refuseNegative(offsets);
  const stride = offsets.length > 1 ? 1 : 0;
  if (Array.isArray(keys) || Array.isArray(offsets)) {
    const reach = (key: Exact, row: number): Exact => exact(BigInt(key) + BigInt(sign) * BigInt(offsets[row * stride]));
    return { keys, targets: Array.from<Exact, Exact>(keys, reach) };
  }
  const targets = new Float64Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const offset = offsets[row * stride];
    // An infinite offset reaches everything, even from an infinite key.
    targets[row] = offset === Infinity ? sign * offset : keys[row] + sign * offset;
  }
  return { keys, targets };
}

function doubleLine(column: Column): Float64Array {
  const divisor = 10 ** scaleOf(column.type);
  return divisor === 1 ? asDoubles(column) : asDoubles(column).map((value) => value / divisor);
}

/**
 * The sum of two safe integers may be rounded, but only when it is beyond every safe integer,
 * and so beyond every key as well.
 */
function exactLine(column: Column, multiplier: bigint): Line {
  if (column.form === 'numbers') {
    const line = new Float64Array(column.values);
    if (multiplySafely(line, column.validity, Number(multiplier))) return line;
  }
  return (valuesOf(column) as (Exact | null)[]).map((value) => exact(BigInt(value ?? 0) * multiplier));
}

function multiplySafely(line: Float64Array, validity: Uint8Array | null, multiplier: number): boolean {
  for (let row = 0; row < line.length; row++) {
    line[row] = validity !== null && validity[row] === 0 ? 0 : line[row] * multiplier;
    if (Math.abs(line[row]) > Number.MAX_SAFE_INTEGER) return false;
  }
  return true;
}

function lengthLine(intervals: Column): Line {
  const lengths = (valuesOf(intervals) as (Interval | null)[]).map((value) => (value ? intervalLength(value) : 0));
  return exactLine(columnOf(BIGINT, lengths), 1n);
}
