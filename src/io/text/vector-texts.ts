// The loops of texts.wat. The machine holds the bytes and the ranges. Each gives undefined if it has no room for the rest.
import { bytesColumn, type Column, type Ranges, rangesOf } from '../../../exec/columns/column.js';
import { VARCHAR } from '../../../planner/types.js';
import type { Machine } from './machine.js';
import code from './texts.wat';

type Loops = Readonly<
  Record<'findHomes' | 'warm' | 'readHomes' | 'listMisses' | 'measure' | 'pack', (...args: number[]) => number>
>;

/** A table with no more words than this stays in the cache. */
export const CACHED_WORDS = 1 << 15;

/** Gives the rows whose text is not in its first slot. The other rows get their codes. */
export function findAtHome(
  machine: Machine,
  bytes: Uint8Array,
  { starts, ends }: Ranges,
  table: Readonly<{ slots: Int32Array; masks: Int32Array }>,
  codes: Int32Array,
): Int32Array | undefined {
  const { slots } = table;
  const masks = machine.addressOf(table.masks);
  const keys = machine.scratch(Int32Array, 4 * starts.length);
  const fits = masks > 0 && [slots, codes, keys].every((array) => machine.holds(array));
  if (!fits || starts.length === 0) return undefined;
  const cells = [bytes.byteOffset, starts.byteOffset, ends.byteOffset, starts.length];
  const homeShift = Math.clz32(slots.length) + 3;
  const loops = machine.loops(code) as Loops;
  loops.findHomes(...cells, slots.byteOffset, homeShift, masks, keys.byteOffset, codes.byteOffset);
  if (slots.length > CACHED_WORDS) loops.warm(codes.byteOffset, codes.length);
  loops.readHomes(keys.byteOffset, codes.byteOffset, codes.length);
  return keys.subarray(0, loops.listMisses(codes.byteOffset, codes.length, keys.byteOffset));
}

/** The texts end to end, in lent arrays. */
export function packInMachine(machine: Machine, bytes: Uint8Array, { starts, ends }: Ranges): Column | undefined {
  const { measure, pack } = machine.loops(code) as Loops;
  const offsets = machine.lend(Int32Array, starts.length + 1);
  if (starts.length === 0 || !machine.holds(offsets)) return undefined;
  const size = measure(starts.byteOffset, ends.byteOffset, starts.length, offsets.byteOffset);
  const packed = machine.lend(Uint8Array, size);
  if (!machine.holds(packed)) return undefined;
  pack(bytes.byteOffset, starts.byteOffset, ends.byteOffset, starts.length, packed.byteOffset);
  return bytesColumn(VARCHAR, packed, rangesOf(offsets));
}
