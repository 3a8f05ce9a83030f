// Window functions for series: differences, and ways to fill gaps.
import { OgiveError } from '../../../grammar/errors.js';
import type { CallShape, Parameter } from '../../../planner/signature.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  decimalOf,
  INTERVAL,
  isNumberLike,
  MAX_PRECISION,
  type SqlType,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../planner/types.js';
import { type Exact, type Interval, intervalLength, type Value } from '../../../planner/values.js';
import { fits, overflow, subtract } from '../../casts/exact.js';
import { bothValid, type Column, numberColumn } from '../../columns/column.js';
import { asDoubles } from '../../columns/doubles.js';
import { takeOrNull } from '../../columns/take.js';
import { columnOf, valueAt, valuesOf } from '../../columns/values.js';
import { interpolate as between } from '../../numeric/quantile.js';
import type { Work } from '../../runtime/work.js';
import { timestampDifference } from '../../temporal/interval.js';
import { timeZone, UTC } from '../../temporal/zone.js';
import type { WindowInput } from '../../window/input.js';
import { eachRun, inSteps } from '../../window/steps.js';
import { firstType, type Prepare, type SqlFunction, type WindowOverload, windowFunction } from '../definition.js';
import { argumentError, doublesOf } from '../statistics/arguments.js';
import { refuseInnerOrder } from './arguments.js';
import { shiftedAmong, shiftedRows } from './values.js';

function lagOf(call: CallShape): number {
  const lag = call.types.length > 1 ? call.constants[1] : call.options.lag;
  if (lag === null) throw argumentError(call, 'lag must be a whole number, but is NULL.');
  return Number(lag);
}

/** The type of the difference of two values, as the minus operator has it. */
function differenceType(call: CallShape): SqlType {
  lagOf(call);
  const [type] = call.types;
  if (type.kind === 'decimal') return decimalOf(Math.min(MAX_PRECISION, type.precision + 1), type.scale);
  if (type.kind === 'timestamp' || type.kind === 'timestamptz') return INTERVAL;
  return type.kind === 'double' ? DOUBLE : BIGINT;
}

const prepareDiff: Prepare<(input: WindowInput) => Work<Column>> = (call, { settings }) =>
  function* (input) {
    refuseInnerOrder(call.name, input);
    const { returns } = call;
    const [later] = input.args;
    const lag = Float64Array.of(lagOf(call));
    const mask = input.ignoreNulls ? later.validity : null;
    const sources = mask ? shiftedAmong(mask, input.partitions, lag, -1) : shiftedRows(input.partitions, lag, -1);
    const earlier = takeOrNull(later, yield* sources);
    const validity = bothValid(later.validity, earlier.validity);
    const quick = returns.kind === 'interval' ? undefined : subtractNumbers(later, earlier, returns);
    if (quick) return numberColumn(returns, quick, validity);
    const zone = later.type.kind === 'timestamptz' ? timeZone(settings.timezone) : UTC;
    const differenceAt = (row: number): Value => {
      const [a, b] = [valueAt(later, row) as Exact, valueAt(earlier, row) as Exact];
      if (returns.kind === 'interval') return timestampDifference(a, b, zone);
      return fits(subtract(a, b), returns) ? subtract(a, b) : overflow('diff', returns);
    };
    const differences: Value[] = [];
    yield* inSteps(input.length, (start, end) => {
      for (let row = start; row < end; row++) differences.push(validity?.[row] === 0 ? null : differenceAt(row));
    });
    return columnOf(returns, differences);
  };

/** Undefined if an exact difference might have been rounded. */
function subtractNumbers(later: Column, earlier: Column, type: SqlType): Float64Array | undefined {
  if (later.form !== 'numbers') return undefined;
  const differences = new Float64Array(later.values);
  const subtrahends = asDoubles(earlier);
  const limit = type.kind === 'double' ? Infinity : Number.MAX_SAFE_INTEGER;
  for (let row = 0; row < differences.length; row++) {
    differences[row] -= subtrahends[row];
    if (Math.abs(differences[row]) > limit) return undefined;
  }
  return differences;
}

/** For each row, the nearest row of the mask in its partition, looking back (-1) or ahead (1). -1 if there is none. */
function* nearestRows(mask: Uint8Array, partitions: Int32Array, direction: 1 | -1): Work<Int32Array> {
  const sources = new Int32Array(mask.length);
  yield* eachRun(partitions, (start, end) => {
    let nearest = -1;
    for (let row = direction < 0 ? start : end - 1; row >= start && row < end; row -= direction) {
      if (mask[row] === 1) nearest = row;
      sources[row] = nearest;
    }
  });
  return sources;
}

function fillOverload(direction: 1 | -1): WindowOverload {
  return {
    args: ['any'],
    returns: firstType,
    prepareWindow: (call) =>
      function* (input) {
        refuseInnerOrder(call.name, input);
        const [column] = input.args;
        if (column.validity === null) return column;
        return takeOrNull(column, yield* nearestRows(column.validity, input.partitions, direction));
      },
  };
}

/** The ORDER BY key as numbers, if it is a single one that has distances. NULL is NaN. */
function* positionsOf(input: WindowInput): Work<Float64Array | undefined> {
  const keys = yield* input.orderKeys();
  if (keys.length !== 1) return undefined;
  const [key] = keys;
  const { kind } = key.type;
  if (kind === 'interval') {
    return Float64Array.from(valuesOf(key), (value) =>
      value ? Number(intervalLength(value as Interval)) : Number.NaN,
    );
  }
  if (!isNumberLike(key.type) || kind === 'enum' || kind === 'boolean' || kind === 'null') return undefined;
  const positions = key.form === 'boxed' ? distancesFromFirst(valuesOf(key) as (Exact | null)[]) : asDoubles(key);
  return key.validity
    ? positions.map((position, row) => (key.validity?.[row] === 0 ? Number.NaN : position))
    : positions;
}

/** Keys beyond 2^53 may lie closer together than doubles do there. */
function distancesFromFirst(keys: readonly (Exact | null)[]): Float64Array {
  const origin = keys.find((key) => key !== null) ?? 0;
  return Float64Array.from(keys, (key) => Number(subtract(key ?? origin, origin)));
}

function* interpolate(input: WindowInput): Work<Column> {
  refuseInnerOrder('interpolate', input);
  const [column] = input.args;
  if (column.validity === null) return column;
  const positions = yield* positionsOf(input);
  const values = doublesOf(column).slice();
  const validity = column.validity.slice();
  const fillBetween = (first: number, last: number): void => {
    const span = positions ? positions[last] - positions[first] : 0;
    for (let row = first + 1; row < last; row++) {
      // Rows with one and the same key are spaced evenly.
      const share =
        positions && span !== 0 ? (positions[row] - positions[first]) / span : (row - first) / (last - first);
      values[row] = between(values[first], values[last], share);
      validity[row] = 1;
    }
  };
  yield* eachRun(input.partitions, (start, end) => {
    for (let row = start, known = -1; row < end; row++) {
      if (validity[row] === 0 || (positions && !Number.isFinite(positions[row]))) continue;
      if (known >= 0 && known + 1 < row) fillBetween(known, row);
      known = row;
    }
  });
  return numberColumn(DOUBLE, values, validity);
}

/** As DuckDB's: gaps at the ends follow the line through the two nearest values, and a lone value fills all. */
function* fill(input: WindowInput): Work<Column> {
  refuseInnerOrder('fill', input);
  const positions = yield* positionsOf(input);
  if (!positions) throw new OgiveError('bind', 'fill needs one ORDER BY key, which is a number or a time.');
  const [column] = input.args;
  if (column.validity === null) return column;
  const values = doublesOf(column).slice();
  const validity = column.validity.slice();
  yield* eachRun(input.partitions, (start, end) => {
    const known: number[] = [];
    for (let row = start; row < end; row++) if (validity[row] === 1 && Number.isFinite(positions[row])) known.push(row);
    for (let row = start, segment = 0; row < end && known.length > 0; row++) {
      if (row === known[segment + 1] && segment + 2 < known.length) segment++;
      if (validity[row] === 1 || !Number.isFinite(positions[row])) continue;
      const first = known[segment];
      const last = known[segment + 1] ?? first;
      const span = positions[last] - positions[first];
      values[row] = between(values[first], values[last], span === 0 ? 0 : (positions[row] - positions[first]) / span);
      validity[row] = 1;
    }
  });
  return numberColumn(DOUBLE, values, validity);
}

function diffOverloads(type: Parameter): WindowOverload[] {
  const shared = { returns: differenceType, prepareWindow: prepareDiff };
  return [
    { ...shared, args: [type], options: { lag: { type: BIGINT, default: 1 } } },
    { ...shared, args: [type, BIGINT], constant: [1] },
  ];
}

/** The example's result is that of the row whose x is NULL. */
const OVER_GAP = 'OVER (ORDER BY day) FROM (VALUES (2, NULL), (1, 10), (5, 50)) t(day, x)';

export const seriesFunctions: readonly SqlFunction[] = [
  windowFunction({
    name: 'diff',
    parameters: ['x', 'lag'],
    description: 'x minus its value in an earlier row of the partition, one back by default.',
    example: { sql: 'diff(x) OVER (ORDER BY x) FROM (VALUES (25), (10)) t(x)', result: '15' },
    overloads: (['numeric', DATE, TIMESTAMP, TIMESTAMPTZ] as const).flatMap(diffOverloads),
  }),
  windowFunction({
    name: 'ffill',
    parameters: ['x'],
    description: 'x or, where it is NULL, the latest value before it in the partition.',
    example: { sql: `ffill(x) ${OVER_GAP}`, result: '10' },
    overloads: [fillOverload(-1)],
  }),
  windowFunction({
    name: 'bfill',
    parameters: ['x'],
    description: 'x or, where it is NULL, the next value after it in the partition.',
    example: { sql: `bfill(x) ${OVER_GAP}`, result: '50' },
    overloads: [fillOverload(1)],
  }),
  windowFunction({
    name: 'interpolate',
    parameters: ['x'],
    description:
      'Fills NULLs between two values: linearly in a single numeric or temporal key, or else in row position.',
    example: { sql: `interpolate(x) ${OVER_GAP}`, result: '20.0' },
    overloads: [{ args: [DOUBLE], returns: DOUBLE, prepareWindow: () => interpolate }],
  }),
  windowFunction({
    name: 'fill',
    parameters: ['x'],
    description: 'Fills NULLs linearly in the ORDER BY key. Unlike interpolate, it also extrapolates at the ends.',
    example: { sql: 'fill(x) OVER (ORDER BY day) FROM (VALUES (6, NULL), (1, 10), (5, 50)) t(day, x)', result: '60.0' },
    overloads: [{ args: [DOUBLE], returns: DOUBLE, prepareWindow: () => fill }],
  }),
];
