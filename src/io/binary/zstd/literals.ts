// The literals of a block, and their Huffman code (RFC 8878, sections 3.1.1.3.1 and 4.2).
import { viewOf } from '../buffers.js';
import type { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { bitsFrom, DAMAGED, endOfStream, highestBit, LARGEST_BLOCK, SLACK_BYTES } from './bits.js';
import { buildStates, readDistribution } from './states.js';

const RAW = 0;
const REPEATED = 1;
const NEW_CODE = 2;

const LONGEST_CODE = 11;
const WEIGHT_ACCURACY = 6;

/** From here up, the first byte of a code's description counts weights that are not compressed. */
const PLAIN_WEIGHTS = 128;

export class Literals {
  readonly bytes = new Uint8Array(LARGEST_BLOCK + SLACK_BYTES);
  readonly view = viewOf(this.bytes);
  count = 0;
  /** By the next 11 bits of a stream: a symbol in the high byte, and the length of its code in the low. */
  readonly #codes = new Uint16Array(1 << LONGEST_CODE);
  readonly #weightStates = new Int32Array(1 << WEIGHT_ACCURACY);
  #hasCode = false;

  startFrame(): void {
    this.#hasCode = false;
  }

  read(block: ByteReader): void {
    const first = block.byte();
    const kind = first & 3;
    const format = (first >> 2) & 3;
    if (kind === RAW || kind === REPEATED) {
      this.#setCount(format % 2 === 0 ? first >> 3 : (first >> 4) | (block.unsigned((format + 1) / 2) << 4));
      if (kind === RAW) this.bytes.set(block.take(this.count));
      else this.bytes.fill(block.byte(), 0, this.count);
      return;
    }
    const moreBytes = Math.max(2, format + 1);
    const sizes = (first >> 4) + 16 * block.unsigned(moreBytes);
    const unit = 1 << (4 * moreBytes + 2);
    this.#setCount((sizes % unit) | 0);
    const coded = block.section(Math.floor(sizes / unit) | 0);
    if (kind === NEW_CODE) fillCodes(readWeights(coded, this.#weightStates), this.#codes);
    else expect(this.#hasCode, DAMAGED);
    this.#hasCode = true;
    if (format === 0) this.#finishStream(coded, endOfStream(coded), 0, this.count);
    else this.#decodeQuarters(coded);
  }

  #setCount(count: number): void {
    expect(count <= LARGEST_BLOCK, DAMAGED);
    this.count = count;
  }

  #decodeQuarters(coded: ByteReader): void {
    const sizes = [coded.unsigned(2), coded.unsigned(2), coded.unsigned(2)];
    const streams = [...sizes.map((size) => coded.section(size)), coded.section(coded.remaining)];
    const quarter = (this.count + 3) >> 2;
    const shortest = this.count - 3 * quarter;
    expect(shortest >= 0, DAMAGED);
    const places = Int32Array.from(streams, endOfStream);
    const together = shortest & ~1;
    decodeTogether(coded.view, this.#codes, places, this.view, quarter, together);
    streams.forEach((stream, index) => {
      const start = index * quarter;
      this.#finishStream(stream, places[index], start + together, Math.min(start + quarter, this.count));
    });
  }

  #finishStream({ view, at }: ByteReader, from: number, start: number, end: number): void {
    let place = from;
    for (let to = start; to < end; to++) {
      const entry = this.#codes[bitsFrom(view, place - LONGEST_CODE, LONGEST_CODE)];
      this.bytes[to] = entry >> 8;
      place -= entry & 0xff;
    }
    expect(place === 8 * at, DAMAGED);
  }
}

/**
 * The first `count` symbols of all four streams, two from each word. One lookup waits for the one before it, so the
 * processor is kept busy only by taking turns.
 */
function decodeTogether(
  source: DataView,
  codes: Uint16Array,
  places: Int32Array,
  target: DataView,
  quarter: number,
  count: number,
): void {
  for (let to = 0; to < count; to += 2) {
    decodePair(source, codes, places, 0, target, to);
    decodePair(source, codes, places, 1, target, (to + quarter) | 0);
    decodePair(source, codes, places, 2, target, (to + 2 * quarter) | 0);
    decodePair(source, codes, places, 3, target, (to + 3 * quarter) | 0);
  }
}

/** A shift uses just the low bits of an entry, which are its length. */
function decodePair(
  source: DataView,
  codes: Uint16Array,
  places: Int32Array,
  stream: number,
  target: DataView,
  to: number,
): void {
  const place = places[stream];
  const word = source.getInt32((place >> 3) - 3, true) << (8 - (place & 7));
  const first = codes[word >>> 21];
  const second = codes[(word << first) >>> 21];
  target.setUint16(to, (first >> 8) | (second & 0xff00), true);
  places[stream] = place - ((first + second) & 0xff);
}

/** Those of all symbols but the last. */
function readWeights(reader: ByteReader, states: Int32Array): number[] {
  const header = reader.byte();
  if (header < PLAIN_WEIGHTS) return decodeWeights(reader.section(header), states);
  const length = header - PLAIN_WEIGHTS + 1;
  const pairs = reader.take((length + 1) >> 1);
  return Array.from({ length }, (_, symbol) => (symbol % 2 === 0 ? pairs[symbol >> 1] >> 4 : pairs[symbol >> 1] & 15));
}

/** Two states take turns, until one of them would read beyond the start of the stream. */
function decodeWeights(reader: ByteReader, states: Int32Array): number[] {
  const distribution = readDistribution(reader, WEIGHT_ACCURACY, LONGEST_CODE + 1);
  buildStates(distribution, states);
  const { accuracy } = distribution;
  let place = endOfStream(reader) - 2 * accuracy;
  let current = states[bitsFrom(reader.view, place + accuracy, accuracy)];
  let waiting = states[bitsFrom(reader.view, place, accuracy)];
  const weights: number[] = [];
  while (place >= 8 * reader.at) {
    expect(weights.push(current & 0xff) < 255, DAMAGED);
    const width = (current >> 8) & 0xff;
    place -= width;
    const next = states[(current >> 16) + bitsFrom(reader.view, place, width)];
    current = waiting;
    waiting = next;
  }
  weights.push(current & 0xff);
  return weights;
}

/** A symbol has 2^(weight - 1) parts of the table, and the last has what it takes to make the sum a power of two. */
function fillCodes(weights: number[], codes: Uint16Array): void {
  const known = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const longest = highestBit(known) + 1;
  const rest = (1 << longest) - known;
  expect(known > 0 && longest <= LONGEST_CODE && (rest & (rest - 1)) === 0, DAMAGED);
  weights.push(highestBit(rest) + 1);
  for (let weight = 1, next = 0; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol = 0; symbol < weights.length; symbol++) {
      if (weights[symbol] !== weight) continue;
      for (const end = next + (1 << (LONGEST_CODE - length)); next < end; next++) codes[next] = (symbol << 8) | length;
    }
  }
}
