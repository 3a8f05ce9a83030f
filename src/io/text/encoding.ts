// Finds a text's encoding, and gives the text as UTF-8.
import { host } from '#host';
import { encodeText, writePoint } from '../../../exec/columns/utf8.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Input } from '../format.js';
import { firstBytes } from '../input/bytes.js';
import { invalidOption } from '../options.js';
import { holdsAt } from './ascii.js';

export interface Encoding {
  /** Its WHATWG name. */
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly markBytes: number;
  /** True if neither a mark nor an option says so. */
  readonly isGuess: boolean;
}

/** What a text that is not UTF-8 is taken to be. */
export const FALLBACK_ENCODING: Encoding = { name: 'windows-1252', markBytes: 0, isGuess: true };

const HEAD_BYTES = 1 << 16;

const MARKS = [
  { name: 'utf-32', mark: Uint8Array.of(0xff, 0xfe, 0, 0) },
  { name: 'utf-32', mark: Uint8Array.of(0, 0, 0xfe, 0xff) },
  { name: 'utf-8', mark: Uint8Array.of(0xef, 0xbb, 0xbf) },
  { name: 'utf-16le', mark: Uint8Array.of(0xff, 0xfe) },
  { name: 'utf-16be', mark: Uint8Array.of(0xfe, 0xff) },
];

/** Bytes 0x80 to 0x9f. Some versions of Node decode them as Latin-1's control characters. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** As in a browser, a byte-order mark outranks the label. */
export async function detectEncoding(input: Input, label: string | undefined): Promise<Encoding> {
  const given = label === undefined ? undefined : encodingNamed(label);
  const head = await (input.read?.(0, HEAD_BYTES) ?? firstBytes(input.chunks(), HEAD_BYTES));
  const marked = MARKS.find(({ mark }) => holdsAt(head, 0, mark));
  if (marked?.name === 'utf-32') {
    throw new OgiveError('data', `Cannot read '${input.name}': it is UTF-32 text. Save it as UTF-8.`);
  }
  if (marked) return { name: marked.name, markBytes: marked.mark.length, isGuess: false };
  if (given) return { name: given, markBytes: 0, isGuess: false };
  const name = unmarkedUtf16(head) ?? (isUtf8Prefix(head) ? 'utf-8' : FALLBACK_ENCODING.name);
  return { name, markBytes: 0, isGuess: true };
}

function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label.replace(/^latin-1$/i, 'latin1')).encoding;
  } catch {
    throw invalidOption('encoding', `the name of an encoding, such as 'utf-8' or 'shift_jis', and not '${label}'`);
  }
}

/** Digits, separators and line ends have a zero byte in UTF-16, always on the same side. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  if (!head.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at & 1]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < head.length / 40 || Math.min(even, odd) * 3 > Math.max(even, odd)) return undefined;
  const name = odd > even ? 'utf-16le' : 'utf-16be';
  return head.length < 64 || /[\n\r,;\t]/.test(new TextDecoder(name).decode(head)) ? name : undefined;
}

function isUtf8Prefix(head: Uint8Array): boolean {
  if (head.length < HEAD_BYTES) return host.isUtf8(head);
  let end = head.length - 1;
  while (end > head.length - 4 && (head[end] & 0xc0) === 0x80) end--;
  return host.isUtf8(head.subarray(0, end));
}

/**
 * The text without its mark. What claims to be UTF-8 already passes unchecked: whoever parses it checks it.
 * With `isPassing`, a chunk lasts only until the next is asked for.
 */
export async function* utf8Chunks(input: Input, encoding: Encoding, isPassing = false): AsyncIterable<Uint8Array> {
  const convert = converterFrom(encoding.name, input.name);
  let toSkip = encoding.markBytes;
  for await (const chunk of (isPassing && input.passingChunks?.()) || input.chunks()) {
    yield convert(chunk.subarray(toSkip));
    toSkip = Math.max(0, toSkip - chunk.length);
  }
  const rest = convert(undefined);
  if (rest.length > 0) yield rest;
}

/** The converter is called without a chunk at the end. */
function converterFrom(encoding: string, file: string): (chunk: Uint8Array | undefined) => Uint8Array {
  if (encoding === 'utf-8') return (chunk) => chunk ?? new Uint8Array(0);
  if (encoding === 'windows-1252') return (chunk) => fromWindows1252(chunk ?? new Uint8Array(0));
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (chunk) => {
    try {
      return encodeText(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch (cause) {
      throw wrongEncoding(file, encoding, cause);
    }
  };
}

function fromWindows1252(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length * 3);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const isExtra = byte >= 0x80 && byte < 0xa0;
    size = writePoint(isExtra ? WINDOWS_1252_EXTRAS.charCodeAt(byte - 0x80) : byte, result, size);
  }
  return result.subarray(0, size);
}

export function wrongEncoding(file: string, encoding: string, cause?: unknown): OgiveError {
  const message = `Cannot read '${file}': it is not valid ${encoding.toUpperCase()} text. The encoding option names another.`;
  return new OgiveError('data', message, { cause });
}

export function encodingWarnings(file: string, encoding: Encoding): string[] {
  if (!encoding.isGuess || encoding.name !== FALLBACK_ENCODING.name) return [];
  return [`'${file}' is not UTF-8, so it is read as Windows-1252. The encoding option names another.`];
}
