// What the scalar functions share in reading their arguments and refusing bad ones.
import { OgiveError } from '../../../grammar/errors.js';
import type { Column, NumberArray } from '../../columns/column.js';
import { checkColumnBytes } from '../../columns/utf8.js';
import type { FunctionContext } from '../definition.js';

export function invalid(message: string): never {
  throw new OgiveError('data', message);
}

/** A column of counts or positions. One beyond 2^53 is rounded, which leaves it as far out of range as it was. */
export function numbersOf(column: Column): NumberArray {
  if (column.form === 'numbers') return column.values;
  return column.form === 'boxed' ? Float64Array.from(column.values, Number) : new Float64Array(column.length);
}

/** Call it before making a result whose size an argument chooses. */
export function checkSize(bytes: number, { memory }: FunctionContext): void {
  memory.check(bytes);
  checkColumnBytes(bytes);
}

const MAX_REMEMBERED = 256;

/** Compiles a pattern, a format or a name once, although it may differ from row to row. */
export function remembered<Compiled>(compile: (text: string) => Compiled): (text: string) => Compiled {
  const known = new Map<string, Compiled>();
  let lastText: string | undefined;
  let last: Compiled;
  return (text) => {
    if (text === lastText) return last;
    last = known.get(text) ?? compile(text);
    lastText = text;
    if (known.size === MAX_REMEMBERED) known.clear();
    known.set(text, last);
    return last;
  };
}
