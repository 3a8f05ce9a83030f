// Random tables of every type, and the way to a format's bytes and back without SQL in between.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { splitBatch } from '../../../exec/columns/take.js';
import { columnOf, valuesOf } from '../../../exec/columns/values.js';
import { builtInFunctions } from '../../../exec/functions/registry.js';
import { Random } from '../../../exec/numeric/random.js';
import { ExecutionContext } from '../../../exec/runtime/context.js';
import { MemoryPool } from '../../../exec/runtime/memory.js';
import type { ScanRequest, Source } from '../../../exec/source.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Settings } from '../../../planner/catalog.js';
import { decimalOf, type Field, listOf, type SqlType } from '../../../planner/types.js';
import { exact, type Value } from '../../../planner/values.js';
import type { FormatOptions, Input } from '../../../src/io/format.js';
import { formatNamed } from '../../../src/io/formats.js';
import { encodeResult } from '../../../src/io/write.js';

export interface Table {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly Value[])[];
}

const MEMORY_LIMIT = 1 << 26;

export function newContext() {
  const settings = { timezone: 'UTC', threads: 1, memoryLimit: MEMORY_LIMIT } as Settings;
  const memory = new MemoryPool(MEMORY_LIMIT);
  return new ExecutionContext({ settings, memory, functions: builtInFunctions, random: new Random(1), warn() {} });
}

const whole = (limit: bigint) =>
  fc.oneof(fc.integer({ min: -9, max: 9 }), fc.bigInt({ min: -limit, max: limit }).map(exact));
const natural = fc.nat(2 ** 31 - 1);

const SIMPLE_VALUES = {
  boolean: fc.boolean(),
  integer: fc.integer(),
  bigint: whole(2n ** 63n - 1n),
  double: fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, 1)),
  varchar: fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('', 'a', '\0', '\ufeff')),
  blob: fc.uint8Array(),
  date: fc.integer({ min: -1e6, max: 1e6 }),
  time: fc.integer({ min: 0, max: 86_399_999_999 }),
  timestamp: whole(2n ** 57n),
  timestamptz: whole(2n ** 57n),
  interval: fc.tuple(natural, natural, natural).map(([months, days, ms]) => ({ months, days, micros: ms * 1000 })),
};

export const simpleTypes: fc.Arbitrary<SqlType> = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...Object.keys(SIMPLE_VALUES)).map((kind) => ({ kind }) as SqlType) },
  fc.integer({ min: 2, max: 38 }).map((precision) => decimalOf(precision, 2)),
);

const fieldsOf = (types: SqlType[]) => types.map((type, position) => ({ name: `é ${position}`, type }));

function types(depth: number): fc.Arbitrary<SqlType> {
  if (depth === 0) return simpleTypes;
  const members = fc.array(types(depth - 1), { minLength: 1, maxLength: 3 });
  const structs = members.map((each): SqlType => ({ kind: 'struct', fields: fieldsOf(each) }));
  return fc.oneof({ weight: 2, arbitrary: simpleTypes }, types(depth - 1).map(listOf), structs);
}

export function presentValues(type: SqlType): fc.Arbitrary<Value> {
  if (type.kind === 'decimal') return whole(10n ** BigInt(type.precision) - 1n);
  if (type.kind === 'list') return fc.array(values(type.element), { maxLength: 3 });
  if (type.kind === 'struct') return fc.tuple(...type.fields.map((field) => values(field.type)));
  return SIMPLE_VALUES[type.kind as keyof typeof SIMPLE_VALUES];
}

export const values = (type: SqlType) => fc.option(presentValues(type), { freq: 4 });

/** Rows may come many times over, so that there are runs and dictionaries. */
export const tables: fc.Arbitrary<Table> = fc.array(types(3), { minLength: 1, maxLength: 4 }).chain((columnTypes) => {
  const runs = fc.array(fc.tuple(fc.tuple(...columnTypes.map(values)), fc.constantFrom(1, 1, 1, 5, 40)));
  const repeated = runs.map((each) => each.flatMap(([row, count]) => Array.from({ length: count }, () => row)));
  return repeated.map((rows) => ({ fields: fieldsOf(columnTypes), rows }));
});

export async function encode(format: string, { fields, rows }: Table, options: FormatOptions = {}, batchSize = 8192) {
  const columns = fields.map(({ type }, position) =>
    columnOf(
      type,
      rows.map((row) => row[position]),
    ),
  );
  async function* batches() {
    yield* splitBatch({ length: rows.length, columns }, batchSize);
  }
  const chunks: Uint8Array[] = [];
  for await (const chunk of encodeResult({ fields, batches: batches() }, format, options, newContext())) {
    chunks.push(chunk);
  }
  return new Uint8Array(Buffer.concat(chunks));
}

/** `onRead` is told the size of each read. */
export async function open(format: string, bytes: Uint8Array, onRead?: (size: number) => void) {
  async function read(start: number, end: number) {
    onRead?.(end - start);
    return bytes.subarray(start, end);
  }
  const input = { name: 'sample', size: bytes.length, read, bytes: () => read(0, bytes.length) } as Input;
  return (await formatNamed(format).reader!())(input, {}, newContext());
}

export async function scanRows(source: Source, request: Partial<ScanRequest> = {}) {
  const positions = source.columns.map((_, position) => position);
  const rows: Value[][] = [];
  for await (const { length, columns } of source.scan({ positions, filters: [], ...request }, newContext())) {
    const columnValues = columns.map(valuesOf);
    for (let row = 0; row < length; row++) rows.push(columnValues.map((each) => each[row]));
  }
  return rows;
}

export async function decode(format: string, bytes: Uint8Array): Promise<Table> {
  const source = await open(format, bytes);
  return { fields: source.columns.map(({ name, type }) => ({ name, type })), rows: await scanRows(source) };
}

/** The file cut short, or with a few bytes changed. */
export function damaged(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const byte = fc.oneof(fc.noBias(fc.nat(255)), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
  const changed = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 }).map((changes) => {
    const copy = new Uint8Array(bytes);
    for (const [at, value] of changes) copy[at] = value;
    return copy;
  });
  return fc.oneof(
    { weight: 9, arbitrary: changed },
    place.map((size) => bytes.subarray(0, size)),
  );
}

/** Fails if reading any damaged copy of the files throws other than an OgiveError, or if none is refused. */
export async function checkDamage(files: Uint8Array[], read: (bytes: Uint8Array) => Promise<unknown>, runs: number) {
  let refused = 0;
  const property = fc.asyncProperty(fc.oneof(...files.map(damaged)), async (bytes) => {
    await read(bytes).catch((error: unknown) => {
      if (!(error instanceof OgiveError)) throw error;
      refused++;
    });
  });
  await fc.assert(property, { numRuns: runs * Number(process.env.FUZZ ?? 1), endOnFailure: true });
  if (refused === 0) throw new Error('No damage was noticed.');
}

export const pyarrowFile = (name: string) => new Uint8Array(readFileSync(new URL(`pyarrow/${name}`, import.meta.url)));

/** What make.py puts in each of its files. */
export const PYARROW_ROWS = Array.from({ length: 20 }, () => [
  [1, 'żółw', -125, -1, [1, null]],
  [null, null, null, null, null],
  [-(2n ** 63n), 'a text of more than twelve bytes', 1234567890123456789001n, 253370764800000000n, []],
]).flat();
