// `range` and `generate_series` as tables. Their rows are made as they are read, so a series may be of any length.
import { castKernel } from '../../../exec/casts/cast.js';
import { add, divideDown, divideUp, multiply, subtract } from '../../../exec/casts/exact.js';
import { type Batch, type Column, numberColumn } from '../../../exec/columns/column.js';
import { columnOf, valueAt } from '../../../exec/columns/values.js';
import type { Source } from '../../../exec/source.js';
import { isFiniteTimestamp } from '../../../exec/temporal/calendar.js';
import { addInterval } from '../../../exec/temporal/interval.js';
import { timeZone, UTC } from '../../../exec/temporal/zone.js';
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Settings } from '../../../planner/catalog.js';
import type { Constant } from '../../../planner/expression.js';
import {
  BIGINT,
  DOUBLE,
  INTERVAL,
  isNumeric,
  type SqlType,
  TIMESTAMP,
  TIMESTAMPTZ,
  typeName,
} from '../../../planner/types.js';
import { type Exact, type Interval, intervalLength, type Value } from '../../../planner/values.js';

interface Series {
  readonly count: number;
  readonly parts: (size: number) => Iterable<Column>;
}

const EMPTY: Series = { count: 0, parts: () => [] };

/** Lets 0.1 + 0.1 + 0.1 reach 0.3. */
const ROUNDING_SLACK = 1e-9;

export function series(name: string, args: readonly Constant[], settings: Settings, at?: Span): Source {
  const type = elementType(args);
  if (!type) {
    const given = args.map((argument) => typeName(argument.type)).join(', ');
    const forms = '(stop), (start, stop) or (start, stop, step) for numbers, or (start, stop, INTERVAL) for dates';
    throw new OgiveError('type', `${name} takes ${forms}, not (${given}).`, { at });
  }
  const values = args.map(({ type: from, value }, position) => {
    const to = position === 2 && !isNumeric(type) ? INTERVAL : type;
    return valueAt(castKernel(from, to, false, { settings })(columnOf(from, [value])), 0);
  });
  const { count, parts } = values.includes(null) ? EMPTY : seriesOf(name, type, values, settings);
  const ends = values.length === 1 ? [0, Number(values[0])] : values.slice(0, 2).map(Number);
  return {
    name,
    columns: [{ name, type }],
    estimatedRows: count,
    statistics: () => ({ distinct: Math.max(1, count), minimum: Math.min(...ends), maximum: Math.max(...ends) }),
    *scan({ positions }, { batchSize }): Iterable<Batch> {
      for (const part of parts(batchSize)) yield { length: part.length, columns: positions.map(() => part) };
    },
  };
}

function elementType(args: readonly Constant[]): SqlType | undefined {
  const kinds = args.map((argument) => argument.type.kind);
  if (args.length < 1 || args.length > 3) return undefined;
  if (args.every(({ type }) => isNumeric(type) || type.kind === 'null')) {
    return kinds.includes('double') || kinds.includes('decimal') ? DOUBLE : BIGINT;
  }
  const isMoment = (kind: string): boolean => ['date', 'timestamp', 'timestamptz', 'varchar', 'null'].includes(kind);
  if (!kinds.slice(0, 2).every(isMoment) || !['interval', 'varchar', 'null'].includes(kinds[2])) return undefined;
  return kinds.includes('timestamptz') ? TIMESTAMPTZ : TIMESTAMP;
}

function seriesOf(name: string, type: SqlType, values: readonly Value[], settings: Settings): Series {
  const [start, stop, step = 1] = (values.length === 1 ? [0, ...values] : values) as [
    Exact,
    Exact,
    (Exact | Interval)?,
  ];
  const inclusive = name === 'generate_series';
  if ((typeof step === 'object' ? intervalLength(step) : step) === 0) {
    throw new OgiveError('data', `The step of ${name} cannot be zero.`);
  }
  if (typeof step === 'object') return moments(name, type, { start, stop, step, inclusive }, settings);
  if (type === BIGINT) return integers({ start, stop, step, inclusive });
  if (!values.every(Number.isFinite)) throw new OgiveError('data', `The arguments of ${name} must be finite.`);
  return fractions({ start: Number(start), stop: Number(stop), step: Number(step), inclusive });
}

type Bounds<Point, Step = Point> = Readonly<{ start: Point; stop: Point; step: Step; inclusive: boolean }>;

function counted(count: number, part: (first: number, length: number) => Column): Series {
  return {
    count: Math.max(0, count),
    *parts(size) {
      for (let first = 0; first < count; first += size) yield part(first, Math.min(size, count - first));
    },
  };
}

function integers({ start, stop, step, inclusive }: Bounds<Exact>): Series {
  const distance = subtract(stop, start);
  const count = Number(inclusive ? add(divideDown(distance, step), 1) : divideUp(distance, step));
  return counted(count, (first, length) => {
    const from = add(start, multiply(step, first));
    const reach = Math.abs(Number(from)) + Math.abs(Number(step)) * length;
    if (reach < 2 ** 31) return numberColumn(BIGINT, smallIntegers(Number(from), Number(step), length));
    if (reach < 2 ** 53) return numberColumn(BIGINT, doubles(Number(from), Number(step), 0, length));
    const values = Array.from({ length }, (_, row) => add(from, multiply(step, row)));
    return columnOf(BIGINT, values);
  });
}

function fractions({ start, stop, step, inclusive }: Bounds<number>): Series {
  const steps = (stop - start) / step;
  const count = inclusive ? Math.floor(steps + ROUNDING_SLACK) + 1 : Math.ceil(steps - ROUNDING_SLACK);
  return counted(count, (first, length) => numberColumn(DOUBLE, doubles(start, step, first, length)));
}

function smallIntegers(start: number, step: number, length: number): Int32Array {
  const values = new Int32Array(length);
  for (let row = 0, value = start | 0; row < length; row++, value = (value + step) | 0) values[row] = value;
  return values;
}

function doubles(start: number, step: number, first: number, length: number): Float64Array {
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = start + (first + row) * step;
  return values;
}

/** As in DuckDB, each value is the one before plus the step, so 31 January leads to 29 February and then 29 March. */
function moments(name: string, type: SqlType, bounds: Bounds<Exact, Interval>, settings: Settings): Series {
  const { start, stop, step, inclusive } = bounds;
  const direction = intervalLength(step) > 0 ? 1 : -1;
  if ([step.months, step.days, step.micros].some((amount) => amount * direction < 0)) {
    throw new OgiveError('data', `The step of ${name} cannot mix positive and negative parts.`);
  }
  if (![start, stop].every(isFiniteTimestamp)) throw new OgiveError('data', `The bounds of ${name} must be finite.`);
  const zone = type === TIMESTAMPTZ ? timeZone(settings.timezone) : UTC;
  const isWithin = (moment: Exact): boolean => (moment === stop ? inclusive : moment < stop === direction > 0);
  return {
    count: Math.max(0, Math.ceil(Number(subtract(stop, start)) / Number(intervalLength(step)))),
    *parts(size) {
      for (let next = start; isWithin(next); ) {
        const values: Exact[] = [];
        for (; values.length < size && isWithin(next); next = addInterval(next, step, zone)) values.push(next);
        yield columnOf(type, values);
      }
    },
  };
}
