// Columns from the levels and values of their leaves (Melnik and others, "Dremel", 2010), one node at a time.
import {
  type Column,
  dictionaryColumn,
  listColumn,
  numberColumn,
  rangesOf,
  structColumn,
  withValidity,
} from '../../../../exec/columns/column.js';
import { rowRange, take } from '../../../../exec/columns/take.js';
import { repeatValue } from '../../../../exec/columns/values.js';
import { expect } from '../../binary/damage.js';
import type { LeafEntries } from './chunk.js';
import { leavesOf, type Levels, type SchemaNode } from './schema.js';

const UNEVEN = 'its parts do not have the same number of values';

/** `leaves` has the entries of every leaf below the node, by index. */
export function assemble(node: SchemaNode, leaves: ReadonlyMap<number, LeafEntries>): Column {
  // Every leaf below a node tells the same story about it.
  const entries = leaves.get(leavesOf(node)[0].index)!;
  const validity = validityOf(node, entries);
  if (node.kind === 'leaf') return validity ? spread(entries.values, validity) : entries.values;
  if (node.kind === 'struct') {
    const fields = node.fields.map((field) => assemble(field, leaves));
    const { length } = validity ?? fields[0];
    const isEven = fields.every((field) => field.length === length);
    expect(isEven, UNEVEN);
    return structColumn(node.type, fields, length, validity);
  }
  const offsets = offsetsOf(node.levels, entries);
  const elements = assemble(node.element, leaves);
  expect(offsets.at(-1) === elements.length, UNEVEN);
  return listColumn(node.type, elements, rangesOf(offsets), validity);
}

/** A byte for each of the node's rows, or null if none is NULL. */
function validityOf({ kind, levels }: SchemaNode, { count, definitions, repetitions }: LeafEntries): Uint8Array | null {
  const { definition, presence, repetition } = levels;
  if (!definitions || definition === presence) return null;
  // The levels of a plain optional column are ones and zeros already.
  if (kind === 'leaf' && definition === 1) return definitions;
  const validity = new Uint8Array(count);
  let rows = 0;
  for (let at = 0; at < count; at++) {
    if (definitions[at] < presence || (repetitions !== null && repetitions[at] > repetition)) continue;
    validity[rows++] = (definition - 1 - definitions[at]) >>> 31;
  }
  const used = validity.subarray(0, rows);
  return used.includes(0) ? used : null;
}

function offsetsOf(levels: Levels, { count, definitions, repetitions }: LeafEntries): Int32Array {
  const { definition, presence, repetition } = levels;
  const offsets = new Int32Array(count + 1);
  let rows = 0;
  let elements = 0;
  for (let at = 0; at < count; at++) {
    const defined = definitions === null ? definition + 1 : definitions[at];
    const repeated = repetitions![at];
    if (defined >= presence && repeated <= repetition) offsets[rows++] = elements;
    if (defined > definition && repeated <= repetition + 1) elements++;
  }
  offsets[rows] = elements;
  return offsets.subarray(0, rows + 1);
}

/** Moves the values apart, to make room for the NULLs. */
function spread(values: Column, validity: Uint8Array): Column {
  if (values.length === validity.length) return withValidity(values, validity);
  if (values.length === 0) return repeatValue(values.type, null, validity.length);
  if (values.form === 'dictionary') {
    return dictionaryColumn(values.type, spreadInt32(values.codes, validity), values.dictionary, validity);
  }
  if (values.form === 'numbers' && values.values instanceof Int32Array) {
    return numberColumn(values.type, spreadInt32(values.values, validity), validity);
  }
  if (values.form === 'numbers' && values.values instanceof Float64Array) {
    return numberColumn(values.type, spreadFloat64(values.values, validity), validity);
  }
  return withValidity(take(values, spreadInt32(rowRange(0, values.length), validity)), validity);
}

// A loop for each kind of array keeps both monomorphic. A NULL gets the first value, which takes no branch.

function spreadInt32(values: Int32Array, validity: Uint8Array): Int32Array {
  const spaced = new Int32Array(validity.length);
  for (let row = 0, next = 0; row < spaced.length; row++) {
    const valid = validity[row];
    spaced[row] = values[next & (0 - valid)];
    next += valid;
  }
  return spaced;
}

function spreadFloat64(values: Float64Array, validity: Uint8Array): Float64Array {
  const spaced = new Float64Array(validity.length);
  for (let row = 0, next = 0; row < spaced.length; row++) {
    const valid = validity[row];
    spaced[row] = values[next & (0 - valid)];
    next += valid;
  }
  return spaced;
}
