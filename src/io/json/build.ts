// Builds columns from the nodes of a tape.
import {
  type Column,
  listColumn,
  numberColumn,
  rangesOf,
  structColumn,
  withValidity,
} from '../../../exec/columns/column.js';
import { decodeText, encodeText } from '../../../exec/columns/utf8.js';
import { arrayFor, columnOf, repeatValue } from '../../../exec/columns/values.js';
import { shiftTimestamp, timestampOf } from '../../../exec/temporal/calendar.js';
import { type TimeZone, toInstant } from '../../../exec/temporal/zone.js';
import { type ListType, type SqlType, type StructType, VARCHAR } from '../../../planner/types.js';
import type { Exact } from '../../../planner/values.js';
import { Misfit } from '../text/misfit.js';
import { NumberShape } from '../text/numbers.js';
import { TextPacker } from '../text/packer.js';
import { moments, numbers, orderOf, type Shape, Sort, sortOfText } from './shape.js';
import { ABSENT, Kind, type Tape } from './tape.js';

/** Throws `Misfit` for a value that the type does not hold. */
export type Builder = (tape: Tape, nodes: Int32Array) => Column;

/** Gives undefined for a value that does not fit. */
type ScalarReader = (tape: Tape, node: number) => Exact | undefined;

/** The type is the shape's own, or VARCHAR. */
export function builderFor(shape: Shape, type: SqlType, zone: TimeZone): Builder {
  if (shape.sorts === 0) return buildNulls;
  if (type.kind === 'varchar') return textBuilder(shape);
  if (type.kind === 'list') return listBuilder(shape, type, zone);
  if (type.kind === 'struct') return structBuilder(shape, type, zone);
  const read = scalarReader(type, orderOf(shape), zone);
  return (tape, nodes) => buildScalars(type, read, tape, nodes);
}

/** For each wanted member, the node of its value in each of the objects. */
export function memberNodes(shape: Shape, positions: readonly number[], tape: Tape, nodes: Int32Array): Int32Array[] {
  const { kinds, nexts } = tape;
  const unwanted = new Int32Array(nodes.length);
  const found = shape.members.map(() => unwanted);
  for (const position of positions) found[position] = new Int32Array(nodes.length).fill(ABSENT);
  for (let row = 0; row < nodes.length; row++) {
    const node = nodes[row];
    if (kinds[node] !== Kind.Struct && kinds[node] !== Kind.Null) throw new Misfit();
    for (let key = node + 1, likely = 0; key < nexts[node]; key = nexts[key + 1]) {
      const member = shape.find(tape, key, likely);
      if (!member) throw new Misfit();
      found[member.position][row] = key + 1;
      likely = member.position + 1;
    }
  }
  return positions.map((position) => found[position]);
}

function validityOf({ kinds }: Tape, nodes: Int32Array): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < nodes.length; row++) {
    if (kinds[nodes[row]] !== Kind.Null) continue;
    validity ??= new Uint8Array(nodes.length).fill(1);
    validity[row] = 0;
  }
  return validity;
}

function buildNulls({ kinds }: Tape, nodes: Int32Array): Column {
  if (nodes.some((node) => kinds[node] !== Kind.Null)) throw new Misfit();
  return repeatValue(VARCHAR, null, nodes.length);
}

function textBuilder(shape: Shape): Builder {
  const packer = new TextPacker();
  // Keys would make these a struct, and a fraction a double.
  const couldWiden = shape.sorts === Sort.Struct || (shape.sorts & ~Sort.Number) === 0;
  return (tape, nodes) => {
    const starts = new Int32Array(nodes.length);
    const ends = new Int32Array(nodes.length);
    for (let row = 0; row < nodes.length; row++) {
      const node = nodes[row];
      const kind = tape.kinds[node];
      if (kind === Kind.Null) continue;
      if (couldWiden && kind === Kind.Fraction && (shape.sorts & Sort.Fraction) === 0) throw new Misfit();
      if (couldWiden && kind === Kind.Struct && shape.members.length === 0 && tape.nexts[node] > node + 1) {
        throw new Misfit();
      }
      starts[row] = tape.starts[node];
      ends[row] = kind === Kind.EscapedText ? unescapeInPlace(tape, node) : tape.ends[node];
    }
    if (nodes.length === 0) return columnOf(VARCHAR, []);
    return withValidity(packer.pack(tape.bytes, { starts, ends }), validityOf(tape, nodes));
  };
}

/** Gives the text's new end. */
function unescapeInPlace(tape: Tape, node: number): number {
  const bytes = encodeText(tape.textOf(node));
  tape.bytes.set(bytes, tape.starts[node]);
  tape.kinds[node] = Kind.Text;
  tape.ends[node] = tape.starts[node] + bytes.length;
  return tape.ends[node];
}

function listBuilder(shape: Shape, type: ListType, zone: TimeZone): Builder {
  const buildElements = builderFor(shape.element!, type.element, zone);
  return (tape, nodes) => {
    const { kinds, nexts } = tape;
    const offsets = new Int32Array(nodes.length + 1);
    const elements: number[] = [];
    for (let row = 0; row < nodes.length; row++) {
      const node = nodes[row];
      if (kinds[node] !== Kind.List && kinds[node] !== Kind.Null) throw new Misfit();
      for (let child = node + 1; child < nexts[node]; child = nexts[child]) elements.push(child);
      offsets[row + 1] = elements.length;
    }
    return listColumn(type, buildElements(tape, new Int32Array(elements)), rangesOf(offsets), validityOf(tape, nodes));
  };
}

function structBuilder(shape: Shape, type: StructType, zone: TimeZone): Builder {
  const builders = shape.members.map((member, position) => builderFor(member.shape, type.fields[position].type, zone));
  const positions = [...builders.keys()];
  return (tape, nodes) => {
    const fields = memberNodes(shape, positions, tape, nodes).map((members, position) =>
      builders[position](tape, members),
    );
    return structColumn(type, fields, nodes.length, validityOf(tape, nodes));
  };
}

function buildScalars(type: SqlType, read: ScalarReader, tape: Tape, nodes: Int32Array): Column {
  const values = arrayFor(type, nodes.length);
  for (let row = 0; row < nodes.length; row++) {
    if (tape.kinds[nodes[row]] === Kind.Null) continue;
    const value = read(tape, nodes[row]);
    if (value === undefined) throw new Misfit();
    if (typeof value === 'bigint') return buildBoxed(type, read, tape, nodes);
    values[row] = value;
  }
  return numberColumn(type, values, validityOf(tape, nodes));
}

function buildBoxed(type: SqlType, read: ScalarReader, tape: Tape, nodes: Int32Array): Column {
  const values = Array.from(nodes, (node) => {
    const value = tape.kinds[node] === Kind.Null ? null : read(tape, node);
    if (value === undefined) throw new Misfit();
    return value;
  });
  return columnOf(type, values);
}

function scalarReader({ kind }: SqlType, order: number, zone: TimeZone): ScalarReader {
  if (kind === 'boolean') return readBoolean;
  if (kind === 'bigint') return readInteger;
  if (kind === 'double') return readDouble;
  return (tape, node) => {
    const sort = tape.kinds[node] === Kind.Text ? sortOfText(tape, node) : Sort.Text;
    if (kind === 'time') return sort === Sort.Time ? moments.micros : undefined;
    if ((sort & Sort.Moment) === 0 || (moments.orders & order) === 0) return undefined;
    if (kind === 'date') return sort === Sort.Date ? moments.days(order) : undefined;
    const local = timestampOf(moments.days(order), moments.micros);
    if (kind === 'timestamp') return sort === Sort.Instant ? undefined : local;
    return sort === Sort.Instant ? shiftTimestamp(local, -1e6 * moments.offsetSeconds) : toInstant(local, zone);
  };
}

function readBoolean({ kinds }: Tape, node: number): number | undefined {
  if (kinds[node] === Kind.True) return 1;
  return kinds[node] === Kind.False ? 0 : undefined;
}

function readInteger({ bytes, kinds, starts, ends }: Tape, node: number): Exact | undefined {
  const fits = kinds[node] === Kind.Integer && numbers.scan(bytes, starts[node], ends[node]) === NumberShape.Integer;
  return fits ? numbers.integer(bytes, starts[node], ends[node]) : undefined;
}

function readDouble({ bytes, kinds, starts, ends }: Tape, node: number): number | undefined {
  if (kinds[node] !== Kind.Integer && kinds[node] !== Kind.Fraction) return undefined;
  const isPlain = numbers.scan(bytes, starts[node], ends[node]) !== NumberShape.None;
  return isPlain ? numbers.value : Number(decodeText(bytes, starts[node], ends[node]));
}
