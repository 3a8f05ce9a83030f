// Time zones. The rules come from Intl, which is slow to ask, so its answers are kept for each span of a few days.
import { OgiveError } from '../../grammar/errors.js';
import type { Exact } from '../../planner/values.js';
import { MICROS_PER_SECOND, SECONDS_PER_DAY, shiftTimestamp } from './calendar.js';

export interface TimeZone {
  /** The IANA name, in its usual spelling. */
  readonly name: string;
  /** The seconds by which local time is ahead of UTC, at a time in seconds since 1970. */
  offsetAt(seconds: number): number;
}

/** A stretch of time in which the offset is `before` until the second `change`, and `after` from then on. */
interface Span {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

/** No zone has changed its offset twice within this time. */
const SPAN_SECONDS = 5 * SECONDS_PER_DAY;
const MAX_SPANS = 100_000;
/** A JavaScript Date reaches a little further than this. */
const MAX_SECONDS = 8.6e12;

export const UTC: TimeZone = { name: 'UTC', offsetAt: () => 0 };

const zones = new Map<string, TimeZone>([['utc', UTC]]);

/** The zone with an IANA name, in any case. */
export function findTimeZone(name: string): TimeZone | undefined {
  const key = name.toLowerCase();
  let zone = zones.get(key);
  if (!zone) {
    zone = loadZone(name);
    if (zone) zones.set(key, zone);
  }
  return zone;
}

export function timeZone(name: string): TimeZone {
  const zone = findTimeZone(name);
  if (zone) return zone;
  throw new OgiveError('data', `Unknown time zone '${name}'. Use an IANA name such as 'Europe/Warsaw'.`);
}

function loadZone(name: string): TimeZone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, year: 'numeric', timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const resolved = format.resolvedOptions().timeZone;
  if (resolved === 'UTC') return UTC;
  return { name: resolved.toLowerCase() === name.toLowerCase() ? resolved : name, offsetAt: cachedOffsets(format) };
}

function cachedOffsets(format: Intl.DateTimeFormat): (seconds: number) => number {
  const spans = new Map<number, Span>();
  return (seconds) => {
    const index = Math.floor(seconds / SPAN_SECONDS) | 0;
    let span = spans.get(index);
    if (!span) {
      if (spans.size === MAX_SPANS) spans.clear();
      span = findSpan(format, index * SPAN_SECONDS);
      spans.set(index, span);
    }
    return seconds < span.change ? span.before : span.after;
  };
}

function findSpan(format: Intl.DateTimeFormat, start: number): Span {
  let [low, high] = [start, start + SPAN_SECONDS];
  const [before, after] = [askOffset(format, low), askOffset(format, high)];
  while (before !== after && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (askOffset(format, middle) === before) low = middle;
    else high = middle;
  }
  return { before, change: high, after };
}

function askOffset(format: Intl.DateTimeFormat, seconds: number): number {
  const text = format.format(Math.min(Math.max(seconds, -MAX_SECONDS), MAX_SECONDS) * 1000);
  const match = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(text);
  if (!match) return 0;
  const size = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
  return match[1] === '+' ? size : 0 - size;
}

function secondsOf(micros: Exact): number {
  return Math.floor(Number(micros) / MICROS_PER_SECOND);
}

/** The zone's offset in seconds at an instant. */
export function offsetOf(instant: Exact, zone: TimeZone): number {
  return zone.offsetAt(secondsOf(instant));
}

/** What the zone's clocks show at an instant. */
export function toLocal(instant: Exact, zone: TimeZone): Exact {
  return zone === UTC ? instant : shiftTimestamp(instant, offsetOf(instant, zone) * MICROS_PER_SECOND);
}

/** The instant at which the zone's clocks show a time: the later of two, and for a skipped time, as if not yet changed. */
export function toInstant(local: Exact, zone: TimeZone): Exact {
  if (zone === UTC) return local;
  const seconds = secondsOf(local);
  const later = zone.offsetAt(seconds + SECONDS_PER_DAY);
  const offset = zone.offsetAt(seconds - later) === later ? later : zone.offsetAt(seconds - SECONDS_PER_DAY);
  return shiftTimestamp(local, -offset * MICROS_PER_SECOND);
}
