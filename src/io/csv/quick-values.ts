// The loops for values in their usual spelling. Each fills in values from `from` on, and gives the first row that
// needs the full reader. They accept nothing that it would read otherwise. Bytes are literals, as imports cost a load.
import { daysFromCivil, daysInMonth } from '../../../exec/temporal/calendar.js';
import { POWERS_OF_TEN } from '../text/numbers.js';
import type { Cells } from './cells.js';

/** This many digits are always exact in a double. */
const SAFE_DIGITS = 15;

export function quickIntegers({ bytes, starts, ends }: Cells, values: Float64Array, from: number): number {
  for (let row = from; row < starts.length; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === 0x2d;
    let at = isNegative ? starts[row] + 1 : starts[row];
    if (at >= end || end - at > SAFE_DIGITS || (bytes[at] === 0x30 && end - at > 1)) return row;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 > 9) return row;
      value = value * 10 + digit;
    }
    values[row] = isNegative ? 0 - value : value;
  }
  return starts.length;
}

export function quickDoubles({ bytes, starts, ends }: Cells, values: Float64Array, from: number, mark: number): number {
  const powers = POWERS_OF_TEN;
  for (let row = from; row < starts.length; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === 0x2d;
    const first = isNegative ? starts[row] + 1 : starts[row];
    if (first >= end || end - first > SAFE_DIGITS + 1) return row;
    let value = 0;
    let point = end;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 <= 9) value = value * 10 + digit;
      else if (bytes[at] === mark && point === end) point = at;
      else return row;
    }
    if (point === end - 1 || point - first > SAFE_DIGITS || (bytes[first] === 0x30 && point - first > 1)) return row;
    if (point < end) value /= powers[end - point - 1];
    values[row] = isNegative ? -value : value;
  }
  return starts.length;
}

/** Negative if the bytes are not two digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const high = bytes[at] - 0x30;
  const low = bytes[at + 1] - 0x30;
  return high >>> 0 > 9 || low >>> 0 > 9 ? -1 : high * 10 + low;
}

/** The years whose timestamps are all safe integers. */
const FIRST_YEAR = 1700;
const YEARS = 550;
const NO_DATE = -(2 ** 30);

let monthStarts: Int32Array | undefined;

/** The first day of each month of those years, and of the month after them. */
function monthTable(): Int32Array {
  if (monthStarts) return monthStarts;
  monthStarts = new Int32Array(YEARS * 12 + 1);
  monthStarts[0] = daysFromCivil(FIRST_YEAR, 1, 1);
  for (let index = 0; index < YEARS * 12; index++) {
    monthStarts[index + 1] = monthStarts[index] + daysInMonth(FIRST_YEAR + Math.floor(index / 12), (index % 12) + 1);
  }
  return monthStarts;
}

function isoDate(bytes: Uint8Array, at: number, months: Int32Array): number {
  const century = twoDigits(bytes, at);
  const yearOfCentury = twoDigits(bytes, at + 2);
  const year = century * 100 + yearOfCentury - FIRST_YEAR;
  const month = twoDigits(bytes, at + 5) - 1;
  const day = twoDigits(bytes, at + 8) - 1;
  if ((yearOfCentury | year | month | day) < 0 || year >= YEARS || month > 11) return NO_DATE;
  const days = months[year * 12 + month] + day;
  return bytes[at + 4] === 0x2d && bytes[at + 7] === 0x2d && days < months[year * 12 + month + 1] ? days : NO_DATE;
}

export function quickDates({ bytes, starts, ends }: Cells, values: Int32Array, from: number): number {
  const months = monthTable();
  for (let row = from; row < starts.length; row++) {
    const days = ends[row] - starts[row] === 10 ? isoDate(bytes, starts[row], months) : NO_DATE;
    if (days === NO_DATE) return row;
    values[row] = days;
  }
  return starts.length;
}

export function quickTimestamps({ bytes, starts, ends }: Cells, values: Float64Array, from: number): number {
  const months = monthTable();
  for (let row = from; row < starts.length; row++) {
    const at = starts[row];
    const size = ends[row] - at;
    if (size !== 19 && (size < 21 || size > 26 || bytes[at + 19] !== 0x2e)) return row;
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
    values[row] = (days * 86_400 + hours * 3600 + minutes * 60 + seconds) * 1e6 + fraction;
  }
  return starts.length;
}
