// Writing timestamps by a format of % codes.
import { VARCHAR } from '../../planner/types.js';
import type { Exact } from '../../planner/values.js';
import type { BytesColumn, Column } from '../columns/column.js';
import { BytesBuilder, encodeText } from '../columns/utf8.js';
import { valueAt } from '../columns/values.js';
import type { MemoryAccount } from '../runtime/memory.js';
import {
  type CivilDate,
  civilFromDays,
  DAY_NAMES,
  dateToTimestamp,
  dayOf,
  dayOfWeek,
  dayOfYear,
  floorMod,
  isFiniteTimestamp,
  isoDayOfWeek,
  isoWeek,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  SECONDS_PER_DAY,
  timeOf,
} from './calendar.js';
import { formatInfinity, formatOffset } from './format.js';
import { type FormatToken, formatTokens } from './format-codes.js';
import { offsetOf, type TimeZone, toLocal } from './zone.js';

interface Moment {
  readonly date: CivilDate;
  readonly days: number;
  readonly seconds: number;
  readonly fraction: number;
  /** In seconds. */
  readonly offset: number;
  readonly zoneName: string;
}

type Writer = (builder: BytesBuilder, moment: Moment) => void;

export type TimestampWriter = (builder: BytesBuilder, timestamp: Exact) => void;

function hourOf({ seconds }: Moment): number {
  return Math.floor(seconds / 3600);
}

/** The days before the year's first Sunday, or Monday, are week 0. */
function weekOfYear(days: number, daysIntoWeek: number): number {
  return Math.floor((dayOfYear(days) + 6 - daysIntoWeek) / 7);
}

/** Each code's width and value. */
const NUMBERS: Readonly<Record<string, readonly [number, (moment: Moment) => number] | undefined>> = {
  Y: [4, ({ date }) => date.year],
  y: [2, ({ date }) => floorMod(date.year, 100)],
  m: [2, ({ date }) => date.month],
  d: [2, ({ date }) => date.day],
  j: [3, ({ days }) => dayOfYear(days)],
  G: [4, ({ days }) => isoWeek(days).year],
  V: [2, ({ days }) => isoWeek(days).week],
  U: [2, ({ days }) => weekOfYear(days, dayOfWeek(days))],
  W: [2, ({ days }) => weekOfYear(days, isoDayOfWeek(days) - 1)],
  u: [1, ({ days }) => isoDayOfWeek(days)],
  w: [1, ({ days }) => dayOfWeek(days)],
  H: [2, hourOf],
  I: [2, (moment) => hourOf(moment) % 12 || 12],
  M: [2, ({ seconds }) => Math.floor(seconds / 60) % 60],
  S: [2, ({ seconds }) => seconds % 60],
  g: [3, ({ fraction }) => Math.floor(fraction / 1000)],
  f: [6, ({ fraction }) => fraction],
  n: [9, ({ fraction }) => fraction * 1000],
  s: [1, ({ days, seconds, offset }) => days * SECONDS_PER_DAY + seconds - offset],
};

const WORDS: Readonly<Record<string, (moment: Moment) => string>> = {
  a: ({ days }) => DAY_NAMES[dayOfWeek(days)].slice(0, 3),
  A: ({ days }) => DAY_NAMES[dayOfWeek(days)],
  b: ({ date }) => MONTH_NAMES[date.month - 1].slice(0, 3),
  B: ({ date }) => MONTH_NAMES[date.month - 1],
  e: ({ date }) => String(date.day).padStart(2),
  p: (moment) => (hourOf(moment) < 12 ? 'AM' : 'PM'),
  z: ({ offset }) => formatOffset(offset),
  Z: ({ zoneName }) => zoneName,
};

const MOST_DIGITS = 16;

function writerOf(token: FormatToken): Writer {
  if ('literal' in token) {
    const bytes = encodeText(token.literal);
    return (builder) => builder.writeBytes(bytes, 0, bytes.length);
  }
  const numeric = NUMBERS[token.code];
  if (!numeric) return (builder, moment) => builder.writeText(WORDS[token.code](moment));
  const [paddedWidth, valueOf] = numeric;
  const width = token.isPadded ? paddedWidth : 1;
  return (builder, moment) => {
    const value = valueOf(moment);
    if (value < 0) return builder.writeText(String(value));
    builder.reserve(MOST_DIGITS);
    builder.writeDigits(value, width);
  };
}

/** With a zone it writes instants as that zone's clocks show them. */
export function timestampWriter(format: string, zone?: TimeZone): TimestampWriter {
  const writers = formatTokens(format).map(writerOf);
  return (builder, timestamp) => {
    if (!isFiniteTimestamp(timestamp)) return builder.writeText(formatInfinity(timestamp));
    const local = zone ? toLocal(timestamp, zone) : timestamp;
    const days = dayOf(local);
    const time = timeOf(local);
    const seconds = Math.floor(time / MICROS_PER_SECOND) | 0;
    const fraction = time - seconds * MICROS_PER_SECOND;
    const offset = zone ? offsetOf(timestamp, zone) : 0;
    const moment = { date: civilFromDays(days), days, seconds, fraction, offset, zoneName: zone?.name ?? '' };
    for (let index = 0; index < writers.length; index++) writers[index](builder, moment);
  };
}

/** Dates or timestamps as text. Only the rows that `validity` keeps are read. */
export function writeTimestamps(
  column: Column,
  validity: Uint8Array | null,
  writerAt: (row: number) => TimestampWriter,
  memory: MemoryAccount,
): BytesColumn {
  const builder = new BytesBuilder(column.length, column.length * 24);
  const isDate = column.type.kind === 'date';
  for (let row = 0; row < column.length; row++) {
    if (validity === null || validity[row] === 1) {
      const value = valueAt(column, row) as Exact;
      writerAt(row)(builder, isDate ? dateToTimestamp(Number(value)) : value);
      memory.check(builder.size);
    }
    builder.endRow();
  }
  return builder.column(VARCHAR, validity);
}
