// What the scalar functions share in reading their arguments and refusing bad ones.
import { OgiveError } from '../../../grammar/errors.js';
import type { SqlType } from '../../../planner/types.js';
import type { Column, NumberArray } from '../../columns/column.js';
import { checkColumnBytes } from '../../columns/utf8.js';
import { isFiniteDate } from '../../temporal/calendar.js';
import { type TimeZone, timeZone, UTC } from '../../temporal/zone.js';
import type { FunctionContext } from '../definition.js';

export function invalid(message: string): never {
  throw new OgiveError('data', message);
}

export function checkedDate(result: number): number {
  return isFiniteDate(result) ? result : invalid('The result is out of range for a DATE (overflow).');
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

/** Less than the longest string of any JavaScript engine. */
const MAX_TEXT_LENGTH = 2 ** 28;

/** Call it before making a string whose length an argument chooses. */
export function checkTextLength(length: number, context: FunctionContext): void {
  if (length > MAX_TEXT_LENGTH) throw new OgiveError('limit', `A text of ${length} characters is too long to make.`);
  context.memory.check(length);
}

/** Less than the longest array of any JavaScript engine. */
const MAX_LIST_LENGTH = 2 ** 25;

/** Call it before making an array whose length an argument chooses. */
export function checkListLength(length: number, context: FunctionContext): void {
  if (length > MAX_LIST_LENGTH) {
    throw new OgiveError('limit', `A list of ${Math.round(length)} elements is too long to make.`);
  }
  context.memory.check(length * Float64Array.BYTES_PER_ELEMENT);
}

/** The zone in whose calendar a value of this type is read. */
export function zoneOf(type: SqlType, { settings }: FunctionContext): TimeZone {
  return type.kind === 'timestamptz' ? timeZone(settings.timezone) : UTC;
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
