// Writes Arrow IPC files and streams.
import type { FormatOptions, ResultStream, Writer } from '../format.js';
import { checkOptionNames, choiceOption } from '../options.js';
import { type Dictionaries, fromColumn } from './from-column.js';
import {
  dictionaryMessage,
  type EncodedMessage,
  fileEnd,
  fileStart,
  recordBatchMessage,
  schemaMessage,
  streamEnd,
} from './ipc/encode.js';
import type { GrowingDictionary } from './growing-dictionary.js';
import type { ArrowField } from './model.js';
import { atLeastOneBatch, resultFields } from './result-fields.js';

/** The file format, which can be read in any order. */
export const writeArrow: Writer = async function* (result, options) {
  checkOptions(options);
  const fields = resultFields(result.fields);
  const dictionaries: Dictionaries = new Map();
  const batchBlocks: number[] = [];
  const dictionaryBlocks: number[] = [];
  const start = fileStart();
  let position = start.length;

  function place({ bytes, bodySize }: EncodedMessage, blocks: number[] = []): Uint8Array {
    blocks.push(position, bytes.length - bodySize, bodySize);
    position += bytes.length;
    return bytes;
  }

  yield start;
  yield place(schemaMessage(fields));
  // Few readers accept deltas in a file, so each dictionary is written once. The labels of an ENUM are known at once;
  // any other dictionary is complete only at the end, which the format allows.
  const written = new Set<GrowingDictionary>();
  function* unwritten(isReady: (dictionary: GrowingDictionary) => boolean): Generator<Uint8Array> {
    for (const dictionary of innermostFirst(dictionaries)) {
      if (written.has(dictionary) || !isReady(dictionary)) continue;
      written.add(dictionary);
      yield place(dictionaryMessage(dictionary.type, dictionary.whole(), false), dictionaryBlocks);
    }
  }
  for await (const message of recordBatches(result, fields, dictionaries)) {
    yield* unwritten((dictionary) => dictionary.isComplete);
    yield place(message, batchBlocks);
  }
  yield* unwritten(() => true);
  yield* fileEnd(fields, dictionaryBlocks, batchBlocks);
};

/** The stream format, which can be read as it arrives. */
export const writeArrowStream: Writer = async function* (result, options) {
  checkOptions(options);
  const fields = resultFields(result.fields);
  const dictionaries: Dictionaries = new Map();
  const partsWritten = new Map<GrowingDictionary, number>();
  yield schemaMessage(fields).bytes;
  for await (const message of recordBatches(result, fields, dictionaries)) {
    for (const dictionary of innermostFirst(dictionaries)) {
      const { type, parts } = dictionary;
      for (let part = partsWritten.get(dictionary) ?? 0; part < parts.length; part++) {
        yield dictionaryMessage(type, parts[part], part > 0).bytes;
      }
      partsWritten.set(dictionary, parts.length);
    }
    yield message.bytes;
  }
  yield streamEnd();
};

function checkOptions(options: FormatOptions): void {
  checkOptionNames(options, ['compression'], 'The Arrow writer');
  choiceOption(options, 'compression', ['uncompressed', 'none']);
}

/** A dictionary's entries may use another dictionary, which `resultFields` gave a lower id. */
function innermostFirst(dictionaries: Dictionaries): GrowingDictionary[] {
  return [...dictionaries.values()].sort((a, b) => a.type.id - b.type.id);
}

async function* recordBatches(
  result: ResultStream,
  fields: readonly ArrowField[],
  dictionaries: Dictionaries,
): AsyncGenerator<EncodedMessage> {
  const types = fields.map((field) => field.type);
  for await (const { length, columns } of atLeastOneBatch(result)) {
    const arrays = types.map((type, position) => fromColumn(type, columns[position], dictionaries));
    yield recordBatchMessage(types, arrays, length);
  }
}
