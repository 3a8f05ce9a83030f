// Which buffers an array of each type has in a message body, in order.
import type { ArrowType } from '../model.js';

export const FILE_MAGIC = 'ARROW1';
export const CONTINUATION = -1;

/** The numbers of Message.fbs. */
export const HEADER = { schema: 1, dictionaryBatch: 2, recordBatch: 3 } as const;
export const METADATA_V5 = 4;

export interface BufferRole {
  readonly part: 'nullBitmap' | 'values' | 'offsets';
  /** The sizes of the numbers that make up one element, for a change of byte order. */
  readonly widths: readonly number[];
}

const NULL_BITMAP: BufferRole = { part: 'nullBitmap', widths: [] };

function values(...widths: number[]): BufferRole {
  return { part: 'values', widths };
}

function offsets(large: boolean): BufferRole {
  return { part: 'offsets', widths: [large ? 8 : 4] };
}

/** The heaps of string views follow these. */
export function bufferRoles(type: ArrowType, version = METADATA_V5): BufferRole[] {
  switch (type.kind) {
    case 'null':
    case 'runEnd':
      return [];
    case 'struct':
    case 'fixedList':
      return [NULL_BITMAP];
    case 'bool':
    case 'fixedBytes':
    case 'bytesView':
      return [NULL_BITMAP, values()];
    case 'bytes':
      return [NULL_BITMAP, offsets(type.large), values()];
    case 'list':
      return [NULL_BITMAP, offsets(type.large)];
    case 'map':
      return [NULL_BITMAP, offsets(false)];
    case 'listView':
      return [NULL_BITMAP, offsets(type.large), values(type.large ? 8 : 4)];
    case 'union':
      return [...(version < METADATA_V5 ? [NULL_BITMAP] : []), values(), ...(type.dense ? [offsets(false)] : [])];
    case 'dictionary':
      return [NULL_BITMAP, values(type.index.width)];
    case 'interval':
      return [NULL_BITMAP, type.unit === 'monthDayNano' ? values(4, 4, 8) : values(4)];
    default:
      return [NULL_BITMAP, values(type.width)];
  }
}
