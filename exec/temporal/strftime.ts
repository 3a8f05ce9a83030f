// Writing timestamps by a format of % codes.
import type { Exact } from '../../planner/values.js';
import {
  type CivilDate,
  civilFromDays,
  DAY_NAMES,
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
import { formatInfinity, formatOffset, padNumber } from './format.js';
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

type Writer = (moment: Moment) => string;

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

const WORDS: Readonly<Record<string, Writer>> = {
  a: ({ days }) => DAY_NAMES[dayOfWeek(days)].slice(0, 3),
  A: ({ days }) => DAY_NAMES[dayOfWeek(days)],
  b: ({ date }) => MONTH_NAMES[date.month - 1].slice(0, 3),
  B: ({ date }) => MONTH_NAMES[date.month - 1],
  e: ({ date }) => String(date.day).padStart(2),
  p: (moment) => (hourOf(moment) < 12 ? 'AM' : 'PM'),
  z: ({ offset }) => formatOffset(offset),
  Z: ({ zoneName }) => zoneName,
};

function writerOf(token: FormatToken): Writer {
  if ('literal' in token) return () => token.literal;
  const numeric = NUMBERS[token.code];
  if (!numeric) return WORDS[token.code];
  const [width, valueOf] = numeric;
  return (moment) => {
    const value = valueOf(moment);
    return token.isPadded && value >= 0 ? padNumber(value, width) : String(value);
  };
}

/** With a zone it writes instants as that zone's clocks show them. */
export function timestampWriter(format: string, zone?: TimeZone): (timestamp: Exact) => string {
  const writers = formatTokens(format).map(writerOf);
  return (timestamp) => {
    if (!isFiniteTimestamp(timestamp)) return formatInfinity(timestamp);
    const local = zone ? toLocal(timestamp, zone) : timestamp;
    const days = dayOf(local);
    const seconds = Math.floor(timeOf(local) / MICROS_PER_SECOND);
    const fraction = timeOf(local) - seconds * MICROS_PER_SECOND;
    const offset = zone ? offsetOf(timestamp, zone) : 0;
    const moment = { date: civilFromDays(days), days, seconds, fraction, offset, zoneName: zone?.name ?? '' };
    let text = '';
    for (const write of writers) text += write(moment);
    return text;
  };
}
