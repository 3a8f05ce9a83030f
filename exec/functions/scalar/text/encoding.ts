// Between text, bytes and digits, and digests of them.
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { OgiveError } from '../../../../grammar/errors.js';
import { BIGINT, BLOB, INTEGER, VARCHAR } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { formatValue } from '../../../casts/format.js';
import { mapRows } from '../../../casts/map-rows.js';
import { bytesColumn, type Column } from '../../../columns/column.js';
import { asBytes } from '../../../columns/take.js';
import type { Random } from '../../../numeric/random.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid } from '../arguments.js';

function asBlobs([column]: readonly Column[]): Column {
  const source = asBytes(column);
  return bytesColumn(BLOB, source.bytes, source, source.validity);
}

/** Overloads that spell the bytes of a text, as UTF-8, or of a blob. */
function spellingBytes(spell: (bytes: Uint8Array) => string): ScalarOverload[] {
  const kernel = (args: readonly Column[]): Column => {
    const { bytes, starts, ends } = asBytes(args[0]);
    return mapRows(VARCHAR, args, (row) => spell(bytes.subarray(starts[row], ends[row])));
  };
  return [VARCHAR, BLOB].map((type) => ({ args: [type], returns: VARCHAR, prepareBatch: () => kernel }));
}

function spellingBits(base: number): ScalarOverload {
  const row = (value: Exact): string =>
    (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(base).toUpperCase();
  return { args: [BIGINT], returns: VARCHAR, row };
}

function unreadable(text: string, as: string): never {
  throw new OgiveError('conversion', `Could not read '${text.slice(0, 200)}' as ${as}.`);
}

const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decodeStrictly(bytes: Uint8Array): string {
  try {
    // Browsers refuse to decode shared memory.
    return strictDecoder.decode(bytes.slice());
  } catch {
    return unreadable(formatValue(bytes.subarray(0, 200), BLOB, 'UTC'), 'UTF-8');
  }
}

function fromHex(text: string): Uint8Array {
  return /^[\da-f]*$/i.test(text)
    ? hexToBytes(text.length % 2 === 0 ? text : `0${text}`)
    : unreadable(text, 'hexadecimal');
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function fromBase64(text: string): Uint8Array {
  if (text.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(text)) unreadable(text, 'Base64');
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase(value: Exact, base: number, width: number): string {
  if (value < 0) invalid(`to_base cannot write the negative number ${value}.`);
  if (base < 2 || base > 36) invalid(`A base is from 2 to 36, not ${base}.`);
  if (width < 0 || width > 64) invalid(`The width of to_base is from 0 to 64, not ${width}.`);
  return value.toString(base).toUpperCase().padStart(width, '0');
}

function encodeUrl(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function decodeUrl(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => decodeStrictly(hexToBytes(run.replaceAll('%', ''))));
}

/** Version 4 of RFC 9562. */
function randomUuid(random: Random): string {
  const bytes = Uint8Array.from({ length: 16 }, () => random.word());
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function digest(name: string, title: string, hash: (bytes: Uint8Array) => Uint8Array, start: string): SqlFunction {
  return scalar({
    name,
    parameters: ['value'],
    description: `The ${title} digest of a text or a blob, in hexadecimal.`,
    example: { sql: `left(${name}('abc'), 8)`, result: start },
    overloads: spellingBytes((bytes) => bytesToHex(hash(bytes))),
  });
}

export const encodingFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'encode',
    parameters: ['text'],
    description: 'The UTF-8 bytes of a text.',
    example: { sql: "encode('aé')", result: 'a\\xC3\\xA9' },
    overloads: [{ args: [VARCHAR], returns: BLOB, prepareBatch: () => asBlobs }],
  }),
  scalar({
    name: 'decode',
    parameters: ['blob'],
    description: 'The text of some UTF-8 bytes.',
    example: { sql: "decode('a\\xC3\\xA9'::BLOB)", result: 'aé' },
    overloads: [{ args: [BLOB], returns: VARCHAR, row: decodeStrictly }],
  }),
  scalar({
    name: 'hex',
    aliases: ['to_hex'],
    parameters: ['value'],
    description: 'An integer, or the bytes of a text or a blob, in hexadecimal.',
    example: { sql: 'hex(255)', result: 'FF' },
    overloads: [spellingBits(16), ...spellingBytes((bytes) => bytesToHex(bytes).toUpperCase())],
  }),
  scalar({
    name: 'unhex',
    aliases: ['from_hex'],
    parameters: ['text'],
    description: 'The bytes that are written in hexadecimal.',
    example: { sql: "unhex('4869')", result: 'Hi' },
    overloads: [{ args: [VARCHAR], returns: BLOB, row: fromHex }],
  }),
  scalar({
    name: 'bin',
    aliases: ['to_binary'],
    parameters: ['value'],
    description: 'An integer, or the bytes of a text or a blob, in binary.',
    example: { sql: 'bin(10)', result: '1010' },
    overloads: [
      spellingBits(2),
      ...spellingBytes((bytes) => Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('')),
    ],
  }),
  scalar({
    name: 'to_base',
    parameters: ['number', 'base', 'width'],
    description: 'An integer in a base from 2 to 36, padded with zeros to a width.',
    example: { sql: 'to_base(5, 2, 8)', result: '00000101' },
    overloads: [
      { args: [BIGINT, INTEGER], returns: VARCHAR, row: (value: Exact, base: number) => toBase(value, base, 0) },
      { args: [BIGINT, INTEGER, INTEGER], returns: VARCHAR, row: toBase },
    ],
  }),
  scalar({
    name: 'to_base64',
    aliases: ['base64'],
    parameters: ['value'],
    description: 'The bytes of a text or a blob in Base64.',
    example: { sql: "to_base64('Hi'::BLOB)", result: 'SGk=' },
    overloads: spellingBytes(toBase64),
  }),
  scalar({
    name: 'from_base64',
    parameters: ['text'],
    description: 'The bytes that are written in Base64.',
    example: { sql: "from_base64('SGk=')", result: 'Hi' },
    overloads: [{ args: [VARCHAR], returns: BLOB, row: fromBase64 }],
  }),
  scalar({
    name: 'url_encode',
    parameters: ['text'],
    description: 'Percent-encodes all but ASCII letters, digits and `-._~`.',
    example: { sql: "url_encode('a b&c')", result: 'a%20b%26c' },
    overloads: [{ args: [VARCHAR], returns: VARCHAR, row: encodeUrl }],
  }),
  scalar({
    name: 'url_decode',
    parameters: ['text'],
    description: 'Undoes percent-encoding. A `+` stays as it is.',
    example: { sql: "url_decode('a%20b%26c')", result: 'a b&c' },
    overloads: [{ args: [VARCHAR], returns: VARCHAR, row: decodeUrl }],
  }),
  digest('md5', 'MD5', md5, '90015098'),
  digest('sha1', 'SHA-1', sha1, 'a9993e36'),
  digest('sha256', 'SHA-256', sha256, 'ba7816bf'),
  scalar({
    name: 'uuid',
    aliases: ['gen_random_uuid'],
    parameters: [],
    description: 'A random UUID, as text. It comes from the generator of `random()`, so it is no secret.',
    example: { sql: 'length(uuid())', result: '36' },
    volatile: true,
    overloads: [{ args: [], returns: VARCHAR, prepareRow: (_, context) => () => randomUuid(context.random) }],
  }),
];
