// Rows may share one long text or list, so a small batch can decode to more than the JavaScript heap holds, and
// exhausting the heap ends the process. Kernels that work on single values take such a batch piece by piece.
import type { SqlType } from '../../planner/types.js';
import type { Column } from '../columns/column.js';
import { concat, coveredSize } from '../columns/concat.js';
import { columnBytes } from '../columns/size.js';
import { checkColumnBytes } from '../columns/utf8.js';
import type { MemoryAccount } from '../runtime/memory.js';

/** In characters or elements. */
export const PIECE_SIZE = 2 ** 21;

/** How many rows of these columns can be decoded at once. */
export function rowsPerPiece(columns: readonly Column[], length: number): number {
  const size = columns.reduce((sum, column) => sum + decodedSize(column), 0);
  return size <= PIECE_SIZE ? length : Math.ceil((length * PIECE_SIZE) / size);
}

/** `pieceFrom` gives as many rows as it likes, at least one, from the row `start`. */
export function joinPieces(
  type: SqlType,
  length: number,
  pieceFrom: (start: number) => Column,
  memory: MemoryAccount | undefined,
): Column {
  const pieces = [pieceFrom(0)];
  for (let start = pieces[0].length, bytes = 0; start < length; start += pieces.at(-1)!.length) {
    bytes += columnBytes(pieces.at(-1)!);
    memory?.check(bytes);
    checkColumnBytes(bytes);
    pieces.push(pieceFrom(start));
  }
  return concat(type, pieces);
}

/** A dictionary's entries are decoded once, however many rows use them. */
function decodedSize(column: Column): number {
  switch (column.form) {
    case 'bytes':
      return coveredSize(column);
    case 'list':
      return coveredSize(column) * (1 + decodedSize(column.elements) / Math.max(1, column.elements.length));
    case 'struct':
      return column.fields.reduce((sum, field) => sum + decodedSize(field), 0);
    default:
      return 0;
  }
}
