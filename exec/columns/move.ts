import { areOffsets, type BytesColumn, type Column, type NumberArray, type Ranges, rangesOf } from './column.js';

/** Gives an equal array in other memory, or the array itself if it may stay where it is. */
export type MoveArray = <Kind extends NumberArray>(array: Kind) => Kind;

/**
 * An equal column over moved arrays. A dictionary keeps its identity, and has its entries replaced.
 * `prepare` is applied first, to the column and to each one inside it.
 */
export function moveColumn(given: Column, move: MoveArray, prepare = (column: Column): Column => column): Column {
  const column = prepare(given);
  const moveInner = (inner: Column): Column => moveColumn(inner, move, prepare);
  const common = {
    validity: column.validity && move(column.validity),
    ...(given.residue && { residue: moveInner(given.residue) }),
  };
  switch (column.form) {
    case 'numbers':
      return { ...column, ...common, values: move(column.values) };
    case 'boxed':
      return { ...column, ...common };
    case 'bytes':
      return { ...column, ...common, bytes: move(column.bytes), ...moveRanges(column, move) };
    case 'dictionary':
      column.dictionary.entries = moveInner(column.dictionary.entries) as BytesColumn;
      return { ...column, ...common, codes: move(column.codes) };
    case 'list':
      return { ...column, ...common, elements: moveInner(column.elements), ...moveRanges(column, move) };
    case 'struct':
      return { ...column, ...common, fields: column.fields.map(moveInner) };
  }
}

/** Ranges that are two views of one array of offsets stay so. */
function moveRanges({ starts, ends }: Ranges, move: MoveArray): Ranges {
  if (!areOffsets({ starts, ends })) return { starts: move(starts), ends: move(ends) };
  const offsets = new Int32Array(starts.buffer, starts.byteOffset, starts.length + 1);
  const moved = move(offsets);
  return moved === offsets ? { starts, ends } : rangesOf(moved);
}
