// The loops for dates and timestamps in their usual spellings, on the terms that quick-numbers.ts states.
import { daysFromCivil, daysInMonth } from '../../../exec/temporal/calendar.js';
import { DAY_FIRST } from '../text/moments.js';
import type { Cells } from './cells.js';

function oneDigit(bytes: Uint8Array, at: number): number {
  return (bytes[at] - 0x30) >>> 0 > 9 ? -1 : bytes[at] - 0x30;
}

/** Negative if the bytes are not two digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const high = bytes[at] - 0x30;
  const low = bytes[at + 1] - 0x30;
  return high >>> 0 > 9 || low >>> 0 > 9 ? -1 : high * 10 + low;
}

/** The years whose timestamps are all safe integers. */
export const FIRST_YEAR = 1700;
export const YEARS = 550;
const NO_DATE = -(2 ** 30);

let monthStarts: Int32Array | undefined;

/** The first day of each month of those years, and of the month after them. */
export function monthTable(): Int32Array {
  if (monthStarts) return monthStarts;
  monthStarts = new Int32Array(YEARS * 12 + 1);
  monthStarts[0] = daysFromCivil(FIRST_YEAR, 1, 1);
  for (let index = 0; index < YEARS * 12; index++) {
    monthStarts[index + 1] = monthStarts[index] + daysInMonth(FIRST_YEAR + Math.floor(index / 12), (index % 12) + 1);
  }
  return monthStarts;
}

/** Each number is negative if it was not digits. */
function daysOf(century: number, yearOfCentury: number, month: number, day: number, months: Int32Array): number {
  const year = century * 100 + yearOfCentury - FIRST_YEAR;
  if ((yearOfCentury | year | (month - 1) | (day - 1)) < 0 || year >= YEARS || month > 12) return NO_DATE;
  const days = months[year * 12 + month - 1] + day - 1;
  return days < months[year * 12 + month] ? days : NO_DATE;
}

function isoDate(bytes: Uint8Array, at: number, months: Int32Array): number {
  if (bytes[at + 4] !== 0x2d || bytes[at + 7] !== 0x2d) return NO_DATE;
  const month = twoDigits(bytes, at + 5);
  return daysOf(twoDigits(bytes, at), twoDigits(bytes, at + 2), month, twoDigits(bytes, at + 8), months);
}

/** `31.12.2021`, or `1/2/2021` in the given order. */
function yearLastDate(bytes: Uint8Array, start: number, end: number, order: number, months: Int32Array): number {
  const mark = bytes[end - 5];
  const middle = bytes[start + 1] === mark ? start + 2 : start + 3;
  if ((mark - 0x2d) >>> 0 > 2 || bytes[middle - 1] !== mark || (end - middle - 6) >>> 0 > 1) return NO_DATE;
  const first = middle === start + 2 ? oneDigit(bytes, start) : twoDigits(bytes, start);
  const second = end - middle === 6 ? oneDigit(bytes, middle) : twoDigits(bytes, middle);
  const isDayFirst = order === DAY_FIRST || mark === 0x2e;
  const century = twoDigits(bytes, end - 4);
  return daysOf(century, twoDigits(bytes, end - 2), isDayFirst ? second : first, isDayFirst ? first : second, months);
}

export function quickDates({ bytes, starts, ends }: Cells, values: Int32Array, from: number, order: number): number {
  const months = monthTable();
  for (let row = from; row < starts.length; row++) {
    const size = ends[row] - starts[row];
    let days = size === 10 ? isoDate(bytes, starts[row], months) : NO_DATE;
    if (days === NO_DATE && size >= 8) days = yearLastDate(bytes, starts[row], ends[row], order, months);
    if (days === NO_DATE) return row;
    values[row] = days;
  }
  return starts.length;
}

/** With `isUtc`, each must end in Z. */
export function quickTimestamps(
  { bytes, starts, ends }: Cells,
  values: Float64Array,
  from: number,
  isUtc: boolean,
): number {
  const months = monthTable();
  for (let row = from; row < starts.length; row++) {
    const at = starts[row];
    const size = ends[row] - at - (isUtc ? 1 : 0);
    if (size !== 19 && (size < 21 || size > 26 || bytes[at + 19] !== 0x2e)) return row;
    if (isUtc && bytes[at + size] !== 0x5a) return row;
    const days = isoDate(bytes, at, months);
    const hours = twoDigits(bytes, at + 11);
    const minutes = twoDigits(bytes, at + 14);
    const seconds = twoDigits(bytes, at + 17);
    if (days === NO_DATE || hours >>> 0 > 23 || minutes >>> 0 > 59 || seconds >>> 0 > 59) return row;
    const isParted = bytes[at + 10] === 0x20 || bytes[at + 10] === 0x54;
    if (!isParted || bytes[at + 13] !== 0x3a || bytes[at + 16] !== 0x3a) return row;
    let fraction = 0;
    for (let place = 20; size > 19 && place < 26; place++) {
      const digit = place < size ? bytes[at + place] - 0x30 : 0;
      if (digit >>> 0 > 9) return row;
      fraction = fraction * 10 + digit;
    }
    values[row] = days * 86_400e6 + (hours * 3600 + minutes * 60 + seconds) * 1e6 + fraction;
  }
  return starts.length;
}
