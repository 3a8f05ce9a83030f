// Arrow's types and arrays as plain data. IPC messages and the objects of apache-arrow are both turned into these,
// and made from these, so there is one conversion to columns and one back.
import { countOnes, NO_BYTES, unpackBits } from '../binary/buffers.js';

/** In the order of their numbers in Arrow's schema. */
export const TIME_UNITS = ['second', 'milli', 'micro', 'nano'] as const;
export const INTERVAL_UNITS = ['yearMonth', 'dayTime', 'monthDayNano'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];
export type Metadata = ReadonlyMap<string, string>;

type IntegerType = Readonly<{ kind: 'int'; width: number; signed: boolean }>;

export type ArrowType = Readonly<
  | { kind: 'null' }
  | { kind: 'bool' }
  | IntegerType
  | { kind: 'float'; width: number }
  | { kind: 'decimal'; width: number; precision: number; scale: number }
  | { kind: 'date'; width: number }
  | { kind: 'time'; width: number; unit: TimeUnit }
  | { kind: 'timestamp'; width: number; unit: TimeUnit; timezone?: string }
  | { kind: 'duration'; width: number; unit: TimeUnit }
  | { kind: 'interval'; width: number; unit: (typeof INTERVAL_UNITS)[number] }
  | { kind: 'fixedBytes'; width: number }
  | { kind: 'bytes'; text: boolean; large: boolean }
  | { kind: 'bytesView'; text: boolean }
  | { kind: 'list'; large: boolean; children: readonly ArrowField[] }
  | { kind: 'listView'; large: boolean; children: readonly ArrowField[] }
  | { kind: 'fixedList'; size: number; children: readonly ArrowField[] }
  | { kind: 'map'; keysSorted: boolean; children: readonly ArrowField[] }
  | { kind: 'struct'; children: readonly ArrowField[] }
  | { kind: 'union'; dense: boolean; tags: readonly number[]; children: readonly ArrowField[] }
  | { kind: 'runEnd'; children: readonly ArrowField[] }
  | { kind: 'dictionary'; id: number; index: IntegerType; values: ArrowType; ordered: boolean }
>;

export type TypeOf<Kind extends string> = Extract<ArrowType, { kind: Kind }>;

/** The types whose values each take `width` bytes. */
export type FixedWidthType = Extract<ArrowType, { width: number }>;

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: Metadata;
}

/** Each buffer begins at the array's first row, except the two bitmaps. Nothing here has been checked yet. */
export interface ArrowArray {
  readonly length: number;
  /** Where the first row is in `nullBitmap`, and in `values` for booleans. */
  readonly firstBit: number;
  /** Empty if no row is NULL. */
  readonly nullBitmap: Uint8Array;
  /** Also dictionary indices, the 16-byte views of strings, the sizes of list views and the tags of unions. */
  readonly values: Uint8Array;
  readonly offsets: Uint8Array;
  /** What string views point into. */
  readonly heaps: readonly Uint8Array[];
  readonly children: readonly ArrowArray[];
  /** A dictionary's entries, end to end. Arrays that share entries share this list. */
  readonly dictionary: readonly ArrowArray[];
}

export function arrowArray(length: number, parts: Partial<ArrowArray> = {}): ArrowArray {
  return {
    length,
    firstBit: 0,
    nullBitmap: NO_BYTES,
    values: NO_BYTES,
    offsets: NO_BYTES,
    heaps: [],
    children: [],
    dictionary: [],
    ...parts,
  };
}

export function validityOf({ nullBitmap, firstBit, length }: ArrowArray): Uint8Array | null {
  return nullBitmap.length === 0 ? null : unpackBits(nullBitmap, firstBit, length);
}

export function nullCountOf(type: ArrowType, array: ArrowArray): number {
  if (type.kind === 'null') return array.length;
  const validity = validityOf(array);
  return validity ? array.length - countOnes(validity) : 0;
}

export function childrenOf(type: ArrowType): readonly ArrowField[] {
  return 'children' in type ? type.children : [];
}

/** The type and every type inside it, innermost first. */
export function typesWithin(type: ArrowType): ArrowType[] {
  const inner = type.kind === 'dictionary' ? [type.values] : childrenOf(type).map((child) => child.type);
  return [...inner.flatMap(typesWithin), type];
}

/** A string view holds this many bytes itself. A longer string is in a heap. */
export const INLINE_VIEW_BYTES = 12;
export const VIEW_BYTES = 16;
