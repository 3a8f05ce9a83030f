// Splits SQL into Chevrotain's tokens. Its own lexer cannot nest comments, and takes longer to build than to use.
import { OgiveError } from './errors.js';
import { WORD } from './keywords.js';
import { MAX_NESTING, tooDeep } from './limits.js';
import { SYMBOLS, TOKEN_TYPES, type Token, type TokenName, tokenType } from './tokens.js';

const SPACE = /\s+|--[^\n\r]*/y;
const BARE_WORD = new RegExp(WORD, 'y');
const DIGITS = '\\d+(?:_\\d+)*';
const NUMBER = new RegExp(`(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:[eE][+-]?\\d+)?`, 'y');
const RADIX_NUMBER = /0[xX][\da-fA-F]+(?:_[\da-fA-F]+)*|0[bB][01]+(?:_[01]+)*/y;
const PARAMETER = new RegExp(`\\?\\d*|\\$(?:\\d+|${WORD})`, 'y');
const DOLLAR_QUOTE = /\$(?:[A-Za-z_]\w*)?\$/y;
const SYMBOL = new RegExp(SYMBOLS.map((symbol) => symbol.replace(/./g, '\\$&')).join('|'), 'y');
const ESCAPE = /''|\\(?:x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|([0-7]{1,3})|([^]))/g;
const ESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const unclosed: number[] = [];
  let offset = skipSpace(text, 0);
  while (offset < text.length) {
    const token = scan(text, offset);
    if (token.image === '(' && unclosed.push(tokens.length) > MAX_NESTING) {
      throw tooDeep({ text, start: offset, end: offset + 1 });
    }
    const opener = token.image === ')' ? unclosed.pop() : undefined;
    if (opener !== undefined) tokens[opener].reach = tokens.length - opener;
    tokens.push(token);
    offset = skipSpace(text, offset + token.image.length);
  }
  return tokens;
}

export function createToken(name: TokenName, image: string, startOffset: number, value = image, word?: string): Token {
  const type = tokenType(name);
  return { image, startOffset, tokenType: type, tokenTypeIdx: type.tokenTypeIdx ?? 0, value, word, reach: undefined };
}

function match(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
}

function fault(message: string, text: string, start: number, length = 1): OgiveError {
  return new OgiveError('parse', message, { at: { text, start, end: start + length } });
}

function skipSpace(text: string, start: number): number {
  let offset = start;
  for (;;) {
    SPACE.lastIndex = offset;
    if (SPACE.test(text)) offset = SPACE.lastIndex;
    else if (text.startsWith('/*', offset)) offset = endOfComment(text, offset);
    else return offset;
  }
}

function endOfComment(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw fault('This comment is never closed with */.', text, start, 2);
}

function scan(text: string, offset: number): Token {
  const first = text[offset];
  if (first === "'") return scanQuoted('string', text, offset);
  if (first === '"' || first === '`') return scanQuoted('identifier', text, offset);
  if (first === '$' || first === '?') return scanDollar(text, offset);
  const word = match(BARE_WORD, text, offset);
  if (word) return scanWord(word, text, offset);
  const number = scanNumber(text, offset);
  if (number) return number;
  const symbol = match(SYMBOL, text, offset);
  if (symbol) return createToken(symbol as TokenName, symbol, offset);
  throw unexpectedCharacter(text, offset);
}

function unexpectedCharacter(text: string, offset: number): OgiveError {
  const hint = '‘’“”'.includes(text[offset]) ? ` SQL needs straight quotes: 'text' and "name".` : '';
  const code = `U+${text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(text[offset]) ? code : `"${text[offset]}"`;
  return fault(`Unexpected character ${shown}.${hint}`, text, offset);
}

function scanWord(image: string, text: string, offset: number): Token {
  const word = image.toUpperCase();
  if (text[offset + image.length] === "'") {
    if (word === 'E') return scanEscapeString(text, offset);
    if (word === 'X') return scanBlob(text, offset);
  }
  // Upper-casing turns a few other letters into ASCII (ı into I), and those do not spell keywords.
  const isKeyword = TOKEN_TYPES.has(word) && /^\w+$/.test(image);
  return createToken(isKeyword ? (word as TokenName) : 'identifier', image, offset, image, word);
}

function scanNumber(text: string, offset: number): Token | undefined {
  const radix = match(RADIX_NUMBER, text, offset);
  if (radix) return createToken('number', radix, offset, BigInt(radix.replaceAll('_', '')).toString());
  const decimal = match(NUMBER, text, offset);
  return decimal === undefined ? undefined : createToken('number', decimal, offset, decimal.replaceAll('_', ''));
}

function scanQuoted(name: 'string' | 'identifier', text: string, start: number): Token {
  const quote = text[start];
  let end = text.indexOf(quote, start + 1);
  while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
  if (end < 0) throw fault(`This ${name === 'string' ? 'text' : 'name'} is never closed with ${quote}.`, text, start);
  const value = text.slice(start + 1, end).replaceAll(quote + quote, quote);
  return createToken(name, text.slice(start, end + 1), start, value);
}

/** `E'…'`, in which a backslash escapes. */
function scanEscapeString(text: string, start: number): Token {
  let end = start + 2;
  while (text[end] !== "'" || text[end + 1] === "'") {
    if (end >= text.length) throw fault("This text is never closed with '.", text, start, 2);
    end += text[end] === '\\' || text[end] === "'" ? 2 : 1;
  }
  return createToken('string', text.slice(start, end + 1), start, text.slice(start + 2, end).replace(ESCAPE, unescape));
}

function unescape(_: string, byte?: string, unit?: string, octal?: string, other?: string): string {
  const hex = byte ?? unit;
  if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
  if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8));
  return other === undefined ? "'" : (ESCAPED[other] ?? other);
}

/** `X'00ff'`. Its value is the text that casts to that BLOB. */
function scanBlob(text: string, start: number): Token {
  const { image, value = '' } = scanQuoted('string', text, start + 1);
  if (value.length % 2 !== 0 || /[^\da-fA-F]/.test(value)) {
    throw fault("X'…' holds pairs of hexadecimal digits.", text, start, image.length + 1);
  }
  return createToken('blob', text[start] + image, start, value.replace(/../g, '\\x$&'));
}

/** A parameter, or text between `$$` or `$tag$`. */
function scanDollar(text: string, start: number): Token {
  const quote = match(DOLLAR_QUOTE, text, start);
  if (quote) {
    const end = text.indexOf(quote, start + quote.length);
    if (end < 0) throw fault(`This text is never closed with ${quote}.`, text, start, quote.length);
    return createToken('string', text.slice(start, end + quote.length), start, text.slice(start + quote.length, end));
  }
  const parameter = match(PARAMETER, text, start);
  if (parameter === undefined) throw unexpectedCharacter(text, start);
  return createToken('parameter', parameter, start, parameter.slice(1));
}
