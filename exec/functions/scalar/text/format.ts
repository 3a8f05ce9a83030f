// printf and format: a template is read into literal text and places for values.
import type { CallShape } from '../../../../planner/signature.js';
import { BIGINT, DOUBLE, isIntegral, isNumeric, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { checkTextLength, invalid, remembered } from '../arguments.js';
import { type Layout, layOut, type Printable } from './layout.js';

/** Arguments count from 0. With `*`, an argument gives the width or the precision. */
interface Place {
  readonly argument: number;
  readonly layout: Layout;
  readonly widthArgument?: number;
  readonly precisionArgument?: number;
  /** C writes a negative integer in other bases as its 64 bits. */
  readonly isUnsigned?: boolean;
}

type Template = readonly (string | Place)[];

function numberIn(digits: string | undefined): number | undefined {
  return digits === undefined || digits === '*' ? undefined : Number(digits);
}

const C_PLACE = /%%|%(?:(\d+)\$)?([-+ #0,_']*)(\d+|\*)?(?:\.(\*|\d*))?[hlLzjt]*([diuxXoeEfFgGsc]?)|[^%]+/g;

function readPrintf(text: string): Template {
  let used = 0;
  return Array.from(text.matchAll(C_PLACE), ([whole, position, flags, width, precision, letter]): string | Place => {
    if (flags === undefined) return whole === '%%' ? '%' : whole;
    if (letter === '') {
      invalid(`In the format '${text}', '${whole}' lacks a letter such as d, f or s. Write %% for a % sign.`);
    }
    const hasZeros = flags.includes('0') && !/[-sc]/.test(flags + letter);
    const rightAlignment = hasZeros ? '=' : '>';
    const layout: Layout = {
      fill: hasZeros ? '0' : ' ',
      align: flags.includes('-') ? '<' : rightAlignment,
      plus: flags.includes('+') ? '+' : (/ /.exec(flags)?.[0] ?? ''),
      isAlternate: flags.includes('#'),
      width: numberIn(width) ?? 0,
      thousands: /[,_']/.exec(flags)?.[0] ?? '',
      precision: numberIn(precision),
      style: /[iu]/.test(letter) ? 'd' : letter,
    };
    const widthArgument = width === '*' ? used++ : undefined;
    const precisionArgument = precision === '*' ? used++ : undefined;
    const argument = position ? Number(position) - 1 : used++;
    return { argument, layout, widthArgument, precisionArgument, isUnsigned: /[uxXo]/.test(letter) };
  });
}

const PYTHON_PLACE =
  /^\{(\d*)(?::(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d*)(?:([,_'])|t(.))?(?:\.(\d+))?([bBdxXoeEfFgGsc%]?))?\}$/su;

function readFormat(text: string): Template {
  let used = 0;
  return Array.from(text.matchAll(/\{\{|\}\}|\{[^{}]*\}|[{}]|[^{}]+/g), ([whole]): string | Place => {
    if (whole === '{{' || whole === '}}') return whole[0];
    if (!/^[{}]/.test(whole)) return whole;
    const match =
      PYTHON_PLACE.exec(whole) ?? invalid(`In the format '${text}', '${whole}' is not a place for a value.`);
    const [, position, fill, align, sign, hash, zero, width, thousands, otherThousands, precision, style] = match;
    const layout: Layout = {
      fill: fill ?? zero ?? ' ',
      align: (align as Layout['align']) ?? (zero ? '=' : undefined),
      plus: sign === '-' ? '' : (sign ?? ''),
      isAlternate: hash !== undefined,
      width: Number(width ?? 0),
      thousands: thousands ?? otherThousands ?? '',
      precision: numberIn(precision),
      style: style ?? '',
    };
    return { argument: position ? Number(position) : used++, layout };
  });
}

function printableTypes({ types }: CallShape): SqlType[] {
  return types.map((type) => {
    if (isNumeric(type)) return isIntegral(type) ? BIGINT : DOUBLE;
    return type.kind === 'boolean' ? type : VARCHAR;
  });
}

function valueFor(values: readonly Printable[], argument: number): Printable {
  return values[argument] ?? invalid(`The format needs value number ${argument + 1}, but has only ${values.length}.`);
}

function layoutFor({ layout, widthArgument, precisionArgument }: Place, values: readonly Printable[]): Layout {
  if (widthArgument === undefined && precisionArgument === undefined) return layout;
  const count = (argument: number | undefined): number | undefined => {
    const value = argument === undefined ? undefined : valueFor(values, argument);
    if (value === undefined || (Number.isInteger(value) && Number(value) >= 0)) return value as number | undefined;
    return invalid(`A width or a precision cannot be ${value}.`);
  };
  return {
    ...layout,
    width: count(widthArgument) ?? layout.width,
    precision: count(precisionArgument) ?? layout.precision,
  };
}

function formatting(read: (text: string) => Template): ScalarOverload {
  return {
    args: [VARCHAR],
    rest: 'any',
    coerce: printableTypes,
    returns: VARCHAR,
    prepareRow: ({ types }, context) => {
      const templateOf = remembered(read);
      const fill = (place: Place, values: readonly Printable[]): string => {
        const [value, layout] = [valueFor(values, place.argument), layoutFor(place, values)];
        const type = types[place.argument + 1];
        checkTextLength(Math.max(layout.width, layout.precision ?? 0) * 2, context);
        const wraps = place.isUnsigned && type.kind === 'bigint' && Number(value) < 0;
        return layOut(wraps ? BigInt.asUintN(64, BigInt(value)) : value, type, layout);
      };
      return (text: string, ...values: Printable[]) => {
        let result = '';
        for (const part of templateOf(text)) result += typeof part === 'string' ? part : fill(part, values);
        return result;
      };
    },
  };
}

export const formatFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'printf',
    parameters: ['format', 'value'],
    description: "Writes values into a template, as C's printf does. The flag `,` separates thousands.",
    example: { sql: "printf('%s: %05.1f%%', 'rate', 7.26)", result: 'rate: 007.3%' },
    overloads: [formatting(readPrintf)],
  }),
  scalar({
    name: 'format',
    parameters: ['format', 'value'],
    description: "Writes values into a template, as Python's `str.format` does.",
    example: { sql: "format('{}: {:,.2f}', 'total', 12345.678)", result: 'total: 12,345.68' },
    overloads: [formatting(readFormat)],
  }),
];
