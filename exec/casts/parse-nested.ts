// Splits the text of a list or struct into the texts of its members, as they are spelt by the cast to VARCHAR.
import type { StructType } from '../../planner/types.js';

/** A member's text, without its quotes, or null for NULL. */
export type Member = string | null;

const CLOSERS: Readonly<Record<string, string | undefined>> = { '[': ']', '{': '}', '(': ')' };

/** The members of `[a, b]`. */
export function splitList(text: string): Member[] | undefined {
  return splitEnclosed(text, '[')?.map(unquote);
}

/** The members of `{name: a}` or `(a, b)`, in the order of the type's fields. A field that is left out is NULL. */
export function splitStruct(text: string, { fields }: StructType): Member[] | undefined {
  const members: Member[] = fields.map(() => null);
  const positional = splitEnclosed(text, '(');
  if (positional) {
    return positional.length > fields.length ? undefined : Object.assign(members, positional.map(unquote));
  }
  const entries = splitEnclosed(text, '{');
  if (!entries) return undefined;
  for (const entry of entries) {
    const [key, ...value] = splitOutsideBrackets(entry, ':') ?? [];
    if (value.length === 0) return undefined;
    const name = unquote(key)?.toLowerCase();
    const position = fields.findIndex((field) => field.name.toLowerCase() === name);
    if (position < 0) return undefined;
    members[position] = unquote(value.join(':'));
  }
  return members;
}

function splitEnclosed(text: string, opener: string): string[] | undefined {
  const trimmed = text.trim();
  if (!trimmed.startsWith(opener) || trimmed.at(-1) !== CLOSERS[opener]) return undefined;
  const inside = trimmed.slice(1, -1);
  return inside.trim() === '' ? [] : splitOutsideBrackets(inside, ',');
}

/** Undefined if a bracket or quote is left open. */
function splitOutsideBrackets(text: string, separator: string): string[] | undefined {
  const pieces: string[] = [];
  const awaited: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    const closer = CLOSERS[character];
    if (isQuote(character)) {
      at = closingQuote(text, at);
      if (at < 0) return undefined;
    } else if (character === '\\' && isQuote(text[at + 1])) at++;
    else if (closer) awaited.push(closer);
    else if (character === awaited.at(-1)) awaited.pop();
    else if (awaited.length === 0 && character === ']') return undefined;
    else if (awaited.length === 0 && character === separator) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return awaited.length === 0 ? [...pieces, text.slice(start)] : undefined;
}

function isQuote(character: string): boolean {
  return character === "'" || character === '"';
}

function closingQuote(text: string, opening: number): number {
  for (let at = opening + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === text[opening]) return at;
  }
  return -1;
}

/** A nested list or struct keeps its quotes, for its own turn to be split. */
function unquote(piece: string): Member {
  const text = piece.trim();
  if (text.toLowerCase() === 'null') return null;
  if (CLOSERS[text[0]]) return text;
  let plain = '';
  for (let at = 0; at < text.length; at++) {
    if (isQuote(text[at])) {
      const end = closingQuote(text, at);
      plain += text.slice(at + 1, end).replace(/\\(.)/gs, '$1');
      at = Math.max(at, end);
    } else {
      if (text[at] === '\\' && isQuote(text[at + 1])) at++;
      plain += text[at];
    }
  }
  return plain;
}
