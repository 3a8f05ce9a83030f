// Rows kept as records, with their values side by side. A row taken at random then misses the cache once, where
// separate columns would each miss it. That pays when the rows are too many for the cache, and most will be taken.
import type { SqlType } from '../../planner/types.js';
import type { Work } from '../runtime/work.js';
import { type Batch, type Column, withValidity } from './column.js';
import { concatSlowly, totalLength } from './concat.js';
import { type Field, fieldFor, type Memory, validityField } from './record-fields.js';
import { take } from './take.js';

/** Positions stay small integers. */
const MOST_BYTES = 2 ** 30;

/** The records of this many rows stay in the cache, and their pages in its address table, until all fields are read. */
const RUN_ROWS = 512;

interface Member {
  readonly values: Field<Column>;
  readonly validity: Field<Uint8Array> | undefined;
}

/** Which of a table's columns fit in records, and where. */
export class RecordLayout {
  /** By column. */
  readonly members: readonly (Member | undefined)[];
  /** Where each field is in a record. */
  readonly offsets = new Map<Field<unknown>, number>();
  readonly stride: number;
  readonly bytes: number;

  constructor(
    readonly types: readonly SqlType[],
    batches: readonly Batch[],
  ) {
    this.members = types.map((_, position) => memberFor(batches.map((batch) => batch.columns[position])));
    const fields = this.members.flatMap(fieldsOf);
    fields.sort((a, b) => b.alignment - a.alignment);
    let size = 0;
    for (const field of fields) {
      this.offsets.set(field, size);
      size += field.size;
    }
    const alignment = fields[0]?.alignment ?? 1;
    this.stride = alignment * Math.ceil(size / alignment);
    this.bytes = this.stride * totalLength(batches);
  }

  /** Whether there are enough fields, and rows of this many bytes in all. */
  pays(leastBytes: number): boolean {
    return this.offsets.size >= 3 && this.bytes >= leastBytes && this.bytes <= MOST_BYTES;
  }
}

function memberFor(parts: readonly Column[]): Member | undefined {
  const values = fieldFor(parts);
  if (!values) return undefined;
  return { values, validity: parts.some((part) => part.validity) ? validityField() : undefined };
}

/** Gives the function that takes rows. */
export function* packRecords(layout: RecordLayout, batches: readonly Batch[]): Work<(rows: Int32Array) => Column[]> {
  const { types, members, stride } = layout;
  const memory = memoryOf(new ArrayBuffer(8 * Math.ceil(layout.bytes / 8)), stride);
  let start = 0;
  for (const batch of batches) {
    writeBatch(layout, memory, start, batch);
    start += batch.length * stride;
    yield;
  }
  const others: (Column | undefined)[] = [];
  for (const [position, type] of types.entries()) {
    const parts = batches.map(({ length, columns }) => ({ length, columns: [columns[position]] }));
    others.push(members[position] ? undefined : (yield* concatSlowly([type], parts)).columns[0]);
  }
  return (rows) => {
    const taken = readFields(memory, layout.offsets, rows);
    return members.map((member, position) => {
      if (!member) return take(others[position]!, rows);
      const validity = member.validity ? (taken.get(member.validity) as Uint8Array) : null;
      return withValidity(taken.get(member.values) as Column, validity);
    });
  };
}

function writeBatch({ members, offsets }: RecordLayout, memory: Memory, start: number, { columns }: Batch): void {
  members.forEach((member, position) => {
    for (const field of fieldsOf(member)) field.write(memory, start + offsets.get(field)!, columns[position]);
  });
}

function fieldsOf(member: Member | undefined): Field<unknown>[] {
  return [member?.values, member?.validity].filter((field) => field !== undefined);
}

function memoryOf(buffer: ArrayBuffer, stride: number): Memory {
  return {
    stride,
    bytes: new Uint8Array(buffer),
    words: new Int32Array(buffer),
    doubles: new Float64Array(buffer),
    view: new DataView(buffer),
  };
}

function readFields(memory: Memory, offsets: RecordLayout['offsets'], rows: Int32Array): Map<Field<unknown>, unknown> {
  const readers = Array.from(offsets, ([field, offset]) => ({ field, reader: field.reader(memory, offset, rows) }));
  for (let from = 0; from < rows.length; from += RUN_ROWS) {
    const to = Math.min(rows.length, from + RUN_ROWS);
    warmed[0] = warm(memory, rows, from, to);
    for (const { reader } of readers) reader.read(from, to);
  }
  return new Map(readers.map(({ field, reader }) => [field, reader.result()]));
}

/** Keeps the loads in `warm` from being optimised away. */
const warmed = new Int32Array(1);

/** Pulls records into the cache, with loads that do not wait for each other. */
function warm({ bytes, stride }: Memory, rows: Int32Array, from: number, to: number): number {
  let checksum = 0;
  for (let index = from; index < to; index++) {
    const start = Math.imul(rows[index], stride);
    checksum ^= bytes[start] ^ bytes[start + stride - 1];
  }
  return checksum;
}
