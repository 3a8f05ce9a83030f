// Casts done on buffers. Each gives up on a batch, or on a row, that needs the care of convert.ts.
import { asDecimal, isNumeric, type SqlType } from '../../planner/types.js';
import { MICROS_PER_DAY } from '../../planner/values.js';
import { boxedColumn, type Column, editableValidity, type NumberArray, numberColumn } from '../columns/column.js';
import { asBytes } from '../columns/take.js';
import { arrayFor } from '../columns/values.js';
import { roundHalfAway, roundHalfEven } from '../numeric/rounding.js';
import { arrayKind } from '../runtime/specialise.js';
import { DATE_LENGTH, leadingDate, timeAfterDate } from '../temporal/scan.js';
import { timeZone, UTC } from '../temporal/zone.js';
import { isNumberOrBoolean } from './convert.js';
import { powerOfTen, safeLimit, scaleOf } from './exact.js';
import { loopFor } from './map-rows.js';
import { scanPlainNumber } from './parse-number.js';
import { spellColumn, spellerOf } from './spell.js';

/** Gives undefined for a batch that it cannot do. */
export type Shortcut = (column: Column) => Column | undefined;

/** What is done to each number. `factor` is fixed for the cast. */
const STEPS = {
  multiply: (value: number, factor: number): number => value * factor,
  divide: (value: number, factor: number): number => value / factor,
  divideDown: (value: number, factor: number): number => Math.floor(value / factor),
  // Near 2^53 a quotient just under a half may round up to it, so large values are left to the exact path.
  divideRounded: (value: number, factor: number): number =>
    Math.abs(value) < 2 ** 51 ? roundHalfAway(value / factor) + 0 : Number.NaN,
  multiplyRounded: (value: number, factor: number): number => roundHalfAway(value * factor) + 0,
  roundToEven: (value: number): number => roundHalfEven(value) + 0,
  isNonZero: (value: number): number => (value === 0 ? 0 : 1),
};

export function shortcut(from: SqlType, to: SqlType, timezone: string): Shortcut | undefined {
  if (isNumberOrBoolean(from) && isNumberOrBoolean(to)) return numberShortcut(from, to);
  const spell = to.kind === 'varchar' ? spellerOf(from) : undefined;
  if (spell) return (column) => (column.form === 'numbers' ? spellColumn(column, spell, to) : undefined);
  const isPlain = ({ kind }: SqlType): boolean =>
    kind === 'timestamp' || (kind === 'timestamptz' && timeZone(timezone) === UTC);
  if (from.kind === 'date' && isPlain(to)) return stepwise('multiply', MICROS_PER_DAY, to);
  if (isPlain(from) && to.kind === 'date') return stepwise('divideDown', MICROS_PER_DAY, to);
  return isPlain(from) && isPlain(to) ? (column) => relabel(column, to) : undefined;
}

function numberShortcut(from: SqlType, to: SqlType): Shortcut | undefined {
  const places = scaleOf(to) - scaleOf(from);
  if (Math.abs(places) > 22) return undefined;
  const factor = Number(powerOfTen(Math.abs(places)));
  if (to.kind === 'boolean') return stepwise('isNonZero', 1, to);
  if (to.kind === 'double') return places === 0 ? (column) => widen(column, to) : stepwise('divide', factor, to);
  if (from.kind === 'double') return stepwise(to.kind === 'decimal' ? 'multiplyRounded' : 'roundToEven', factor, to);
  if (places === 0 && alwaysFits(from, to)) return (column) => relabel(column, to);
  return stepwise(places >= 0 ? 'multiply' : 'divideRounded', factor, to);
}

function alwaysFits(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'boolean' || to.kind === 'integer') return false;
  return asDecimal(from).precision <= (to.kind === 'decimal' ? to.precision : 18);
}

function relabel(column: Column, type: SqlType): Column | undefined {
  if (column.form === 'numbers') return numberColumn(type, column.values, column.validity);
  return column.form === 'boxed' ? boxedColumn(type, column.values, column.validity) : undefined;
}

function widen(column: Column, type: SqlType): Column | undefined {
  if (column.form !== 'numbers') return undefined;
  const { values, validity } = column;
  return numberColumn(type, values instanceof Float64Array ? values : new Float64Array(values), validity);
}

function stepwise(step: keyof typeof STEPS, factor: number, to: SqlType): Shortcut {
  const limit = to.kind === 'double' ? Infinity : safeLimit(to);
  return (column) => {
    if (column.form !== 'numbers') return undefined;
    const { values, validity, length } = column;
    const results = arrayFor(to, length);
    const loop = loopFor(applyStep, `${step}${arrayKind(values)}${arrayKind(results)}`, length);
    return loop(results, values, validity, STEPS[step], factor, limit)
      ? numberColumn(to, results, validity)
      : undefined;
  };
}

function applyStep(
  results: NumberArray,
  values: NumberArray,
  validity: Uint8Array | null,
  step: (value: number, factor: number) => number,
  factor: number,
  limit: number,
): boolean {
  for (let row = 0; row < results.length; row++) {
    const result = step(values[row], factor);
    if (Math.abs(result) <= limit) results[row] = result;
    else if (validity === null || validity[row] === 1) return false;
  }
  return true;
}

/** Reads the usual spelling of a value from bytes, and gives NaN for any other. */
type Scanner = (bytes: Uint8Array, start: number, end: number, scale: number) => number;

/** Casts text to a number, a date or a timestamp. `convertRow` is called for the rows that are not spelt in the usual way. */
export function scanText(column: Column, to: SqlType, convertRow: (row: number) => unknown): Column | undefined {
  const scan = scannerFor(to);
  if (!scan) return undefined;
  const scale = to.kind === 'double' ? -1 : scaleOf(to);
  const limit = safeLimit(to);
  const { bytes, starts, ends, length } = asBytes(column);
  const results = arrayFor(to, length);
  const validity = editableValidity(column.validity, length);
  for (let row = 0; row < length; row++) {
    if (validity[row] === 0) continue;
    const scanned = scan(bytes, starts[row], ends[row], scale);
    const value = Math.abs(scanned) <= limit ? scanned : convertRow(row);
    if (typeof value === 'number') results[row] = value;
    else if (value === null) validity[row] = 0;
    else return undefined;
  }
  return numberColumn(to, results, validity.includes(0) ? validity : null);
}

function scanDate(bytes: Uint8Array, start: number, end: number): number {
  return end - start === DATE_LENGTH ? leadingDate(bytes, start, end) : Number.NaN;
}

/** Near the limit of 2^53, midnight of the day may be beyond it, but is still exact as a multiple of 2^13. */
function scanTimestamp(bytes: Uint8Array, start: number, end: number): number {
  return leadingDate(bytes, start, end) * MICROS_PER_DAY + timeAfterDate(bytes, start, end, false);
}

function scannerFor(type: SqlType): Scanner | undefined {
  if (isNumeric(type)) return scanPlainNumber;
  if (type.kind === 'date') return scanDate;
  return type.kind === 'timestamp' ? scanTimestamp : undefined;
}
