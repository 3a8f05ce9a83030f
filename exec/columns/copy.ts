import type { NumberArray } from './column.js';

export function isShared(array: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer === 'function' && array.buffer instanceof SharedArrayBuffer;
}

const WORD_BYTES = 8;
const STAGE_BYTES = 1 << 14;
const LEAST_STAGED_BYTES = 1 << 10;
let stage: Uint8Array | undefined;

/**
 * As `target.set(source, offset)`, for arrays that do not overlap. V8 copies to and from shared memory a byte at a time,
 * eight times more slowly, unless both sides lie alike within their words. So other copies are shifted on the way.
 */
export function copyInto(target: NumberArray, source: NumberArray, offset: number): void {
  const { byteLength } = source;
  const isPlain =
    byteLength < LEAST_STAGED_BYTES ||
    target.constructor !== source.constructor ||
    !(isShared(target) || isShared(source));
  if (isPlain) return target.set(source, offset);
  const targetStart = target.byteOffset + offset * target.BYTES_PER_ELEMENT;
  const [sourceShift, targetShift] = [source.byteOffset % WORD_BYTES, targetStart % WORD_BYTES];
  if (sourceShift === targetShift) return target.set(source, offset);
  stage ??= new Uint8Array(STAGE_BYTES + WORD_BYTES);
  const targetBytes = new Uint8Array(target.buffer, targetStart, byteLength);
  for (let done = 0; done < byteLength; done += STAGE_BYTES) {
    const size = Math.min(STAGE_BYTES, byteLength - done);
    stage.set(new Uint8Array(source.buffer, source.byteOffset + done, size), sourceShift);
    stage.copyWithin(targetShift, sourceShift, sourceShift + size);
    targetBytes.set(stage.subarray(targetShift, targetShift + size), done);
  }
}
