import type { Unnest } from '../../planner/plan.js';
import type { ListColumn } from '../columns/column.js';
import { takeEach, takeOrNull } from '../columns/take.js';
import { among, arrange, type Operator } from './operator.js';

/** Output row i is element `positions[i]` of the lists in input row `rows[i]`. */
type Piece = Readonly<{ rows: Int32Array; positions: Int32Array }>;

export const unnest: Operator<Unnest> = async function* (plan, wanted, execution) {
  const added = plan.lists.map((list) => list.column);
  const passed = wanted.filter((column) => among([column], added).length === 0);
  const output = arrange([...passed, ...added], wanted);
  for await (const batch of execution.stream(plan.input, [...passed, ...plan.lists.map((list) => list.value)])) {
    const lists = batch.columns.slice(passed.length) as ListColumn[];
    for (const piece of piecesOf(longestLengths(lists, batch.length), execution.context.batchSize)) {
      const repeated = takeEach(batch.columns.slice(0, passed.length), piece.rows);
      const elements = lists.map((list) => takeOrNull(list.elements, elementRows(list, piece)));
      yield output([...repeated, ...elements], piece.rows.length);
    }
  }
};

function lengthAt({ starts, ends, validity }: ListColumn, row: number): number {
  return validity !== null && validity[row] === 0 ? 0 : ends[row] - starts[row];
}

function longestLengths(lists: readonly ListColumn[], length: number): Int32Array {
  const longest = new Int32Array(length);
  for (const list of lists) {
    for (let row = 0; row < length; row++) longest[row] = Math.max(longest[row], lengthAt(list, row));
  }
  return longest;
}

function* piecesOf(lengths: Int32Array, size: number): Generator<Piece> {
  let row = 0;
  let position = 0;
  for (let left = lengths.reduce((sum, length) => sum + length, 0); left > 0; left -= size) {
    const rows = new Int32Array(Math.min(size, left));
    const positions = new Int32Array(rows.length);
    fillPiece({ rows, positions }, lengths, row, position);
    row = rows[rows.length - 1];
    position = positions[rows.length - 1] + 1;
    yield { rows, positions };
  }
}

function fillPiece({ rows, positions }: Piece, lengths: Int32Array, firstRow: number, firstPosition: number): void {
  for (let index = 0, row = firstRow, position = firstPosition; index < rows.length; index++) {
    for (; position === lengths[row]; position = 0) row++;
    rows[index] = row;
    positions[index] = position++;
  }
}

function elementRows(list: ListColumn, { rows, positions }: Piece): Int32Array {
  const elements = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) {
    elements[index] = positions[index] < lengthAt(list, rows[index]) ? list.starts[rows[index]] + positions[index] : -1;
  }
  return elements;
}
