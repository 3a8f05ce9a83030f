// Keeps what readers learn about an input (its dialect and types) for as long as the input stays the same.
import type { Input } from '../format.js';

/** How many files and URLs are remembered. The one used longest ago goes first. */
const CAPACITY = 4096;

/** How much of each end of an input goes into its fingerprint. */
const FINGERPRINT_BYTES = 1 << 18;

interface Entry {
  readonly version: string;
  /** Present while the version alone cannot be trusted. */
  readonly fingerprint: number | undefined;
  readonly notes: Map<string, unknown>;
}

export interface Revision {
  readonly version: string;
  /** False if the content could still change without changing the version, as a file can within one clock tick. */
  readonly isReliable: boolean;
}

const byName = new Map<string, Entry>();
const byObject = new WeakMap<object, Entry>();

/** The input with the notes kept under `key`, or with fresh ones if it has changed since they were made. */
export async function withNotes(input: Input, key: string | object, revision: Revision): Promise<Input> {
  const { version, isReliable } = revision;
  const lookUp = (): Entry | undefined => (typeof key === 'string' ? byName.get(key) : byObject.get(key));
  const fingerprint = isReliable && lookUp()?.fingerprint === undefined ? undefined : await fingerprintOf(input);
  const known = lookUp();
  const isSame = known?.version === version && (known.fingerprint ?? fingerprint) === fingerprint;
  const notes = isSame ? known.notes : new Map<string, unknown>();
  keep(key, { version, fingerprint: isReliable ? undefined : fingerprint, notes });
  return { ...input, notes };
}

function keep(key: string | object, entry: Entry): void {
  if (typeof key !== 'string') {
    byObject.set(key, entry);
    return;
  }
  byName.delete(key);
  byName.set(key, entry);
  if (byName.size > CAPACITY) byName.delete(byName.keys().next().value!);
}

/** FNV-1a over both ends. A change between them cannot move the header, and every scan checks the types anyway. */
async function fingerprintOf(input: Input): Promise<number> {
  const tailStart = Math.max(FINGERPRINT_BYTES, input.size - FINGERPRINT_BYTES);
  const ends = [await input.read!(0, FINGERPRINT_BYTES)];
  if (tailStart < input.size) ends.push(await input.read!(tailStart, input.size));
  let hash = 0x811c9dc5 | 0;
  for (const bytes of ends) {
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  }
  return hash;
}
