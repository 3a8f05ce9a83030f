// Applies a write-ahead log to a database image, as a checkpoint would: https://sqlite.org/fileformat2.html#walformat
import type { Work } from '../../../exec/runtime/work.js';
import { viewOf } from '../binary/buffers.js';
import { expect } from '../binary/damage.js';

export const WAL_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

/** The last bit of the magic number says whether checksums read big-endian words. */
const MAGIC = 0x377f0682;
const FRAMES_BETWEEN_PAUSES = 256;

interface Commits {
  /** Where each frame of a committed transaction begins, oldest first. */
  readonly frames: readonly number[];
  readonly pageSize: number;
  /** The size of the database after the last commit. */
  readonly pageCount: number;
}

/** The database as of the log's last commit. `image` may be changed. */
export function* withCommits(image: Uint8Array, log: Uint8Array): Work<Uint8Array> {
  const commits = yield* findCommits(log);
  if (!commits) return image;
  const { frames, pageSize, pageCount } = commits;
  const size = pageCount * pageSize;
  // The page that holds SQLite's lock bytes is never written, so it is in neither file.
  expect(size <= image.length + log.length + pageSize, 'its -wal file does not belong to it');
  const merged = size <= image.length ? image.subarray(0, size) : new Uint8Array(size);
  if (size > image.length) merged.set(image);
  const view = viewOf(log);
  for (const frame of frames) {
    const page = view.getUint32(frame);
    const content = frame + FRAME_HEADER_BYTES;
    if (page <= pageCount) merged.set(log.subarray(content, content + pageSize), (page - 1) * pageSize);
  }
  return merged;
}

/** The log ends at the first frame that is torn, or left over from before the log was last restarted. */
function* findCommits(log: Uint8Array): Work<Commits | undefined> {
  const view = viewOf(log);
  if (log.length < WAL_HEADER_BYTES || (view.getInt32(0) & ~1) !== MAGIC) return undefined;
  const pageSize = view.getUint32(8);
  const checksum = new Checksum(view, (view.getInt32(0) & 1) === 0);
  checksum.add(0, 24);
  if (!isPageSize(pageSize) || !checksum.matches(24)) return undefined;

  const salt = view.getBigUint64(16);
  const frameSize = FRAME_HEADER_BYTES + pageSize;
  const frames: number[] = [];
  let committed = 0;
  let pageCount = 0;
  for (let frame = WAL_HEADER_BYTES; frame + frameSize <= log.length; frame += frameSize) {
    checksum.add(frame, frame + 8);
    checksum.add(frame + FRAME_HEADER_BYTES, frame + frameSize);
    if (view.getUint32(frame) === 0 || view.getBigUint64(frame + 8) !== salt || !checksum.matches(frame + 16)) break;
    frames.push(frame);
    const isCommit = view.getUint32(frame + 4) > 0;
    if (isCommit) [committed, pageCount] = [frames.length, view.getUint32(frame + 4)];
    if (frames.length % FRAMES_BETWEEN_PAUSES === 0) yield;
  }
  return committed > 0 ? { frames: frames.slice(0, committed), pageSize, pageCount } : undefined;
}

function isPageSize(size: number): boolean {
  return size >= 512 && size <= 65536 && (size & (size - 1)) === 0;
}

/** The running sum over the log's header and frames. */
class Checksum {
  #first = 0;
  #second = 0;

  constructor(
    readonly view: DataView,
    readonly isLittleEndian: boolean,
  ) {}

  add(start: number, end: number): void {
    const { view, isLittleEndian } = this;
    let first = this.#first;
    let second = this.#second;
    for (let at = start; at < end; at += 8) {
      first = (first + view.getInt32(at, isLittleEndian) + second) | 0;
      second = (second + view.getInt32(at + 4, isLittleEndian) + first) | 0;
    }
    this.#first = first;
    this.#second = second;
  }

  matches(at: number): boolean {
    return this.view.getInt32(at) === this.#first && this.view.getInt32(at + 4) === this.#second;
  }
}
