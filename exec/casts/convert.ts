// What a cast does to one value. The kernels in cast.ts take shortcuts, and come here for the rest.
import { isNumeric, isOnCalendar, type SqlType } from '../../planner/types.js';
import type { Exact, Value } from '../../planner/values.js';
import { roundHalfAway, roundHalfEven } from '../numeric/rounding.js';
import {
  dateToTimestamp,
  isFiniteDate,
  isFiniteTimestamp,
  timeOf,
  timestampToDate,
  tryTimestampOf,
} from '../temporal/calendar.js';
import { parseDate, parseInstant, parseInterval, parseTime, parseTimestamp } from '../temporal/parse.js';
import { timeZone, toInstant, toLocal, UTC } from '../temporal/zone.js';
import { exactOfWhole, fits, powerOfTen, rescale, scaleOf } from './exact.js';
import { formatValue } from './format.js';
import { type Member, splitList, splitStruct } from './parse-nested.js';
import { parseDouble, parseInteger, parseScaled } from './parse-number.js';

/** Takes a value that is not NULL. Gives undefined if it has no counterpart in the other type. */
export type Converter<From = never> = (value: From) => Value | undefined;

export interface CastSettings {
  readonly timezone: string;
  /** A member of a list or struct that cannot be cast becomes NULL. */
  readonly orNull: boolean;
}

/** Undefined if there is no cast between the two types. Casts between two nested types are done on columns. */
export function converter(from: SqlType, to: SqlType, settings: CastSettings): Converter | undefined {
  if (to.kind === 'varchar') return (value: Value) => formatValue(value, from, settings.timezone);
  if (from.kind === 'varchar') return textConverter(to, settings);
  if (isNumberOrBoolean(from) && isNumberOrBoolean(to)) return numberConverter(from, to);
  return isOnCalendar(from) ? calendarConverter(from, to, settings.timezone) : undefined;
}

export function isNumberOrBoolean(type: SqlType): boolean {
  return isNumeric(type) || type.kind === 'boolean';
}

function within(type: SqlType, value: Exact | undefined): Exact | undefined {
  return value !== undefined && fits(value, type) ? value : undefined;
}

function numberConverter(from: SqlType, to: SqlType): Converter<Exact | boolean> {
  const [fromScale, toScale] = [scaleOf(from), scaleOf(to)];
  if (to.kind === 'boolean') return (value) => value !== 0;
  if (to.kind === 'double') return (value) => scaledToDouble(asExact(value), fromScale);
  if (from.kind !== 'double') return (value) => within(to, rescale(asExact(value), toScale - fromScale));
  return (value) => (Number.isFinite(value) ? within(to, doubleToExact(value as number, to)) : undefined);
}

function asExact(value: Exact | boolean): Exact {
  return typeof value === 'boolean' ? Number(value) : value;
}

/** The nearest double. One division is correctly rounded while both its operands are exact. */
function scaledToDouble(digits: Exact, scale: number): number {
  if (scale === 0) return Number(digits);
  return typeof digits === 'number' && scale <= 22 ? digits / Number(powerOfTen(scale)) : Number(`${digits}e-${scale}`);
}

/** As in DuckDB, a half goes to the even integer, but away from zero in a DECIMAL. */
function doubleToExact(value: number, to: SqlType): Exact | undefined {
  if (to.kind !== 'decimal') return exactOfWhole(roundHalfEven(value));
  const scaled = roundHalfAway(value * Number(powerOfTen(to.scale)));
  if (Number.isSafeInteger(scaled)) return scaled + 0;
  // Past 2^53 the product has digits that are only rounding error.
  return Number.isInteger(value) ? rescale(exactOfWhole(value), to.scale) : parseScaled(String(value), to.scale);
}

function calendarConverter(from: SqlType, to: SqlType, timezone: string): Converter<Exact> | undefined {
  const zone = from.kind === 'timestamptz' || to.kind === 'timestamptz' ? timeZone(timezone) : UTC;
  if (from.kind === 'date') {
    if (!isOnCalendar(to)) return undefined;
    return (value) => {
      const days = value as number;
      const midnight = isFiniteDate(days) ? tryTimestampOf(days, 0) : dateToTimestamp(days);
      return midnight === undefined ? undefined : toInstant(midnight, zone);
    };
  }
  switch (to.kind) {
    case 'date':
      return (value) => timestampToDate(toLocal(value, zone));
    case 'time':
      return (value) => (isFiniteTimestamp(value) ? timeOf(toLocal(value, zone)) : undefined);
    case 'timestamp':
      return (value) => toLocal(value, zone);
    case 'timestamptz':
      return (value) => toInstant(value, zone);
    default:
      return undefined;
  }
}

const BOOLEANS = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

function textConverter(to: SqlType, settings: CastSettings): Converter<string> {
  switch (to.kind) {
    case 'null':
      return () => undefined;
    case 'varchar':
      return (text) => text;
    case 'boolean':
      return (text) => BOOLEANS.get(text.toLowerCase());
    case 'integer':
    case 'bigint':
      return (text) => within(to, parseInteger(text));
    case 'decimal':
      return (text) => within(to, parseScaled(text, to.scale));
    case 'double':
      return parseDouble;
    case 'blob':
      return parseBlob;
    case 'date':
      return parseDate;
    case 'time':
      return parseTime;
    case 'timestamp':
      return parseTimestamp;
    case 'timestamptz': {
      const zone = timeZone(settings.timezone);
      return (text) => parseInstant(text, zone);
    }
    case 'interval':
      return parseInterval;
    case 'enum': {
      const positions = new Map(to.labels.map((label, position) => [label, position]));
      return (text) => positions.get(text);
    }
    case 'list': {
      const convert = textConverter(to.element, settings);
      return (text) => convertMembers(splitList(text), () => convert, settings);
    }
    case 'struct': {
      const converters = to.fields.map((field) => textConverter(field.type, settings));
      return (text) => convertMembers(splitStruct(text, to), (position) => converters[position], settings);
    }
  }
}

function convertMembers(
  members: readonly Member[] | undefined,
  converterAt: (position: number) => Converter<string>,
  { orNull }: CastSettings,
): Value | undefined {
  const values = members?.map((member, position) => (member === null ? null : converterAt(position)(member)));
  if (!values || (!orNull && values.includes(undefined))) return undefined;
  return values.map((value) => value ?? null);
}

/** ASCII, with `\xFF` for any byte. */
function parseBlob(text: string): Uint8Array | undefined {
  if (/\P{ASCII}|\\(?!x[\dA-Fa-f]{2})/u.test(text)) return undefined;
  const latin1 = text.replace(/\\x(..)/g, (_, digits: string) => String.fromCharCode(Number.parseInt(digits, 16)));
  return Uint8Array.from(latin1, (character) => character.charCodeAt(0));
}
