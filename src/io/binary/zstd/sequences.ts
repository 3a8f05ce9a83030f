// The sequences of a block: each adds some literals, and then a copy of earlier output (RFC 8878, section 3.1.1.3.2).
import type { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { bitsFrom, DAMAGED, endOfStream, LARGEST_BLOCK } from './bits.js';
import { CodeTable, LITERAL_LENGTHS, MATCH_LENGTHS, OFFSETS, TABLE_STATES } from './code-table.js';

/** A sequence is listed as its number of literals, the length of its copy, and the distance of that. */
export const SEQUENCE_WORDS = 3;

const SHORTEST_COPY = 3;
const MOST_SEQUENCES = Math.floor(LARGEST_BLOCK / SHORTEST_COPY);

export class Sequences {
  readonly list = new Int32Array(SEQUENCE_WORDS * MOST_SEQUENCES);
  count = 0;
  readonly #words = new Int32Array(2 * 3 * TABLE_STATES);
  readonly #tables = [LITERAL_LENGTHS, OFFSETS, MATCH_LENGTHS].map(
    (alphabet, index) => new CodeTable(alphabet, this.#words, index * TABLE_STATES),
  );
  /** The last three distances, the latest first. */
  readonly #recent = new Int32Array(3);

  startFrame(): void {
    this.#recent.set([1, 4, 8]);
    for (const table of this.#tables) table.accuracy = -1;
  }

  read(block: ByteReader): void {
    this.count = readCount(block);
    expect(this.count <= MOST_SEQUENCES, DAMAGED);
    if (this.count === 0) return;
    const modes = block.byte();
    this.#tables.forEach((table, index) => table.read(block, (modes >> (6 - 2 * index)) & 3));
    let place = endOfStream(block);
    const states = this.#tables.map(({ first, accuracy }) => {
      place -= accuracy;
      return first + bitsFrom(block.view, place, accuracy);
    });
    const end = SEQUENCE_WORDS * this.count;
    expect(decodeNumbers(block.view, place, this.#words, states, this.list, end) === 8 * block.at, DAMAGED);
    resolveDistances(this.list, end, this.#recent);
  }
}

function readCount(block: ByteReader): number {
  const first = block.byte();
  if (first < 0x80) return first;
  return first < 0xff ? ((first - 0x80) << 8) + block.byte() : block.unsigned(2) + 0x7f00;
}

/**
 * Lists offsets in place of distances, and gives the place in the stream after the last sequence.
 * `bitsFrom` is spelt out, as V8 would not inline it so often. A shift uses only the low five bits of its count.
 */
function decodeNumbers(
  view: DataView,
  from: number,
  words: Int32Array,
  states: readonly number[],
  list: Int32Array,
  end: number,
): number {
  let literalAt = states[0] << 1;
  let offsetAt = states[1] << 1;
  let matchAt = states[2] << 1;
  let place = from | 0;
  let afterValues = place;
  for (let at = 0; at < end; at += 3) {
    const literal = words[literalAt];
    const offset = words[offsetAt];
    const match = words[matchAt];

    place = (place - (offset & 31)) | 0;
    let bits = view.getInt32(place >> 3, true) >>> (place & 7);
    if ((offset & 31) > 25) bits |= (view.getUint8((place >> 3) + 4) << 24) << (8 - (place & 7));
    list[at + 2] = words[offsetAt | 1] + (bits & ~(-1 << offset));
    list[at + 1] = words[matchAt | 1];
    list[at] = words[literalAt | 1];
    if (((literal | match) & 31) !== 0) {
      place = (place - (match & 31)) | 0;
      list[at + 1] += (view.getInt32(place >> 3, true) >> (place & 7)) & ~(-1 << match);
      place = (place - (literal & 31)) | 0;
      list[at] += (view.getInt32(place >> 3, true) >> (place & 7)) & ~(-1 << literal);
    }
    afterValues = place;

    place = (place - (((literal >> 8) + (match >> 8)) & 31)) | 0;
    bits = view.getInt32(place >> 3, true) >> (place & 7);
    matchAt = ((match >> 16) + (bits & ~(-1 << (match >> 8)))) << 1;
    literalAt = ((literal >> 16) + ((bits >> (match >> 8)) & ~(-1 << (literal >> 8)))) << 1;
    place = (place - ((offset >> 8) & 31)) | 0;
    offsetAt = ((offset >> 16) + ((view.getInt32(place >> 3, true) >> (place & 7)) & ~(-1 << (offset >> 8)))) << 1;
  }
  return afterValues;
}

/** Offsets up to 3 choose among the recent distances (section 3.1.1.5). */
function resolveDistances(list: Int32Array, end: number, recent: Int32Array): void {
  for (let at = 0; at < end; at += 3) {
    const offset = list[at + 2];
    const choice = list[at] === 0 ? offset : offset - 1;
    let distance = offset - 3;
    if (offset <= 3) distance = choice === 3 ? recent[0] - 1 : recent[choice];
    if (choice > 1) recent[2] = recent[1];
    if (choice > 0) recent[1] = recent[0];
    recent[0] = distance;
    list[at + 2] = distance;
  }
}
