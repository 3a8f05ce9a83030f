// Three-valued logic on BOOLEAN columns.
import { BOOLEAN, type SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { bothValid, type Column, type NumberColumn, numberColumn } from '../columns/column.js';
import { flagFound } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { KeyTable } from '../hash/key-table.js';

function bitsOf(column: Column): Uint8Array {
  return (column as NumberColumn).values as Uint8Array;
}

function inverted(mask: Uint8Array): Uint8Array {
  const result = new Uint8Array(mask.length);
  for (let row = 0; row < mask.length; row++) result[row] = mask[row] ^ 1;
  return result;
}

export function negate(column: Column): Column {
  return numberColumn(BOOLEAN, inverted(bitsOf(column)), column.validity);
}

export function nullMask({ validity, length }: Column): Column {
  return numberColumn(BOOLEAN, validity ? inverted(validity) : new Uint8Array(length));
}

/** A byte for each row: 1 where the column is true, and 0 where it is false or NULL. */
export function truthMask(column: Column): Uint8Array {
  return bothValid(bitsOf(column), column.validity)!;
}

/** True in just these rows. */
export function maskOfRows(rows: Int32Array, length: number): Column {
  const mask = new Uint8Array(length);
  for (let index = 0; index < rows.length; index++) mask[rows[index]] = 1;
  return numberColumn(BOOLEAN, mask);
}

/** AND is settled by any false operand, and OR by any true one. Otherwise a NULL operand makes it NULL. */
export function combine(operator: 'and' | 'or', operands: readonly Column[], length: number): Column {
  const flip = operator === 'and' ? 1 : 0;
  const settled = new Uint8Array(length);
  let allKnown: Uint8Array | null = null;
  for (const operand of operands) {
    const bits = bitsOf(operand);
    const { validity } = operand;
    if (validity) for (let row = 0; row < length; row++) settled[row] |= (bits[row] ^ flip) & validity[row];
    else for (let row = 0; row < length; row++) settled[row] |= bits[row] ^ flip;
    allKnown = bothValid(allKnown, validity);
  }
  const validity = allKnown && allKnown.map((known, row) => known | settled[row]);
  return numberColumn(BOOLEAN, operator === 'and' ? inverted(settled) : settled, validity);
}

/** `x IN (values)`. */
export function membershipKernel(type: SqlType, values: readonly Value[]): (column: Column) => Column {
  const members = values.filter((value) => value !== null);
  const table = new KeyTable([type]);
  table.insert([columnOf(type, members)], members.length);
  return (column) => {
    const found = flagFound(table.find([column], column.length));
    return numberColumn(BOOLEAN, found, members.length < values.length ? found : column.validity);
  };
}
