// Reads Arrow IPC files and streams. This does not use apache-arrow, which takes long to load, decodes every column,
// confuses fields of one name, and knows neither list views nor run-end encoding.
import type { Column } from '../../../exec/columns/column.js';
import { totalLength } from '../../../exec/columns/concat.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import type { SqlType } from '../../../planner/types.js';
import { expect, explainDamage } from '../binary/damage.js';
import { randomAccess, withReadAhead } from '../binary/random-access.js';
import type { Input, Reader } from '../format.js';
import { HEADER } from './ipc/layout.js';
import { type Contents, readContents } from './ipc/messages.js';
import { arrayLoader, type BodyReading, locateArrays, type StoredBatch } from './ipc/record-batch.js';
import { type ArrowArray, type ArrowType, typesWithin } from './model.js';
import { type ArrowSource, scanRecordBatches, tableColumns } from './source.js';
import { dependsOnValues, sqlTypeOf } from './sql-types.js';
import { toColumn } from './to-column.js';

const CONTENTS_NOTE = 'arrow contents';

/** Enough for most headers of messages, and for the buffers of a column in a batch of the usual size. */
const HEADER_READ_BYTES = 1 << 12;
const BODY_READ_BYTES = 1 << 17;

export const readArrow: Reader = async (input, _options, context) => {
  try {
    return await open(input, context);
  } catch (error) {
    throw explainDamage(error, `'${input.name}'`);
  }
};

async function open(input: Input, context: ExecutionContext): Promise<ArrowSource> {
  const file = await randomAccess(input, context.memory);
  const noted = input.notes?.get(CONTENTS_NOTE) as Contents | undefined;
  const contents = noted ?? (await readContents(withReadAhead(file, HEADER_READ_BYTES), context));
  input.notes?.set(CONTENTS_NOTE, contents);
  const { fields, bigEndian } = contents.schema;
  const reading = { file, bigEndian, memory: context.memory };
  const batches = await locateBatches(contents, reading);
  const types: SqlType[] = [];
  for (const [position, { type }] of fields.entries()) {
    const arrays: ArrowArray[] = [];
    for (const batch of dependsOnValues(type) ? batches : []) {
      await context.checkpoint();
      arrays.push(await arrayLoader(batch, reading)(position));
    }
    types.push(sqlTypeOf(type, arrays));
  }

  function columnLoader(batch: StoredBatch, { memory }: ExecutionContext): (position: number) => Promise<Column> {
    const load = arrayLoader(batch, { file: withReadAhead(file, BODY_READ_BYTES), bigEndian, memory });
    return async (position) => {
      try {
        return toColumn(fields[position].type, types[position], await load(position));
      } catch (error) {
        throw explainDamage(error, `column "${fields[position].name}" of '${input.name}'`);
      }
    };
  }

  return {
    name: input.name,
    columns: tableColumns(fields, types),
    arrowFields: fields,
    estimatedRows: totalLength(batches),
    scan: (request, scanContext) =>
      scanRecordBatches(batches, request, scanContext, (batch) => columnLoader(batch, scanContext)),
  };
}

/** Loads the dictionaries, and gives each record batch those that stood when it was written. */
async function locateBatches({ schema, messages }: Contents, reading: BodyReading): Promise<StoredBatch[]> {
  const types = schema.fields.map((field) => field.type);
  const entryTypes = new Map<number, ArrowType>();
  for (const type of types.flatMap(typesWithin)) if (type.kind === 'dictionary') entryTypes.set(type.id, type.values);
  const dictionaries = new Map<number, ArrowArray[]>();
  const batches: StoredBatch[] = [];
  for (const message of messages) {
    const { kind, header } = message;
    if (kind === HEADER.recordBatch) {
      batches.push(locateArrays(message, header, types, dictionaries));
      continue;
    }
    expect(kind === HEADER.dictionaryBatch, 'it has a message that is neither a record batch nor a dictionary');
    const id = header.int64(0);
    const entryType = entryTypes.get(id);
    const batch = header.table(1);
    expect(entryType !== undefined && batch !== undefined, 'it has a dictionary that no column uses');
    const entries = await arrayLoader(locateArrays(message, batch, [entryType], dictionaries), reading)(0);
    // A delta extends the list in place, so that earlier and later batches share one dictionary.
    const extended = header.uint8(2) === 0 ? undefined : dictionaries.get(id);
    if (extended) extended.push(entries);
    else dictionaries.set(id, [entries]);
  }
  return batches;
}
