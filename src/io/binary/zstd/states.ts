// The decoding tables of finite state entropy (RFC 8878, section 4.1.1).
import type { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { bitsFrom, DAMAGED, highestBit } from './bits.js';

/** How many of the 2^accuracy states each symbol has. -1 stands for less than one. */
export interface Distribution {
  readonly accuracy: number;
  readonly shares: readonly number[];
}

export function readDistribution(reader: ByteReader, mostAccuracy: number, symbolCount: number): Distribution {
  const { view } = reader;
  let place = 8 * reader.at;
  const accuracy = 5 + bitsFrom(view, place, 4);
  expect(accuracy <= mostAccuracy, DAMAGED);
  place += 4;
  const shares: number[] = [];
  for (let remaining = 1 << accuracy; remaining > 0; ) {
    // Small values take one bit fewer than the largest that is still possible.
    const width = highestBit(remaining + 1);
    const shortValues = (2 << width) - remaining - 2;
    let value = bitsFrom(view, place, width);
    place += width;
    if (value >= shortValues) value += bitsFrom(view, place++, 1) * ((1 << width) - shortValues);
    shares.push(value - 1);
    remaining -= Math.abs(value - 1);
    for (let zeros = value === 1 ? 3 : 0; zeros === 3 && shares.length <= symbolCount; place += 2) {
      zeros = bitsFrom(view, place, 2);
      for (let count = 0; count < zeros; count++) shares.push(0);
    }
    expect(shares.length <= symbolCount, DAMAGED);
  }
  reader.skip(Math.ceil(place / 8) - reader.at);
  return { accuracy, shares };
}

/**
 * Fills the start of `states`. An entry has its symbol in the lowest byte, the number of bits to read in the next,
 * and above those what the bits are added to for the next state.
 */
export function buildStates({ accuracy, shares }: Distribution, states: Int32Array): void {
  const size = 1 << accuracy;
  let rareStart = size;
  shares.forEach((share, symbol) => {
    if (share < 0) states[--rareStart] = symbol;
  });
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, state = 0; symbol < shares.length; symbol++) {
    for (let placed = 0; placed < shares[symbol]; placed++) {
      states[state] = symbol;
      do state = (state + step) & (size - 1);
      while (state >= rareStart);
    }
  }
  const ranks = shares.map(Math.abs);
  for (let state = 0; state < size; state++) {
    const rank = ranks[states[state]]++;
    const width = accuracy - highestBit(rank);
    states[state] |= (width << 8) | (((rank << width) - size) << 16);
  }
}
