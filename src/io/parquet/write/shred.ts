// A column as the levels and values of its leaves (Melnik and others, "Dremel", 2010).
import {
  type BytesColumn,
  type Column,
  dictionaryColumn,
  type ListColumn,
  type NumberColumn,
  withValidity,
} from '../../../../exec/columns/column.js';
import { rowRange, rowsWhere, take } from '../../../../exec/columns/take.js';
import { columnOf } from '../../../../exec/columns/values.js';
import { isNested, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { LIST_PATH } from './schema.js';

export interface LevelRun {
  readonly levels: Int32Array;
  readonly highest: number;
}

export interface ShreddedLeaf {
  readonly path: readonly string[];
  readonly definitions: LevelRun;
  readonly repetitions: LevelRun;
  /** One for each entry with the highest definition level. None is NULL, and an ENUM has become text. */
  readonly values: Column;
}

/** The entries on the way down to a leaf. One that has met a NULL or an empty list has ended, and has no row. */
interface Entries {
  readonly rows: Int32Array;
  readonly definitions: LevelRun;
  readonly repetitions: LevelRun;
}

const ENDED = -1;

export function shred(name: string, type: SqlType, column: Column): ShreddedLeaf[] {
  const { length, validity } = column;
  if (isNested(type)) {
    const zeros = { levels: new Int32Array(length), highest: 0 };
    return leavesOf([name], type, column, { rows: rowRange(0, length), definitions: zeros, repetitions: zeros });
  }
  const definitions = { levels: validity ? new Int32Array(validity) : new Int32Array(length).fill(1), highest: 1 };
  const values = storedValues(type, validity ? take(column, rowsWhere(validity)) : column);
  return [{ path: [name], definitions, repetitions: { levels: new Int32Array(0), highest: 0 }, values }];
}

function leavesOf(path: readonly string[], type: SqlType, column: Column, outer: Entries): ShreddedLeaf[] {
  const entries = pastNulls(outer, column.validity);
  if (type.kind === 'list' && column.form === 'list') {
    return leavesOf([...path, ...LIST_PATH], type.element, column.elements, intoLists(entries, column));
  }
  if (type.kind === 'struct' && column.form === 'struct') {
    return type.fields.flatMap((field, at) => leavesOf([...path, field.name], field.type, column.fields[at], entries));
  }
  const { rows, definitions, repetitions } = entries;
  const present = rows.filter((row) => row !== ENDED);
  return [{ path, definitions, repetitions, values: storedValues(type, take(column, present)) }];
}

function storedValues(type: SqlType, column: Column): Column {
  if (type.kind !== 'enum') return withValidity(column.type === type ? column : { ...column, type }, null);
  if (column.length === 0) return columnOf(VARCHAR, []);
  const entries = columnOf(VARCHAR, type.labels) as BytesColumn;
  return dictionaryColumn(VARCHAR, (column as NumberColumn).values as Int32Array, { entries, unique: true });
}

function pastNulls({ rows: outerRows, definitions, repetitions }: Entries, validity: Uint8Array | null): Entries {
  const rows = outerRows.slice();
  const levels = definitions.levels.slice();
  for (let at = 0; at < rows.length; at++) {
    if (rows[at] === ENDED) continue;
    if (validity !== null && validity[rows[at]] === 0) rows[at] = ENDED;
    else levels[at]++;
  }
  return { rows, definitions: { levels, highest: definitions.highest + 1 }, repetitions };
}

/** An entry for each element, and one that has ended for each list without any. */
function intoLists(outer: Entries, { starts, ends }: ListColumn): Entries {
  const sizes = outer.rows.map((row) => (row === ENDED ? 0 : ends[row] - starts[row]));
  const count = sizes.reduce((sum, size) => sum + Math.max(1, size), 0);
  const rows = new Int32Array(count).fill(ENDED);
  const definitions = { levels: new Int32Array(count), highest: outer.definitions.highest + 1 };
  const repetitions = { levels: new Int32Array(count), highest: outer.repetitions.highest + 1 };
  for (let at = 0, next = 0; at < sizes.length; next += Math.max(1, sizes[at++])) {
    for (let element = 0; element < sizes[at]; element++) {
      rows[next + element] = starts[outer.rows[at]] + element;
      definitions.levels[next + element] = definitions.highest;
      repetitions.levels[next + element] = repetitions.highest;
    }
    if (sizes[at] === 0) definitions.levels[next] = outer.definitions.levels[at];
    repetitions.levels[next] = outer.repetitions.levels[at];
  }
  return { rows, definitions, repetitions };
}
