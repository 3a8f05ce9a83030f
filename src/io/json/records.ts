// Turns chunks of JSON text, cut anywhere, into batches of records on a tape.
import { host } from '#host';
import { grown } from '../../../exec/columns/grow.js';
import { COMMA, LF, SPACE } from '../text/ascii.js';
import { PADDING } from '../text/packer.js';
import type { JsonOptions } from './options.js';
import { BadJson, CLOSE_LIST, INCOMPLETE, OPEN_LIST, skipSpace, Tape } from './tape.js';

const BATCH_RECORDS = 8192;

/** What comes next. The records of a `sequence` simply follow one another, and the others are places in an array. */
type Place = 'sequence' | 'array' | 'first element' | 'element' | 'separator' | 'nothing';

export class RecordParser {
  readonly tape: Tape;
  readonly skipped = { count: 0, offset: 0 };
  #size = 0;
  #at = 0;
  /** A record that spans many chunks is tried again only when its bytes have doubled. */
  #retrySize = 0;
  #place: Place;

  constructor(
    isArray: boolean,
    readonly options: JsonOptions,
  ) {
    this.tape = new Tape(options.maxDepth, options.maxFieldSize);
    this.#place = isArray ? 'array' : 'sequence';
  }

  /** How much of the text has been parsed. */
  get offset(): number {
    return this.tape.base + this.#at;
  }

  get heldBytes(): number {
    return this.tape.bytes.length + 13 * this.tape.kinds.length;
  }

  /** The nodes of the records that this chunk completes. They last only until the next batch. */
  *push(chunk: Uint8Array): Generator<Int32Array> {
    this.#append(chunk);
    if (this.#size < this.#retrySize) return;
    yield* this.#batches(false);
    this.#retrySize = 2 * (this.#size - this.#at);
  }

  *finish(): Generator<Int32Array> {
    this.#append(Uint8Array.of(SPACE));
    yield* this.#batches(true);
    if (this.#place !== 'sequence' && this.#place !== 'nothing') throw new BadJson('syntax', this.offset - 1);
  }

  #append(chunk: Uint8Array): void {
    const { tape } = this;
    if (this.#at > 0) tape.bytes.copyWithin(0, this.#at, this.#size);
    tape.base += this.#at;
    this.#size -= this.#at;
    this.#at = 0;
    tape.bytes = grown(tape.bytes, this.#size + chunk.length + PADDING);
    tape.bytes.set(chunk, this.#size);
    this.#size += chunk.length;
  }

  *#batches(isLast: boolean): Generator<Int32Array> {
    for (let isFull = true; isFull; ) {
      const start = this.#at;
      const records = this.#parseBatch(isLast);
      if (!host.isUtf8(this.tape.bytes.subarray(start, this.#at))) throw new BadJson('encoding', this.offset);
      isFull = records.length === BATCH_RECORDS;
      if (records.length > 0) yield Int32Array.from(records);
    }
  }

  #parseBatch(isLast: boolean): number[] {
    const { tape } = this;
    const records: number[] = [];
    tape.length = 1;
    while (records.length < BATCH_RECORDS && this.#reachRecord()) {
      const node = tape.length;
      try {
        const next = tape.parse(this.#at, this.#size);
        if (next === INCOMPLETE && !isLast) break;
        if (next === INCOMPLETE) throw new BadJson('syntax', this.#at);
        records.push(node);
        this.#at = next;
        if (this.#place !== 'sequence') this.#place = 'separator';
      } catch (error) {
        tape.length = node;
        if (!this.#skipLine(error, isLast)) break;
      }
    }
    return records;
  }

  /** Moves over the punctuation between records. False if the text runs out first. */
  #reachRecord(): boolean {
    const { bytes } = this.tape;
    for (; ; this.#at++) {
      this.#at = skipSpace(bytes, this.#at, this.#size);
      if (this.#at === this.#size) return false;
      const [byte, place] = [bytes[this.#at], this.#place];
      if (place === 'sequence' || place === 'element' || (place === 'first element' && byte !== CLOSE_LIST)) {
        return true;
      }
      if (place === 'array' && byte === OPEN_LIST) this.#place = 'first element';
      else if (place === 'separator' && byte === COMMA) this.#place = 'element';
      else if (place !== 'array' && place !== 'nothing' && byte === CLOSE_LIST) this.#place = 'nothing';
      else {
        const expected = { array: '[', nothing: 'the end of the file', separator: 'a comma or ]', 'first element': '' };
        throw new BadJson('syntax', this.offset, expected[place]);
      }
    }
  }

  /** Only where each line is a record is there a place to go on from. False if the line's end has yet to come. */
  #skipLine(error: unknown, isLast: boolean): boolean {
    if (!(error instanceof BadJson)) throw error;
    error.offset += this.tape.base;
    if (!this.options.skipsErrors || this.#place !== 'sequence' || error.kind !== 'syntax') throw error;
    const lineEnd = this.tape.bytes.subarray(0, this.#size).indexOf(LF, this.#at);
    if (lineEnd < 0 && !isLast) return false;
    if (this.skipped.count++ === 0) this.skipped.offset = this.offset;
    this.#at = lineEnd < 0 ? this.#size : lineEnd;
    return true;
  }
}
