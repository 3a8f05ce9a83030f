/** The xoshiro128** generator of Blackman and Vigna, seeded through a SplitMix-style hash. */
export class Random {
  readonly #state = new Int32Array(4);

  /** Any finite number is a seed. Generators with one seed and different streams are independent. */
  constructor(seed: number, stream = 0) {
    const words = new Int32Array(Float64Array.of(seed + 0, stream).buffer);
    let mixed = 0;
    for (let round = 0; round < 8; round++) {
      mixed = scramble((mixed + words[round & 3] + 0x9e3779b9) | 0);
      this.#state[round & 3] ^= mixed;
    }
  }

  /** Uniform over the 32-bit unsigned integers. */
  word(): number {
    const state = this.#state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  /** Uniform in [0, 1), with 53 random bits. */
  next(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** A whole number in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }
}

/** A counter-based generator: uniform in [0, 1), from a hash of two whole numbers. */
export function randomAt(position: number, seed: number): number {
  const key = scramble(scramble(seed | 0) + ((seed / 2 ** 32) | 0) + 0x9e3779b9);
  const high = scramble(scramble(position ^ key) + ((position / 2 ** 32) | 0) + key);
  const low = scramble(high + position + 0x9e3779b9);
  return ((high >>> 0) * 2 ** 21 + (low >>> 11)) / 2 ** 53;
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
