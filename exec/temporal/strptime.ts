// Reading timestamps by a format of % codes. The format becomes one regular expression, with a group for each code.
import type { Exact } from '../../planner/values.js';
import {
  DAY_NAMES,
  dayOfWeek,
  daysFromCivil,
  isLeapYear,
  isoWeek,
  isoYearStart,
  isValidDate,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  SECONDS_PER_DAY,
  shiftTimestamp,
  tryTimestampOf,
} from './calendar.js';
import { type FormatToken, formatTokens } from './format-codes.js';
import { parseOffset, parseTimestamp } from './parse.js';
import { findTimeZone, type TimeZone, toInstant } from './zone.js';

/** What the text says. The defaults are those of C's strptime: midnight on 1 January 1900. */
class Fields {
  year = 1900;
  month = 1;
  day: number | undefined;
  dayOfYear: number | undefined;
  isoYear: number | undefined;
  isoWeek: number | undefined;
  sundayWeek: number | undefined;
  mondayWeek: number | undefined;
  /** From 0 for Sunday, which may also be 7. */
  weekday: number | undefined;
  hour = 0;
  minute = 0;
  second = 0;
  fraction = 0;
  /** 0 for AM and 1 for PM. */
  halfOfDay: number | undefined;
  epochSeconds: number | undefined;
  offset: number | undefined;
  zone: TimeZone | undefined;
}

type NumericField = Exclude<keyof Fields, 'zone'>;

interface Code {
  readonly pattern: string;
  /** Gives false if the text is no value of this code. */
  readonly store: (fields: Fields, text: string) => boolean;
}

function code(pattern: string, field: NumericField, read: (text: string) => number | undefined): Code {
  return {
    pattern,
    store: (fields, text) => {
      const value = read(text);
      fields[field] = value ?? 0;
      return value !== undefined;
    },
  };
}

/** As many digits as there are, up to `width`: none is given back to a later code. */
function digitsPattern(width: number): string {
  return width === 1 ? '\\d' : `\\d{${width}}|\\d{1,${width - 1}}(?!\\d)`;
}

function number(field: NumericField, width: number, least: number, most: number): Code {
  return code(digitsPattern(width), field, (text) => {
    const value = Number(text);
    return value >= least && value <= most ? value : undefined;
  });
}

function word(field: NumericField, words: readonly string[], first: number, length?: number): Code {
  const spellings = words.map((spelling) => spelling.slice(0, length).toLowerCase());
  const anyCase = spellings.join('|').replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return code(anyCase, field, (text) => spellings.indexOf(text.toLowerCase()) + first);
}

function fraction(width: number): Code {
  return code(digitsPattern(width), 'fraction', (text) => Math.round(Number(text.padEnd(9, '0')) / 1000));
}

function storeZone(fields: Fields, name: string): boolean {
  fields.zone = findTimeZone(name);
  return fields.zone !== undefined;
}

const CODES: Readonly<Record<string, () => Code>> = {
  Y: () => number('year', 4, 0, 9999),
  y: () => code(digitsPattern(2), 'year', (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900)),
  m: () => number('month', 2, 1, 12),
  b: () => word('month', MONTH_NAMES, 1, 3),
  B: () => word('month', MONTH_NAMES, 1),
  d: () => number('day', 2, 1, 31),
  e: () => number('day', 2, 1, 31),
  j: () => number('dayOfYear', 3, 1, 366),
  G: () => number('isoYear', 4, 0, 9999),
  V: () => number('isoWeek', 2, 1, 53),
  U: () => number('sundayWeek', 2, 0, 53),
  W: () => number('mondayWeek', 2, 0, 53),
  u: () => number('weekday', 1, 1, 7),
  w: () => number('weekday', 1, 0, 6),
  a: () => word('weekday', DAY_NAMES, 0, 3),
  A: () => word('weekday', DAY_NAMES, 0),
  H: () => number('hour', 2, 0, 23),
  I: () => number('hour', 2, 1, 12),
  p: () => word('halfOfDay', ['am', 'pm'], 0),
  M: () => number('minute', 2, 0, 59),
  S: () => number('second', 2, 0, 59),
  g: () => fraction(3),
  f: () => fraction(6),
  n: () => fraction(9),
  s: () => code('-?\\d{1,12}(?!\\d)', 'epochSeconds', Number),
  z: () => code('Z|[-+]\\d\\d(?::?\\d\\d){0,2}', 'offset', parseOffset),
  Z: () => ({ pattern: '[\\w/+:-]{1,40}(?![\\w/+:-])', store: storeZone }),
};

/** A run of white space matches any other, whole. */
function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+(?!\\s)');
}

function dayInWeek(fields: Fields): number | undefined {
  const { year, weekday, sundayWeek, mondayWeek } = fields;
  const sinceMonday = ((weekday ?? 1) + 6) % 7;
  if (fields.isoYear !== undefined || fields.isoWeek !== undefined) {
    const isoYear = fields.isoYear ?? year;
    const days = isoYearStart(isoYear) + ((fields.isoWeek ?? 1) - 1) * 7 + sinceMonday;
    return isoWeek(days).year === isoYear ? days : undefined;
  }
  const newYear = daysFromCivil(year, 1, 1);
  const firstWeek = newYear + (((sundayWeek === undefined ? 8 : 7) - dayOfWeek(newYear)) % 7);
  const daysIntoWeek = sundayWeek === undefined ? sinceMonday : (weekday ?? 0) % 7;
  return firstWeek + ((sundayWeek ?? mondayWeek!) - 1) * 7 + daysIntoWeek;
}

function dayOfFields(fields: Fields): number | undefined {
  const { year, month, day, dayOfYear } = fields;
  if (day === undefined && dayOfYear !== undefined) {
    return dayOfYear < 366 || isLeapYear(year) ? daysFromCivil(year, 1, 1) + dayOfYear - 1 : undefined;
  }
  const week = fields.isoYear ?? fields.isoWeek ?? fields.sundayWeek ?? fields.mondayWeek;
  if (day === undefined && week !== undefined) return dayInWeek(fields);
  return isValidDate(year, month, day ?? 1) ? daysFromCivil(year, month, day ?? 1) : undefined;
}

function timestampOfFields(fields: Fields): Exact | undefined {
  const { halfOfDay, epochSeconds, offset, zone } = fields;
  if (epochSeconds !== undefined) {
    const days = Math.floor(epochSeconds / SECONDS_PER_DAY);
    return tryTimestampOf(days, (epochSeconds - days * SECONDS_PER_DAY) * MICROS_PER_SECOND + fields.fraction);
  }
  const days = dayOfFields(fields);
  if (days === undefined || (halfOfDay !== undefined && fields.hour > 12)) return undefined;
  const hour = halfOfDay === undefined ? fields.hour : (fields.hour % 12) + halfOfDay * 12;
  const seconds = (hour * 60 + fields.minute) * 60 + fields.second;
  const local = tryTimestampOf(days, seconds * MICROS_PER_SECOND + fields.fraction)!;
  if (offset !== undefined) return shiftTimestamp(local, -offset * MICROS_PER_SECOND);
  return zone ? toInstant(local, zone) : local;
}

function isCode(token: FormatToken, letters: string): boolean {
  return 'code' in token && letters.includes(token.code);
}

/** Whether the format has an offset or a zone, so that what it reads is a TIMESTAMPTZ. */
export function readsInstants(format: string): boolean {
  return formatTokens(format).some((token) => isCode(token, 'zZ'));
}

/** The reader gives microseconds since 1970, in UTC if the text has an offset or zone, or undefined on a mismatch. */
export function timestampReader(format: string): (text: string) => Exact | undefined {
  const parts = formatTokens(format.trim()).map((token) => ('code' in token ? CODES[token.code]() : token.literal));
  const codes = parts.filter((part) => typeof part === 'object');
  const source = parts.map((part) => (typeof part === 'object' ? `(${part.pattern})` : literalPattern(part)));
  const pattern = new RegExp(`^${source.join('')}$`);
  return (text) => {
    const match = pattern.exec(text.trim());
    if (!match) return /^(-?infinity|epoch)$/i.test(text.trim()) ? parseTimestamp(text) : undefined;
    const fields = new Fields();
    for (let index = 0; index < codes.length; index++) {
      if (!codes[index].store(fields, match[index + 1])) return undefined;
    }
    return timestampOfFields(fields);
  };
}
