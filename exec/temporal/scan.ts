// Reads ISO dates and times from bytes, as SQLite's own functions spell them:
// https://sqlite.org/lang_datefunc.html#time_values
import { daysFromCivil, isValidDate, MICROS_PER_MINUTE, MICROS_PER_SECOND } from './calendar.js';

export const DATE_LENGTH = 10;
const [SPACE, PLUS, MINUS, POINT, ZERO, COLON, LETTER_T, LETTER_Z] = Array.from(' +-.0:TZ', (c) => c.charCodeAt(0));

function digitAt(bytes: Uint8Array, at: number): number {
  const digit = bytes[at] - ZERO;
  return digit >= 0 && digit <= 9 ? digit : NaN;
}

function twoDigits(bytes: Uint8Array, at: number): number {
  return digitAt(bytes, at) * 10 + digitAt(bytes, at + 1);
}

/** The days since 1970 of text that begins `YYYY-MM-DD`, or NaN. */
export function leadingDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < DATE_LENGTH || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  return year + month + day >= 0 && isValidDate(year, month, day) ? daysFromCivil(year, month, day) : NaN;
}

/** The microseconds from that date's midnight in UTC, by the `HH:MM[:SS[.fraction]][offset]` after it, or NaN. */
export function timeAfterDate(bytes: Uint8Array, start: number, end: number, takesOffset = true): number {
  let at = start + DATE_LENGTH;
  if (at === end) return 0;
  if (end - at < 6 || (bytes[at] !== SPACE && bytes[at] !== LETTER_T)) return NaN;
  let micros = clockMinutes(bytes, at + 1) * MICROS_PER_MINUTE;
  at += 6;
  if (end - at >= 3 && bytes[at] === COLON) {
    const seconds = twoDigits(bytes, at + 1);
    micros += seconds < 60 ? seconds * MICROS_PER_SECOND : NaN;
    at += 3;
    if (at < end && bytes[at] === POINT) {
      for (let unit = MICROS_PER_SECOND / 10; ++at < end && digitAt(bytes, at) >= 0; unit = Math.floor(unit / 10)) {
        micros += digitAt(bytes, at) * unit;
      }
    }
  }
  return at === end || takesOffset ? micros - offsetMinutes(bytes, at, end) * MICROS_PER_MINUTE : NaN;
}

function clockMinutes(bytes: Uint8Array, at: number): number {
  const hours = twoDigits(bytes, at);
  const minutes = twoDigits(bytes, at + 3);
  return bytes[at + 2] === COLON && hours < 24 && minutes < 60 ? hours * 60 + minutes : NaN;
}

function offsetMinutes(bytes: Uint8Array, start: number, end: number): number {
  const at = end - start > 1 && bytes[start] === SPACE ? start + 1 : start;
  if (at === end || (at + 1 === end && bytes[at] === LETTER_Z)) return 0;
  if (bytes[at] !== PLUS && bytes[at] !== MINUS) return NaN;
  const sign = bytes[at] === PLUS ? 1 : -1;
  if (end - at === 3) return sign * twoDigits(bytes, at + 1) * 60;
  return end - at === 6 ? sign * clockMinutes(bytes, at + 1) : NaN;
}
