// Measuring text and finding one text in another, on bytes.
import { BIGINT, BLOB, BOOLEAN, INTEGER, listOf, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { isNullAt, loopFor } from '../../../casts/map-rows.js';
import {
  allValid,
  type BytesColumn,
  bytesColumn,
  type Column,
  listColumn,
  numberColumn,
  rangesOf,
} from '../../../columns/column.js';
import { coveredSize } from '../../../columns/concat.js';
import { grown } from '../../../columns/grow.js';
import { asBytes } from '../../../columns/take.js';
import { BytesBuilder, encodeText } from '../../../columns/utf8.js';
import { arrayFor } from '../../../columns/values.js';
import { viewOf } from '../../../hash/hashes.js';
import {
  type BatchKernel,
  type FunctionContext,
  type ScalarOverload,
  type SqlFunction,
  scalar,
} from '../../definition.js';
import { checkSize } from '../arguments.js';
import { listContainment } from '../nested/search.js';
import { listLength } from '../nested/access.js';
import { codePointAt, countCharacters, findBytes, Needle, sameBytes, skipAscii } from './bytes.js';
import { pieceEnd } from './slices.js';

/** `other` is the second argument, or the first again if there is only one. */
type Measure = (text: BytesColumn, row: number, other: BytesColumn) => number;

function measureRows(
  results: Uint8Array | Int32Array | Float64Array,
  text: BytesColumn,
  other: BytesColumn,
  measure: Measure,
): void {
  for (let row = 0; row < results.length; row++) results[row] = measure(text, row, other);
}

function measureKernel(name: string, returns: SqlType, measure: Measure): BatchKernel {
  return (columns, length) => {
    const [text, other = text] = columns.map(asBytes);
    const results = arrayFor(returns, length);
    loopFor(measureRows, name, length)(results, text, other, measure);
    return numberColumn(returns, results, allValid(columns));
  };
}

function measuring(args: readonly SqlType[], returns: SqlType, measure: Measure): ScalarOverload {
  return { args, returns, prepareBatch: ({ name }) => measureKernel(name, returns, measure) };
}

const byteCount: Measure = ({ starts, ends }, row) => ends[row] - starts[row];

function characterCounts([text]: readonly Column[]): Column {
  const { bytes, starts, ends, validity } = asBytes(text);
  const view = viewOf(bytes);
  const counts = new Int32Array(starts.length);
  for (let row = 0; row < counts.length; row++) {
    const at = skipAscii(view, starts[row], ends[row]);
    counts[row] = at - starts[row] + countCharacters(bytes, at, ends[row]);
  }
  return numberColumn(BIGINT, counts, validity);
}

const find: Measure = ({ bytes, starts, ends }, row, other) =>
  findBytes(bytes, starts[row], ends[row], other.bytes, other.starts[row], other.ends[row]);

const position: Measure = (text, row, other) => {
  const found = find(text, row, other);
  return found < 0 ? 0 : countCharacters(text.bytes, text.starts[row], found) + 1;
};

const startsWith: Measure = (text, row, { bytes, starts, ends }) => {
  const fits = ends[row] - starts[row] <= text.ends[row] - text.starts[row];
  return Number(fits && sameBytes(text.bytes, text.starts[row], bytes, starts[row], ends[row]));
};

const endsWith: Measure = (text, row, { bytes, starts, ends }) => {
  const at = text.ends[row] - (ends[row] - starts[row]);
  return Number(at >= text.starts[row] && sameBytes(text.bytes, at, bytes, starts[row], ends[row]));
};

function firstCodePoint(ofEmpty: number): Measure {
  return ({ bytes, starts, ends }, row) => (starts[row] < ends[row] ? codePointAt(bytes, starts[row]) : ofEmpty);
}

function replaceAll(args: readonly Column[], length: number, context: FunctionContext): Column {
  const [text, targets, replacements] = args.map(asBytes);
  const validity = allValid(args);
  const builder = new BytesBuilder(length, coveredSize(text));
  for (let row = 0; row < length; row++) {
    const end = validity === null || validity[row] === 1 ? text.ends[row] : text.starts[row];
    const width = targets.ends[row] - targets.starts[row];
    for (let start = text.starts[row]; start < end; ) {
      const stop = width === 0 ? end : pieceEnd(text.bytes, start, end, targets, row);
      builder.writeBytes(text.bytes, start, stop);
      if (stop < end) builder.writeBytes(replacements.bytes, replacements.starts[row], replacements.ends[row]);
      start = stop + width;
    }
    builder.endRow();
  }
  checkSize(builder.size, context);
  return builder.column(VARCHAR, validity);
}

/** A NULL separator cuts nowhere. */
function split(args: readonly Column[], length: number): Column {
  const [text, separators] = args.map(asBytes);
  const offsets = new Int32Array(length + 1);
  let starts = new Int32Array(length);
  let ends = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const end = text.ends[row];
    const width = separators.ends[row] - separators.starts[row];
    for (let start = text.starts[row], stop = -1; stop < end && !isNullAt(text, row); start = stop + width) {
      stop = isNullAt(separators, row) ? end : pieceEnd(text.bytes, start, end, separators, row);
      if (count === starts.length) [starts, ends] = [grown(starts, count + 1), grown(ends, count + 1)];
      starts[count] = start;
      ends[count++] = stop;
    }
    offsets[row + 1] = count;
  }
  const pieces = bytesColumn(VARCHAR, text.bytes, { starts: starts.subarray(0, count), ends: ends.subarray(0, count) });
  return listColumn(listOf(VARCHAR), pieces, rangesOf(offsets), text.validity);
}

const TWO_TEXTS = [VARCHAR, VARCHAR];

const containsEach: Measure = (text, row, other) => Number(find(text, row, other) >= 0);

const textContainment: ScalarOverload = {
  args: TWO_TEXTS,
  returns: BOOLEAN,
  prepareBatch: ({ constants: [, part], returns }) => {
    if (typeof part !== 'string') return measureKernel('contains', returns, containsEach);
    const needle = new Needle(encodeText(part));
    const measure: Measure = ({ bytes, starts, ends }, row) => (needle.find(bytes, starts[row], ends[row]) < 0 ? 0 : 1);
    const kernel = measureKernel('contains a constant', returns, measure);
    return ([text], length) => kernel([text], length);
  },
};

export const searchFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'length',
    aliases: ['len', 'char_length', 'character_length'],
    parameters: ['value'],
    description: 'The number of characters (code points) in a text, or of elements in a list.',
    example: { sql: "length('żółw')", result: '4' },
    overloads: [{ args: [VARCHAR], returns: BIGINT, prepareBatch: () => characterCounts }, listLength],
  }),
  scalar({
    name: 'octet_length',
    aliases: ['strlen'],
    parameters: ['value'],
    description: 'The number of bytes in a blob, or in a text as UTF-8.',
    example: { sql: "strlen('żółw')", result: '7' },
    overloads: [measuring([VARCHAR], BIGINT, byteCount), measuring([BLOB], BIGINT, byteCount)],
  }),
  scalar({
    name: 'bit_length',
    parameters: ['text'],
    description: 'The number of bits in a text as UTF-8.',
    example: { sql: "bit_length('abc')", result: '24' },
    overloads: [measuring([VARCHAR], BIGINT, ({ starts, ends }, row) => (ends[row] - starts[row]) * 8)],
  }),
  scalar({
    name: 'unicode',
    aliases: ['ord'],
    parameters: ['text'],
    description: 'The code point of the first character, or −1 for empty text.',
    example: { sql: "unicode('żółw')", result: '380' },
    overloads: [measuring([VARCHAR], INTEGER, firstCodePoint(-1))],
  }),
  scalar({
    name: 'ascii',
    parameters: ['text'],
    description: 'The code point of the first character, or 0 for empty text.',
    example: { sql: "ascii('A')", result: '65' },
    overloads: [measuring([VARCHAR], INTEGER, firstCodePoint(0))],
  }),
  scalar({
    name: 'contains',
    parameters: ['value', 'part'],
    description: 'Whether a text has another inside it, or a list has an element.',
    example: { sql: "contains('banana', 'nan')", result: 'true' },
    overloads: [textContainment, listContainment],
  }),
  scalar({
    name: 'starts_with',
    aliases: ['prefix'],
    parameters: ['text', 'prefix'],
    description: 'Whether a text begins with another.',
    example: { sql: "starts_with('banana', 'ban')", result: 'true' },
    overloads: [measuring(TWO_TEXTS, BOOLEAN, startsWith)],
  }),
  scalar({
    name: 'ends_with',
    aliases: ['suffix'],
    parameters: ['text', 'suffix'],
    description: 'Whether a text ends with another.',
    example: { sql: "ends_with('banana', 'nan')", result: 'false' },
    overloads: [measuring(TWO_TEXTS, BOOLEAN, endsWith)],
  }),
  scalar({
    name: 'strpos',
    aliases: ['instr', 'position'],
    parameters: ['text', 'part'],
    description: 'Where a text first has another inside it, counted from 1, or 0 if nowhere.',
    example: { sql: "strpos('banana', 'nan')", result: '3' },
    overloads: [measuring(TWO_TEXTS, BIGINT, position)],
  }),
  scalar({
    name: 'replace',
    parameters: ['text', 'target', 'replacement'],
    description: 'Replaces every occurrence of one text with another.',
    example: { sql: "replace('hello', 'l', '-')", result: 'he--o' },
    overloads: [
      {
        args: [VARCHAR, VARCHAR, VARCHAR],
        returns: VARCHAR,
        prepareBatch: (_, context) => (args, length) => replaceAll(args, length, context),
      },
    ],
  }),
  scalar({
    name: 'string_split',
    aliases: ['str_split', 'split', 'string_to_array'],
    parameters: ['text', 'separator'],
    description: 'Cuts a text at a separator. An empty separator gives its characters.',
    example: { sql: "string_split('a-b-c', '-')", result: '[a, b, c]' },
    overloads: [{ args: TWO_TEXTS, returns: listOf(VARCHAR), takesNulls: true, prepareBatch: () => split }],
  }),
];
