// A column of lists of numbers as a matrix.
import type { CallShape } from '../../../planner/signature.js';
import type { Column, ListColumn } from '../../columns/column.js';
import { type Matrix, matrix } from '../../numeric/matrix.js';
import type { Work } from '../../runtime/work.js';
import type { FunctionContext } from '../definition.js';
import { dataError, doublesOf } from './arguments.js';

const ROWS_PER_STEP = 65_536;

/** Whether a row's list is there and holds no NULL. */
export function isComplete({ validity, elements, starts, ends }: ListColumn, row: number): boolean {
  if (validity !== null && validity[row] === 0) return false;
  if (elements.validity === null) return true;
  for (let at = starts[row]; at < ends[row]; at++) if (elements.validity[at] === 0) return false;
  return true;
}

/** Refuses a row of features that is empty, or not as long as the others of its group. */
export function checkWidth(call: CallShape, expected: number, width: number): void {
  if (width === 0) throw dataError(call, 'features is an empty list.');
  if (width === expected) return;
  throw dataError(call, `every row needs as many features, but one has ${expected} and another has ${width}.`);
}

/**
 * Skips the rows whose list holds a NULL, and gives undefined if that is all of them.
 * The matrix may share the column's memory, so it must not be changed.
 */
export function* featuresOf(call: CallShape, column: Column, context: FunctionContext): Work<Matrix | undefined> {
  const lists = column as ListColumn;
  const { starts, ends, length } = lists;
  const values = doublesOf(lists.elements);
  if (isPacked(lists)) return matrix(length, ends[0] - starts[0], values.subarray(starts[0], ends[length - 1]));
  const rows = completeRows(lists);
  if (rows.length === 0) return undefined;
  const width = ends[rows[0]] - starts[rows[0]];
  context.memory.check(rows.length * width * Float64Array.BYTES_PER_ELEMENT);
  const points = matrix(rows.length, width);
  for (let first = 0; first < rows.length; first += ROWS_PER_STEP) {
    if (first > 0) yield;
    copyRows(call, lists, rows.subarray(first, first + ROWS_PER_STEP), width, points.data.subarray(first * width));
  }
  return points;
}

/** Whether the lists are already a matrix: complete, equally long and end to end. */
function isPacked({ elements, starts, ends, length }: ListColumn): boolean {
  const width = ends[0] - starts[0];
  for (let row = 1; row < length; row++) {
    if (starts[row] !== ends[row - 1] || ends[row] - starts[row] !== width) return false;
  }
  return width > 0 && !elements.validity?.subarray(starts[0], ends[length - 1]).includes(0);
}

function completeRows(lists: ListColumn): Int32Array {
  const rows = new Int32Array(lists.length);
  let count = 0;
  for (let row = 0; row < lists.length; row++) if (isComplete(lists, row)) rows[count++] = row;
  return rows.subarray(0, count);
}

function copyRows(call: CallShape, lists: ListColumn, rows: Int32Array, width: number, into: Float64Array): void {
  const { starts, ends } = lists;
  const values = doublesOf(lists.elements);
  for (let index = 0; index < rows.length; index++) {
    const start = starts[rows[index]];
    checkWidth(call, width, ends[rows[index]] - start);
    for (let column = 0; column < width; column++) into[index * width + column] = values[start + column];
  }
}
