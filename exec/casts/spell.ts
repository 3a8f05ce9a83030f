// Casts to VARCHAR that write digits straight into bytes. They spell values just as format.ts does.
import type { SqlType } from '../../planner/types.js';
import { MICROS_PER_DAY } from '../../planner/values.js';
import type { Column, NumberColumn } from '../columns/column.js';
import { BytesBuilder } from '../columns/utf8.js';
import { civilFromDays, MICROS_PER_SECOND } from '../temporal/calendar.js';
import { formatDate } from '../temporal/format.js';
import { powerOfTen } from './exact.js';
import { formatDouble } from './format.js';
import { POWERS_OF_TEN } from './parse-number.js';

export type Speller = (builder: BytesBuilder, value: number) => void;

const [SPACE, MINUS, POINT, ZERO, COLON] = [0x20, 0x2d, 0x2e, 0x30, 0x3a];

/** More than any of these spellings needs. */
const ROOM = 48;

function writeMark(builder: BytesBuilder, mark: number): void {
  builder.bytes[builder.size++] = mark;
}

/** A mark, and then a number below 100. */
function writePair(builder: BytesBuilder, mark: number, value: number): void {
  const { bytes, size } = builder;
  const tens = (value / 10) | 0;
  bytes[size] = mark;
  bytes[size + 1] = ZERO + tens;
  bytes[size + 2] = ZERO + value - tens * 10;
  builder.size += 3;
}

function writeInteger(builder: BytesBuilder, value: number): void {
  if (value < 0) writeMark(builder, MINUS);
  builder.writeDigits(Math.abs(value), 1);
}

function decimalSpeller(scale: number): Speller {
  const unit = Number(powerOfTen(scale));
  return (builder, digits) => {
    const whole = Math.floor(Math.abs(digits) / unit);
    if (digits < 0) writeMark(builder, MINUS);
    builder.writeDigits(whole, 1);
    writeMark(builder, POINT);
    builder.writeDigits(Math.abs(digits) - whole * unit, scale);
  };
}

/** No two decimals with this many digits read back as the same double. */
const DISTINCT_DIGITS = 15;

/** If the value's first 15 digits read back as it, then they are its shortest spelling, less the zeros at their end. */
function writeDouble(builder: BytesBuilder, value: number): void {
  const size = Math.abs(value);
  if (!(size >= 1e-4 && size < 1e14)) return builder.writeText(formatDouble(value));
  const whole = Math.floor(size);
  let places = DISTINCT_DIGITS;
  for (let bound = 1; bound <= whole; bound *= 10) places--;
  const unit = POWERS_OF_TEN[places];
  const digits = Math.round(size * unit);
  if (digits / unit !== size) return builder.writeText(formatDouble(value));
  if (value < 0) writeMark(builder, MINUS);
  builder.writeDigits(whole, 1);
  writeMark(builder, POINT);
  const shortest = builder.size + 1;
  builder.writeDigits(digits - whole * unit, places);
  while (builder.size > shortest && builder.bytes[builder.size - 1] === ZERO) builder.size--;
}

function writeDate(builder: BytesBuilder, days: number): void {
  const { year, month, day } = civilFromDays(days);
  if (year < 1 || year > 9999) return builder.writeText(formatDate(days));
  builder.writeDigits(year, 4);
  writePair(builder, MINUS, month);
  writePair(builder, MINUS, day);
}

function writeTimestamp(builder: BytesBuilder, micros: number): void {
  const days = Math.floor(micros / MICROS_PER_DAY);
  const time = micros - days * MICROS_PER_DAY;
  const seconds = Math.floor(time / MICROS_PER_SECOND) | 0;
  writeDate(builder, days);
  writePair(builder, SPACE, (seconds / 3600) | 0);
  writePair(builder, COLON, ((seconds / 60) | 0) % 60);
  writePair(builder, COLON, seconds % 60);
  if (time === seconds * MICROS_PER_SECOND) return;
  writeMark(builder, POINT);
  builder.writeDigits(time - seconds * MICROS_PER_SECOND, 6);
  while (builder.bytes[builder.size - 1] === ZERO) builder.size--;
}

export function spellerOf(type: SqlType): Speller | undefined {
  if (type.kind === 'decimal') {
    if (type.scale === 0) return writeInteger;
    return type.scale <= 15 && type.precision > type.scale ? decimalSpeller(type.scale) : undefined;
  }
  if (type.kind === 'integer' || type.kind === 'bigint') return writeInteger;
  if (type.kind === 'double') return writeDouble;
  if (type.kind === 'date') return writeDate;
  return type.kind === 'timestamp' ? writeTimestamp : undefined;
}

export function spellColumn({ values, validity, length }: NumberColumn, spell: Speller, type: SqlType): Column {
  const builder = new BytesBuilder(length, length * 12);
  for (let row = 0; row < length; row++) {
    builder.reserve(ROOM);
    if (validity === null || validity[row] === 1) spell(builder, values[row]);
    builder.endRow();
  }
  return builder.column(type, validity);
}
