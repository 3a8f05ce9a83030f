// Turning columns of JavaScript values into rows.
import { specialise, WORTH_SPECIALISING } from '../../exec/runtime/specialise.js';
import { distinctKeys } from './names.js';

export type RowMaker = (columns: readonly (readonly unknown[])[], length: number) => unknown[];

export const arraysOf: RowMaker = (columns, length) => {
  const rows = new Array<unknown>(length);
  for (let row = 0; row < length; row++) {
    const values = new Array<unknown>(columns.length);
    for (let position = 0; position < values.length; position++) values[position] = columns[position][row];
    rows[row] = values;
  }
  return rows;
};

type Row = Record<string, unknown>;

/** A loop stays quick only while it sees one shape of object. Compiled copies are never freed, so they are counted. */
const MOST_SPECIALISED_LOOPS = 1000;
const specialisedShapes = new Map<string, number>();
let specialisedLoops = 0;

/** Makes plain objects with these keys. Each starts as a copy of one that owns them all, so `__proto__` is safe. */
export function objectsOf(names: readonly string[]): RowMaker {
  const keys = distinctKeys(names);
  // Of the ways to make an object without compiling its keys, only JSON.parse lays all the fields out inside it.
  const source = `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}`;
  const template = JSON.parse(source) as Row;
  return (columns, length) => {
    const shape = length < WORTH_SPECIALISING ? undefined : shapeNumber(source, keys.length);
    const rows = (shape === undefined ? copies : specialise(copies, shape))(template, length);
    keys.forEach((key, position) => {
      const fill = shape === undefined ? fillField : specialise(fillField, shape + position);
      fill(rows, key, columns[position]);
    });
    return rows;
  };
}

/** The first of a run of numbers, one for each field, that are kept for this shape. */
function shapeNumber(source: string, fieldCount: number): number | undefined {
  if (!specialisedShapes.has(source) && specialisedLoops + fieldCount < MOST_SPECIALISED_LOOPS) {
    specialisedShapes.set(source, specialisedLoops);
    specialisedLoops += fieldCount + 1;
  }
  return specialisedShapes.get(source);
}

function copies(template: Row, length: number): Row[] {
  const rows = new Array<Row>(length);
  for (let row = 0; row < length; row++) rows[row] = { ...template };
  return rows;
}

function fillField(rows: readonly Row[], key: string, values: readonly unknown[]): void {
  for (let row = 0; row < rows.length; row++) rows[row][key] = values[row];
}
