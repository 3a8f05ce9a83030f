import type { CallShape } from '../../../../planner/signature.js';
import { BLOB, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { allValid, type BytesColumn, bytesColumn, type Column, rangesOf } from '../../../columns/column.js';
import { asBytes } from '../../../columns/take.js';
import { BytesBuilder, LONG_TEXT } from '../../../columns/utf8.js';
import { isNullAt } from '../../../casts/map-rows.js';
import { coveredSize } from '../../../columns/concat.js';
import { viewOf } from '../../../hash/hashes.js';
import { type BatchKernel, type FunctionContext, type Prepare, type SqlFunction, scalar } from '../../definition.js';
import { checkSize } from '../arguments.js';
import { listConcatenation } from '../nested/concat.js';

/** Joins the parts of each row, leaving out those that are NULL. It goes a column at a time. */
function joinParts(
  type: SqlType,
  args: readonly Column[],
  validity: Uint8Array | null,
  context: FunctionContext,
): Column {
  const parts = args.map(asBytes);
  const { length } = parts[0];
  checkSize(totalSize(parts), context);
  const offsets = new Int32Array(length + 1);
  for (const part of parts) addLengths(part, offsets);
  for (let row = 0; row < length; row++) offsets[row + 1] += offsets[row];
  const bytes = new Uint8Array(offsets[length]);
  const cursors = offsets.slice(0, length);
  for (const part of parts) copyPart(part, bytes, cursors);
  return bytesColumn(type, bytes, rangesOf(offsets), validity);
}

function totalSize(parts: readonly BytesColumn[]): number {
  return parts.reduce((size, part) => size + coveredSize(part), 0);
}

function addLengths({ starts, ends, validity }: BytesColumn, offsets: Int32Array): void {
  for (let row = 0; row < starts.length; row++) {
    if (validity === null || validity[row] === 1) offsets[row + 1] += ends[row] - starts[row];
  }
}

function copyPart({ bytes, starts, ends, validity }: BytesColumn, target: Uint8Array, cursors: Int32Array): void {
  const [source, words] = [viewOf(bytes), viewOf(target)];
  for (let row = 0; row < cursors.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    let at = starts[row];
    const end = ends[row];
    const shift = cursors[row] - at;
    if (end - at >= LONG_TEXT) target.set(bytes.subarray(at, end), cursors[row]);
    else {
      for (; at + 4 <= end; at += 4) words.setInt32(at + shift, source.getInt32(at, true), true);
      for (; at < end; at++) target[at + shift] = bytes[at];
    }
    cursors[row] = end + shift;
  }
}

const joinStrictly: Prepare<BatchKernel> =
  ({ returns }, context) =>
  (args) =>
    joinParts(returns, args, allValid(args), context);

function joinWithSeparator(args: readonly Column[], length: number, context: FunctionContext): Column {
  const [separator, ...parts] = args.map(asBytes);
  const size = totalSize(parts) + coveredSize(separator) * parts.length;
  checkSize(size, context);
  const builder = new BytesBuilder(length, size);
  for (let row = 0; row < length; row++) {
    let isFirst = true;
    for (const part of parts) {
      if (isNullAt(part, row)) continue;
      if (!isFirst) builder.writeBytes(separator.bytes, separator.starts[row], separator.ends[row]);
      builder.writeBytes(part.bytes, part.starts[row], part.ends[row]);
      isFirst = false;
    }
    builder.endRow();
  }
  return builder.column(VARCHAR, separator.validity);
}

function allAsText({ types }: CallShape): SqlType[] {
  return types.map(() => VARCHAR);
}

function asTextUnlessLists(call: CallShape): SqlType[] | undefined {
  return call.types.some((type) => type.kind === 'list') ? undefined : allAsText(call);
}

/** Bare NULLs fit the `list` family too, but by themselves they are text. */
function ifAnyIsList({ types }: CallShape): readonly SqlType[] | undefined {
  return types[0].kind === 'list' ? types : undefined;
}

export const concatFunctions: readonly SqlFunction[] = [
  scalar({
    name: '||',
    parameters: ['a', 'b'],
    description: 'Joins two texts, blobs or lists. Any other value is taken as text. A NULL makes the result NULL.',
    example: { sql: "'No. ' || 5", result: 'No. 5' },
    overloads: [
      { args: [VARCHAR, VARCHAR], returns: VARCHAR, prepareBatch: joinStrictly },
      { args: [BLOB, BLOB], returns: BLOB, prepareBatch: joinStrictly },
      { args: ['any', 'any'], coerce: asTextUnlessLists, returns: VARCHAR, prepareBatch: joinStrictly },
      listConcatenation({ args: ['list', 'list'] }),
    ],
  }),
  scalar({
    name: 'concat',
    parameters: ['value'],
    description: 'Joins values as text, or joins lists, leaving out NULLs.',
    example: { sql: "concat('a', NULL, 1)", result: 'a1' },
    overloads: [
      {
        args: ['any'],
        rest: 'any',
        coerce: asTextUnlessLists,
        returns: VARCHAR,
        takesNulls: true,
        prepareBatch: (_, context) => (args) => joinParts(VARCHAR, args, null, context),
      },
      { ...listConcatenation({ args: ['list'], rest: 'list', takesNulls: true }), coerce: ifAnyIsList },
    ],
  }),
  scalar({
    name: 'concat_ws',
    parameters: ['separator', 'value'],
    description: 'Joins values as text with a separator between them, leaving out NULLs.',
    example: { sql: "concat_ws('-', 'a', NULL, 1)", result: 'a-1' },
    overloads: [
      {
        args: [VARCHAR, 'any'],
        rest: 'any',
        coerce: allAsText,
        returns: VARCHAR,
        takesNulls: true,
        prepareBatch: (_, context) => (args, length) => joinWithSeparator(args, length, context),
      },
    ],
  }),
];
