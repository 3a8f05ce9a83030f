// The hot loop: finds the fields of records that are just as the dialect says, four bytes at a time.
import type { Grid } from './grid.js';

/** Single bytes, or -1 for none. `escape` is the quote itself where quotes are doubled. */
export interface Punctuation {
  readonly delimiter: number;
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
}

/**
 * Adds rows until the grid is full, the block ends or a record needs a closer look, and gives the position reached.
 * The marks of the rows to come must be zero, and a record that is left unfinished may have set some.
 * The block ends with a line end, and four more bytes can be read after it.
 *
 * `(x - 0x01010101) & ~x` sets the top bit of the first zero byte of x, and with 0x0e0e0e0e that of the first byte
 * below 14, as CR and LF are (Warren, Hacker's Delight, 6.1). Bytes are literals, as imports cost a load each.
 */
export function splitPlainRecords(view: DataView, from: number, end: number, marks: Punctuation, grid: Grid): number {
  const { delimiter, quote, escape, comment } = marks;
  const { slots, starts, ends, marks: fieldMarks, capacity } = grid;
  const delimiters = Math.imul(delimiter & 0xff, 0x01010101);
  const quotes = Math.imul(quote & 0xff, 0x01010101);
  const escapes = Math.imul(escape & 0xff, 0x01010101);
  const lastColumn = slots.length - 1;
  let row = grid.rows;
  let recordStart = from;

  records: while (row < capacity && recordStart < end && view.getUint8(recordStart) !== comment) {
    let at = recordStart;
    let byte = 0;
    for (let column = 0; ; column++, at++) {
      const slot = slots[column] + row;
      let word = view.getInt32(at, true);
      if ((word & 0xff) === quote) {
        let mark = 1;
        starts[slot] = ++at;
        for (;;) {
          if (at >= end) break records;
          word = view.getInt32(at, true);
          const x = word ^ quotes;
          const y = word ^ escapes;
          const found = (((x - 0x01010101) & ~x) | ((y - 0x01010101) & ~y)) & 0x80808080;
          if (found === 0) {
            at += 4;
            continue;
          }
          at += (31 - Math.clz32(found & (0 - found))) >> 3;
          if (at >= end || view.getUint8(at) !== quote) break records;
          byte = view.getUint8(at + 1);
          if (byte !== quote) break;
          mark = 3;
          grid.hasEscapes = true;
          at += 2;
        }
        ends[slot] = at++;
        fieldMarks[slot] = mark;
      } else {
        if ((word & 0xff) === 0x20 && needsCloserLook(view, at, quote)) break records;
        starts[slot] = at;
        for (;;) {
          const x = word ^ delimiters;
          const found = (((x - 0x01010101) & ~x) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
          if (found === 0) at += 4;
          else {
            const shift = 24 - Math.clz32(found & (0 - found));
            at += shift >> 3;
            byte = (word >>> shift) & 0xff;
            if (byte === delimiter || byte === 0x0a || byte === 0x0d) break;
            at++;
          }
          word = view.getInt32(at, true);
        }
        ends[slot] = at;
      }
      if (column === lastColumn) break;
      if (byte !== delimiter) break records;
    }
    if (at - recordStart === lastColumn) break;
    if (byte === 0x0d && at + 1 < end && view.getUint8(at + 1) === 0x0a) at++;
    else if (byte !== 0x0a && (byte !== 0x0d || view.getUint8(at + 1) === 0x0d)) break;
    recordStart = at + 1;
    row++;
  }
  grid.rows = row;
  return recordStart;
}

/** Spaces may stand before a quoted field, or be all that a line holds. */
function needsCloserLook(view: DataView, start: number, quote: number): boolean {
  let at = start;
  while (view.getUint8(at) === 0x20) at++;
  return view.getUint8(at) === quote || view.getUint8(at) <= 0x0d;
}
