// Turning columns of JavaScript values into rows.
import { canGenerateCode, WORTH_SPECIALISING } from '../../exec/runtime/specialise.js';
import { distinctKeys } from './names.js';

export type RowMaker = (columns: readonly ArrayLike<unknown>[], length: number) => unknown[];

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

/** Wider objects keep their fields in a table of their own, however they are made. */
const MOST_COMPILED_FIELDS = 120;

/** A loop stays quick only while it sees one shape of object, so the latest shapes keep theirs. */
const MOST_COMPILED_SHAPES = 200;
const compiled = new Map<string, RowMaker | undefined>();
let compiledCount = 0;

/** Makes plain objects with these keys. */
export function objectsOf(names: readonly string[]): RowMaker {
  const keys = distinctKeys(names);
  // Of the ways to make an object without compiling its keys, only JSON.parse lays all the fields out inside it.
  const shape = `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}`;
  const template = JSON.parse(shape) as Row;
  return (columns, length) => {
    const maker = length < WORTH_SPECIALISING ? undefined : compiledFor(shape, keys);
    return maker ? maker(columns, length) : filledCopies(template, keys, columns, length);
  };
}

/** Each object starts as a copy of one that owns all the keys, so `__proto__` is safe. */
function filledCopies(
  template: Row,
  keys: readonly string[],
  columns: readonly ArrayLike<unknown>[],
  length: number,
): Row[] {
  const rows = new Array<Row>(length);
  for (let row = 0; row < length; row++) rows[row] = { ...template };
  keys.forEach((key, position) => {
    for (let row = 0; row < length; row++) rows[row][key] = columns[position][row];
  });
  return rows;
}

function compiledFor(shape: string, keys: readonly string[]): RowMaker | undefined {
  if (!compiled.has(shape)) {
    if (compiled.size === MOST_COMPILED_SHAPES) compiled.clear();
    const canAssign = keys.length <= MOST_COMPILED_FIELDS && !keys.some((key) => key in Object.prototype);
    compiled.set(shape, canAssign && canGenerateCode() ? compile(keys) : undefined);
  }
  return compiled.get(shape);
}

/** A constructor of plain objects, which makes each in one go. The keys reach it as values, and never as source. */
function compile(keys: readonly string[]): RowMaker {
  const each = (text: (position: number) => string): string => keys.map((_, position) => text(position)).join(', ');
  const source = `'use strict'; // ${++compiledCount}
    const [${each((at) => `key${at}`)}] = keys;
    function Object(${each((at) => `value${at}`)}) { ${each((at) => `this[key${at}] = value${at}`)} }
    Object.prototype = plain;
    return ([${each((at) => `column${at}`)}], length) => {
      const rows = new Array(length);
      for (let row = 0; row < length; row++) rows[row] = new Object(${each((at) => `column${at}[row]`)});
      return rows;
    };`;
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function('keys', 'plain', source)(keys, Object.prototype) as RowMaker;
}
