// Dates, times and intervals as the cast to VARCHAR spells them.
import type { Exact, Interval } from '../../planner/values.js';
import { civilFromDays, dayOf, isFiniteDate, isFiniteTimestamp, MICROS_PER_SECOND, timeOf } from './calendar.js';
import { offsetOf, type TimeZone, toLocal } from './zone.js';

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

export function padNumber(value: number, width: number): string {
  return (width === 2 && TWO_DIGITS[value]) || String(value).padStart(width, '0');
}

export function formatInfinity(value: Exact): string {
  return value > 0 ? 'infinity' : '-infinity';
}

export function formatDate(days: number): string {
  if (!isFiniteDate(days)) return formatInfinity(days);
  const { year, month, day } = civilFromDays(days);
  const rest = `-${padNumber(month, 2)}-${padNumber(day, 2)}`;
  return year > 0 ? padNumber(year, 4) + rest : `${padNumber(1 - year, 4)}${rest} (BC)`;
}

/** The hours may pass 24. */
export function formatTime(micros: number): string {
  const fraction = micros % MICROS_PER_SECOND;
  const seconds = Math.round((micros - fraction) / MICROS_PER_SECOND);
  const minutes = Math.floor(seconds / 60);
  const whole = `${padNumber(Math.floor(minutes / 60), 2)}:${padNumber(minutes % 60, 2)}:${padNumber(seconds % 60, 2)}`;
  return fraction === 0 ? whole : `${whole}.${padNumber(fraction, 6).replace(/0+$/, '')}`;
}

export function formatTimestamp(micros: Exact): string {
  if (!isFiniteTimestamp(micros)) return formatInfinity(micros);
  return `${formatDate(dayOf(micros))} ${formatTime(timeOf(micros))}`;
}

export function formatInstant(instant: Exact, zone: TimeZone): string {
  if (!isFiniteTimestamp(instant)) return formatInfinity(instant);
  return formatTimestamp(toLocal(instant, zone)) + formatOffset(offsetOf(instant, zone));
}

/** `+02` or `+05:30`, with seconds only if there are any. */
export function formatOffset(seconds: number): string {
  const clock = formatTime(Math.abs(seconds) * MICROS_PER_SECOND).replace(/(:00)+$/, '');
  return (seconds < 0 ? '-' : '+') + clock;
}

export function formatInterval({ months, days, micros }: Interval): string {
  const counts = { year: Math.trunc(months / 12), month: months % 12, day: days };
  const parts = Object.entries(counts)
    .filter(([, count]) => count !== 0)
    .map(([unit, count]) => `${count} ${unit}${Math.abs(count) === 1 ? '' : 's'}`);
  if (micros !== 0 || parts.length === 0) parts.push((micros < 0 ? '-' : '') + formatTime(Math.abs(micros)));
  return parts.join(' ');
}
