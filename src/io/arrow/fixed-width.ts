// Arrow's numbers, dates and times, to columns and back. Where a SQL type cannot hold all of a value, the column's
// residue keeps the rest: either the nanoseconds, or the value's original bytes.
import {
  type BoxedColumn,
  type BytesColumn,
  boxedColumn,
  bytesColumn,
  type Column,
  type NumberColumn,
  numberColumn,
  rangesOf,
} from '../../../exec/columns/column.js';
import { valuesOf } from '../../../exec/columns/values.js';
import { MILLIS_PER_DAY } from '../../../exec/temporal/calendar.js';
import { BIGINT, BLOB, INTERVAL, type SqlType } from '../../../planner/types.js';
import { type Exact, type Interval, MICROS_PER_DAY } from '../../../planner/values.js';
import { bytesOf, elementsOf, evenOffsets, leadingBytes, viewOf } from '../binary/buffers.js';
import { doublesOf, floatBytes, scaledDoubles } from '../binary/floats.js';
import {
  type ExactColumn,
  exactColumn,
  type Integers,
  integerBytes,
  microsOfNanos,
  multiplied,
  nanosOfMicros,
} from '../binary/integers.js';
import type { FixedWidthType, TimeUnit, TypeOf } from './model.js';

const MICROS_IN: Readonly<Record<TimeUnit, number>> = { second: 1e6, milli: 1000, micro: 1, nano: 0.001 };
const NANOS_IN: Readonly<Record<TimeUnit, bigint>> = { second: 10n ** 9n, milli: 10n ** 6n, micro: 1000n, nano: 1n };

/** Parquet lays out its plain values as Arrow does, so it uses this too. */
export function fixedWidthColumn(type: FixedWidthType, sqlType: SqlType, values: Omit<Integers, 'width'>): Column {
  const integers = { ...values, width: type.width };
  const { bytes, length, validity } = values;
  switch (type.kind) {
    case 'int':
      if (type.width < 4) return numberColumn(sqlType, smallIntegers(type, integers), validity);
      return exactColumn(sqlType, { ...integers, unsigned: !type.signed });
    case 'float':
      return numberColumn(sqlType, doublesOf(bytes, length, type.width), validity);
    case 'decimal': {
      const digits = exactColumn(sqlType, integers);
      return sqlType.kind === 'decimal' ? digits : keepingBytes(scaledDoubles(digits, type.scale), integers);
    }
    case 'date':
      return type.width === 4 ? exactColumn(sqlType, integers) : daysOfMillis(sqlType, integers);
    case 'time':
    case 'timestamp':
      if (type.unit === 'nano') return microsOfNanos(sqlType, integers);
      return multiplied(exactColumn(sqlType, integers), MICROS_IN[type.unit]);
    case 'duration':
      return keepingBytes(durations(type.unit, integers), integers);
    case 'interval':
      return keepingBytes(intervals(type, integers), integers);
    case 'fixedBytes':
      return rawValues(integers, validity);
  }
}

function smallIntegers({ width, signed }: TypeOf<'int'>, { bytes, length }: Integers): Int32Array {
  if (width === 1) return new Int32Array(signed ? elementsOf(Int8Array, bytes, length) : leadingBytes(bytes, length));
  return new Int32Array(signed ? elementsOf(Int16Array, bytes, length) : elementsOf(Uint16Array, bytes, length));
}

function rawValues({ bytes, length, width }: Integers, validity: Uint8Array | null): BytesColumn {
  return bytesColumn(BLOB, leadingBytes(bytes, length * width), rangesOf(evenOffsets(length, width)), validity);
}

function keepingBytes(column: Column, integers: Integers): Column {
  return { ...column, residue: rawValues(integers, null) };
}

function daysOfMillis(type: SqlType, integers: Integers): Column {
  const millis = exactColumn(BIGINT, integers).values as ArrayLike<Exact>;
  const days = new Int32Array(integers.length);
  let allWhole = true;
  for (let row = 0; row < days.length; row++) {
    days[row] = Math.floor(Number(millis[row]) / MILLIS_PER_DAY);
    allWhole &&= days[row] * MILLIS_PER_DAY === millis[row];
  }
  const column = numberColumn(type, days, integers.validity);
  return allWhole ? column : keepingBytes(column, integers);
}

function durations(unit: TimeUnit, integers: Integers): BoxedColumn {
  const counts = exactColumn(BIGINT, integers).values as ArrayLike<Exact>;
  const values = Array.from(counts, (count): Interval => {
    const quick = Math.trunc(unit === 'nano' ? Number(count) / 1000 : Number(count) * MICROS_IN[unit]) + 0;
    if (typeof count === 'number' && Number.isSafeInteger(quick)) return { months: 0, days: 0, micros: quick };
    const micros = (BigInt(count) * NANOS_IN[unit]) / 1000n;
    if (Number.isSafeInteger(Number(micros))) return { months: 0, days: 0, micros: Number(micros) };
    const day = BigInt(MICROS_PER_DAY);
    return { months: 0, days: Number(micros / day), micros: Number(micros % day) };
  });
  return boxedColumn(INTERVAL, values, integers.validity);
}

function intervals({ unit }: TypeOf<'interval'>, { bytes, length, width, validity }: Integers): BoxedColumn {
  const view = viewOf(leadingBytes(bytes, length * width));
  const values = Array.from({ length }, (_, row): Interval => {
    const at = row * width;
    const first = view.getInt32(at, true);
    if (unit === 'yearMonth') return { months: first, days: 0, micros: 0 };
    const second = view.getInt32(at + 4, true);
    if (unit === 'dayTime') return { months: 0, days: first, micros: second * 1000 };
    return { months: first, days: second, micros: Number(view.getBigInt64(at + 8, true) / 1000n) };
  });
  return boxedColumn(INTERVAL, values, validity);
}

/** The inverse of `fixedWidthColumn`. */
export function fixedWidthBytes(type: FixedWidthType, column: Column): Uint8Array {
  const { residue } = column;
  if (type.kind === 'fixedBytes') return overlay(new Uint8Array(column.length * type.width), column, type.width);
  if (residue?.form !== 'bytes') return bytesFromValues(type, column as ExactColumn);
  // Rows that came without a residue, as when several batches were joined, keep what their value gives.
  const fallback = residue.validity ? new Uint8Array(bytesFromValues(type, column as ExactColumn)) : undefined;
  return overlay(fallback ?? new Uint8Array(column.length * type.width), residue, type.width);
}

function overlay(target: Uint8Array, column: Column, width: number): Uint8Array {
  const { bytes, starts, ends, validity } = column as BytesColumn;
  for (let row = 0; row < column.length; row++) {
    if (validity?.[row] === 0 || ends[row] - starts[row] !== width) continue;
    for (let at = 0; at < width; at++) target[row * width + at] = bytes[starts[row] + at];
  }
  return target;
}

function bytesFromValues(type: Exclude<FixedWidthType, { kind: 'fixedBytes' }>, column: ExactColumn): Uint8Array {
  const { values } = column as NumberColumn;
  switch (type.kind) {
    case 'int':
      if (type.width >= 4) return integerBytes(column, type.width);
      return bytesOf(type.width === 1 ? new Uint8Array(values) : new Uint16Array(values));
    case 'float':
      return floatBytes(values as Float64Array, type.width);
    case 'decimal':
      return integerBytes(column.type.kind === 'decimal' ? column : digitsOfDoubles(column, type.scale), type.width);
    case 'date':
      return integerBytes(type.width === 4 ? column : multiplied(column, MILLIS_PER_DAY), type.width);
    case 'time':
    case 'timestamp':
      if (type.unit === 'nano') return nanosOfMicros(column);
      return integerBytes(divided(column, MICROS_IN[type.unit]), type.width);
    case 'duration':
    case 'interval':
      return intervalBytes(type, valuesOf(column) as (Interval | null)[]);
  }
}

function digitsOfDoubles(column: Column, scale: number): BoxedColumn {
  const digits = valuesOf(column).map((value) => {
    const [mantissa, exponent] = Number(value).toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    const shift = Number(exponent) + scale - fraction.length;
    const power = 10n ** BigInt(Math.abs(shift));
    return shift >= 0 ? BigInt(whole + fraction) * power : BigInt(whole + fraction) / power;
  });
  return boxedColumn(BIGINT, digits);
}

function divided(column: ExactColumn, divisor: number): ExactColumn {
  if (divisor === 1) return column;
  if (column.form === 'numbers') {
    const quotients = new Float64Array(column.values).map((value) => Math.floor(value / divisor));
    return numberColumn(BIGINT, quotients);
  }
  const quotients = column.values.map((value) => BigInt((value as Exact | null) ?? 0) / BigInt(divisor));
  return boxedColumn(BIGINT, quotients);
}

function intervalBytes(type: TypeOf<'duration' | 'interval'>, values: readonly (Interval | null)[]): Uint8Array {
  const bytes = new Uint8Array(values.length * type.width);
  const view = viewOf(bytes);
  values.forEach((value, row) => {
    if (value === null) return;
    const at = row * type.width;
    const nanos = BigInt(value.micros) * 1000n;
    if (type.kind === 'duration') {
      const total = BigInt(value.days) * BigInt(MICROS_PER_DAY) * 1000n + nanos;
      view.setBigInt64(at, total / NANOS_IN[type.unit], true);
    } else if (type.unit === 'yearMonth') {
      view.setInt32(at, value.months, true);
    } else if (type.unit === 'dayTime') {
      view.setInt32(at, value.days, true);
      view.setInt32(at + 4, value.micros / 1000, true);
    } else {
      view.setInt32(at, value.months, true);
      view.setInt32(at + 4, value.days, true);
      view.setBigInt64(at + 8, nanos, true);
    }
  });
  return bytes;
}
