// The tables for the three numbers of a sequence (RFC 8878, sections 3.1.1.3.2.1 and 3.1.1.3.2.2).
import type { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { DAMAGED } from './bits.js';
import { buildStates, type Distribution, readDistribution } from './states.js';

interface Alphabet {
  /** The value of the first code. Each later one begins where the extra bits of the one before it end. */
  readonly least: number;
  readonly extraBits: readonly number[];
  readonly mostAccuracy: number;
  readonly predefined: Distribution;
}

function times(count: number, value: number): number[] {
  return new Array<number>(count).fill(value);
}

export const LITERAL_LENGTHS: Alphabet = {
  least: 0,
  extraBits: [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  mostAccuracy: 9,
  predefined: {
    accuracy: 6,
    shares: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
  },
};

export const MATCH_LENGTHS: Alphabet = {
  least: 3,
  extraBits: [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  mostAccuracy: 9,
  predefined: { accuracy: 6, shares: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)] },
};

/** Up to 2 GB, which no output exceeds. */
export const OFFSETS: Alphabet = {
  least: 1,
  extraBits: Array.from({ length: 31 }, (_, code) => code),
  mostAccuracy: 8,
  predefined: { accuracy: 5, shares: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)] },
};

const PREDEFINED = 0;
const ONE_CODE = 1;
const DESCRIBED = 2;

/** The most states that a table has. */
export const TABLE_STATES = 512;

/** The tables share an array, in which each has `TABLE_STATES` pairs of words from its `first` state on. */
export class CodeTable {
  /** Negative until a block of the frame has given a table. */
  accuracy = -1;
  readonly #leastValues: number[];
  readonly #states = new Int32Array(TABLE_STATES);

  /** A state's first word is as `buildStates` makes it, with the extra bits for a symbol. The second is its least value. */
  constructor(
    readonly alphabet: Alphabet,
    readonly words: Int32Array,
    readonly first: number,
  ) {
    const values = [alphabet.least];
    alphabet.extraBits.forEach((width, code) => values.push(values[code] + 2 ** width));
    this.#leastValues = values.slice(0, -1);
  }

  read(block: ByteReader, mode: number): void {
    const { predefined, mostAccuracy, extraBits } = this.alphabet;
    if (mode === PREDEFINED) this.#build(predefined);
    else if (mode === ONE_CODE) this.#build({ accuracy: 0, shares: [...times(block.byte(), 0), 1] });
    else if (mode === DESCRIBED) this.#build(readDistribution(block, mostAccuracy, extraBits.length));
    else expect(this.accuracy >= 0, DAMAGED);
  }

  #build(distribution: Distribution): void {
    const { words, first, alphabet } = this;
    expect(distribution.shares.length <= alphabet.extraBits.length, DAMAGED);
    buildStates(distribution, this.#states);
    this.accuracy = distribution.accuracy;
    for (let state = 0; state < 1 << this.accuracy; state++) {
      const entry = this.#states[state];
      const code = entry & 0xff;
      words[2 * (first + state)] = entry - code + alphabet.extraBits[code] + (first << 16);
      words[2 * (first + state) + 1] = this.#leastValues[code];
    }
  }
}
