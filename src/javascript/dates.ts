// Between SQL's dates and timestamps and JavaScript's Date. Its latest and earliest values stand for ±infinity.
import { INFINITE_TIMESTAMP, isFiniteDate, isFiniteTimestamp, MILLIS_PER_DAY } from '../../exec/temporal/calendar.js';
import { OgiveError } from '../../grammar/errors.js';
import { type Exact, exact } from '../../planner/values.js';

const LAST_TIME = 8.64e15;

export function dateOfDays(days: number): Date {
  return isFiniteDate(days) ? checkedDate(days * MILLIS_PER_DAY) : new Date(Math.sign(days) * LAST_TIME);
}

/** Rounds down, so that a moment stays within its second and its day. */
export function dateOfMicros(micros: Exact): Date {
  if (typeof micros === 'number') {
    const rest = micros % 1000;
    return new Date((micros - rest) / 1000 - (rest < 0 ? 1 : 0));
  }
  if (!isFiniteTimestamp(micros)) return new Date(micros > 0n ? LAST_TIME : -LAST_TIME);
  return checkedDate(Number((micros < 0n ? micros - 999n : micros) / 1000n));
}

export function microsOfTime(time: number): Exact {
  if (Math.abs(time) === LAST_TIME) return time > 0 ? INFINITE_TIMESTAMP : -INFINITE_TIMESTAMP;
  return exact(BigInt(time) * 1000n);
}

function checkedDate(time: number): Date {
  if (Math.abs(time) < LAST_TIME) return new Date(time);
  throw new OgiveError('conversion', "A date is beyond the range of a JavaScript Date. Use { temporal: 'string' }.");
}
