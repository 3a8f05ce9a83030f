// A compressed block, from its literals and sequences to output (RFC 8878, sections 3.1.1.3 and 3.1.1.4).
import { viewOf } from '../buffers.js';
import { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { DAMAGED, LARGEST_BLOCK, SLACK_BYTES } from './bits.js';
import { Literals } from './literals.js';
import { SEQUENCE_WORDS, Sequences } from './sequences.js';

/** From this length, a call to copy bytes is quicker than a loop. */
const LONG_RUN = 128;

/** Holds what the blocks of a frame hand on to each other. */
export class BlockDecoder {
  readonly #padded = new Uint8Array(LARGEST_BLOCK + 2 * SLACK_BYTES);
  readonly #literals = new Literals();
  readonly #sequences = new Sequences();
  /** The next word of the sequences, the next literal, and the next byte of output. */
  #at = 0;
  #from = 0;
  #to = 0;

  startFrame(): void {
    this.#literals.startFrame();
    this.#sequences.startFrame();
  }

  /** `output` begins where the frame does, and is filled up to `start`. Gives how far it is filled afterwards. */
  decode(stored: Uint8Array, output: Uint8Array, start: number): number {
    expect(stored.length <= LARGEST_BLOCK, DAMAGED);
    this.#padded.set(stored, SLACK_BYTES);
    const block = new ByteReader(this.#padded, SLACK_BYTES, SLACK_BYTES + stored.length);
    this.#literals.read(block);
    this.#sequences.read(block);
    this.#at = 0;
    this.#from = 0;
    this.#to = start;
    const target = viewOf(output);
    const end = SEQUENCE_WORDS * this.#sequences.count;
    while (this.#at < end) {
      this.#runCommonSequences(target, end);
      if (this.#at < end) this.#runSequence(output);
    }
    this.#copyLiterals(output, this.#literals.count - this.#from);
    return this.#to;
  }

  /** Moves whole words, writing past the end of each run, and stops at the first sequence that needs more care. */
  #runCommonSequences(target: DataView, end: number): void {
    const { list } = this.#sequences;
    const { view: source, count } = this.#literals;
    const outputEnd = (target.byteLength - 2 * LONG_RUN - SLACK_BYTES) | 0;
    const longRun = LONG_RUN | 0;
    // Nothing follows the loop: V8 compiles it in mid-run, and would bail out at code that it had not yet seen run.
    for (let at = this.#at, from = this.#from, to = this.#to; at < end && to < outputEnd; ) {
      const literals = list[at];
      const length = list[at + 1];
      const distance = list[at + 2];
      const copy = (to + literals) | 0;
      const match = (copy - distance) | 0;
      if ((literals | length) >= longRun || (match | (distance - 1) | (count - from - literals)) < 0) break;
      target.setInt32(to, source.getInt32(from, true), true);
      target.setInt32(to + 4, source.getInt32(from + 4, true), true);
      for (let done = 8; done < literals; done += 4) {
        target.setInt32(to + done, source.getInt32(from + done, true), true);
      }
      if (distance < 4) {
        for (let done = 0; done < length; done++) target.setUint8(copy + done, target.getUint8(match + done));
      } else {
        target.setInt32(copy, target.getInt32(match, true), true);
        target.setInt32(copy + 4, target.getInt32(match + 4, true), true);
        for (let done = 8; done < length; done += 4) {
          target.setInt32(copy + done, target.getInt32(match + done, true), true);
        }
      }
      this.#at = at = (at + 3) | 0;
      this.#from = from = (from + literals) | 0;
      this.#to = to = (copy + length) | 0;
    }
  }

  #runSequence(output: Uint8Array): void {
    const { list } = this.#sequences;
    this.#copyLiterals(output, list[this.#at]);
    const end = this.#to + list[this.#at + 1];
    const match = this.#to - list[this.#at + 2];
    expect(match >= 0 && match < this.#to && end <= output.length, DAMAGED);
    // A copy that overlaps its source repeats it, so what can be copied at once doubles.
    for (let to = this.#to; to < end; to += to - match) output.copyWithin(to, match, Math.min(to, match + end - to));
    this.#to = end;
    this.#at += SEQUENCE_WORDS;
  }

  #copyLiterals(output: Uint8Array, count: number): void {
    expect(this.#from + count <= this.#literals.count && this.#to + count <= output.length, DAMAGED);
    if (count > 0) output.set(this.#literals.bytes.subarray(this.#from, this.#from + count), this.#to);
    this.#from += count;
    this.#to += count;
  }
}
