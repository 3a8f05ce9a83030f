// Carries plain data with columns in it between two threads. Posting it as it is would copy the whole buffer
// behind every array, and would make a new dictionary for each message where the engine expects the same one.
//
// No buffer is ever transferred. Once a thread has detached one, V8 checks for that at every access to any typed array
// there, and the engine's loops take half as long again.
import type { BytesColumn, Column, Dictionary, NumberArray } from '../columns/column.js';
import { isShared } from '../columns/copy.js';
import { trimmed } from './share.js';

/** `entries` is left out when the other side has them already. The caller's ids are positive, and a worker's negative. */
type PostedDictionary = Readonly<{ id: number; unique?: boolean; entries?: BytesColumn }>;

/** Only this many of a worker's dictionaries are remembered, since a long scan may make one for every batch. */
const REMEMBERED = 64;

type Copies = Map<ArrayBufferView, ArrayBufferView>;

/** One end of the road, for one job. */
export class Courier {
  readonly #known = new WeakMap<Dictionary, { id: number; length: number }>();
  readonly #byId = new Map<number, Dictionary>();
  #count = 0;

  constructor(readonly side: 'caller' | 'worker') {}

  pack(value: unknown): unknown {
    return this.#pack(value, new Map());
  }

  unpack(parcel: unknown): unknown {
    if (!isContainer(parcel)) return parcel;
    if (!isColumn(parcel) || parcel.form !== 'dictionary') return mapMembers(parcel, (member) => this.unpack(member));
    return { ...parcel, dictionary: this.#receiveDictionary(parcel.dictionary as unknown as PostedDictionary) };
  }

  #pack(value: unknown, copies: Copies): unknown {
    if (ArrayBuffer.isView(value)) return packArray(value as NumberArray, copies);
    if (!isContainer(value)) return value;
    const pack = (member: unknown): unknown => this.#pack(member, copies);
    if (!isColumn(value)) return mapMembers(value, pack);
    if (value.form !== 'dictionary') return mapMembers(trimmed(value), pack);
    const { dictionary, ...rest } = value;
    return { ...mapMembers(rest, pack), dictionary: this.#postDictionary(dictionary, copies) };
  }

  #postDictionary(dictionary: Dictionary, copies: Copies): PostedDictionary {
    const { entries, unique } = dictionary;
    const known = this.#known.get(dictionary);
    const isRemembered = known !== undefined && (known.id > 0 || this.#count + known.id < REMEMBERED);
    if (isRemembered && known.length === entries.length) return { id: known.id };
    const id = isRemembered ? known.id : (this.side === 'caller' ? 1 : -1) * ++this.#count;
    this.#known.set(dictionary, { id, length: entries.length });
    if (id > 0) this.#byId.set(id, dictionary);
    return { id, unique, entries: this.#pack(entries, copies) as BytesColumn };
  }

  #receiveDictionary({ id, unique, entries }: PostedDictionary): Dictionary {
    const known = this.#byId.get(id);
    if (known) {
      if (entries) known.entries = entries;
      return known;
    }
    const dictionary = { entries: entries!, unique };
    this.#byId.set(id, dictionary);
    this.#known.set(dictionary, { id, length: dictionary.entries.length });
    if (id + REMEMBERED < 0) this.#byId.delete(id + REMEMBERED);
    return dictionary;
  }
}

/** Posting copies the whole buffer, so a small part of one is first copied out. */
function packArray(array: NumberArray, copies: Copies): ArrayBufferView {
  if (isShared(array) || 2 * array.byteLength >= array.buffer.byteLength) return array;
  const copy = copies.get(array) ?? array.slice();
  copies.set(array, copy);
  return copy;
}

function isContainer(value: unknown): value is object {
  return Array.isArray(value) || (typeof value === 'object' && value?.constructor === Object);
}

function isColumn(value: object): value is Column {
  return 'form' in value && 'validity' in value;
}

function mapMembers(container: object, change: (member: unknown) => unknown): object {
  if (Array.isArray(container)) return container.map((member) => change(member));
  const entries = Object.entries(container).map(([key, member]) => [key, key === 'type' ? member : change(member)]);
  return Object.fromEntries(entries);
}
