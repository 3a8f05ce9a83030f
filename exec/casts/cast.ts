// CAST and TRY_CAST of columns.
import { OgiveError } from '../../grammar/errors.js';
import {
  type EnumType,
  fieldPosition,
  isNested,
  type ListType,
  type SqlType,
  type StructType,
  sameType,
  typeName,
  VARCHAR,
} from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import {
  type BytesColumn,
  type Column,
  type Dictionary,
  dictionaryColumn,
  type ListColumn,
  listColumn,
  type NumberColumn,
  type StructColumn,
  structColumn,
} from '../columns/column.js';
import { take } from '../columns/take.js';
import { columnOf, repeatValue, valueAt } from '../columns/values.js';
import type { FunctionContext } from '../functions/definition.js';
import { type CastSettings, converter } from './convert.js';
import { formatValue, isUnnamed } from './format.js';
import { isNullAt, mapRows, nullWhere, ownElements } from './map-rows.js';
import { scanText, shortcut } from './shortcuts.js';

export type CastKernel = (column: Column) => Column;

/** With `orNull`, a value that cannot be cast becomes NULL. Otherwise it is a `conversion` error. */
export function castKernel(
  from: SqlType,
  to: SqlType,
  orNull: boolean,
  context: Pick<FunctionContext, 'settings'>,
): CastKernel {
  return kernel(from, to, { orNull, timezone: context.settings.timezone });
}

function kernel(from: SqlType, to: SqlType, settings: CastSettings): CastKernel {
  if (sameType(from, to)) return (column) => column;
  if (from.kind === 'null') return (column) => repeatValue(to, null, column.length);
  if (from.kind === 'enum') return enumKernel(from, to, settings);
  if (from.kind === 'list' && to.kind === 'list') return listKernel(from, to, settings);
  if (from.kind === 'struct' && to.kind === 'struct') return structKernel(from, to, settings);
  if (from.kind === 'varchar' && !isNested(to)) return textKernel(to, settings);
  return valueKernel(from, to, settings);
}

function valueKernel(from: SqlType, to: SqlType, settings: CastSettings): CastKernel {
  const convert = converter(from, to, settings);
  const quickly = shortcut(from, to, settings.timezone);
  return (column) => {
    const convertRow = (row: number): Value => {
      const value = valueAt(column, row);
      const result = convert?.(value as never);
      if (result !== undefined || settings.orNull) return result ?? null;
      throw castError(formatValue(value, from, settings.timezone), from, to, convert !== undefined);
    };
    const quick = from.kind === 'varchar' ? scanText(column, to, convertRow) : quickly?.(column);
    return quick ?? mapRows(to, [column], convertRow);
  };
}

const MAX_SHOWN = 200;

const HINTS: Readonly<Partial<Record<SqlType['kind'], string>>> = {
  date: ' A date is written YYYY-MM-DD; strptime reads other forms.',
  time: ' A time is written HH:MM:SS.',
  timestamp: ' A timestamp is written YYYY-MM-DD HH:MM:SS; strptime reads other forms.',
  timestamptz: ' It is written YYYY-MM-DD HH:MM:SS, with an offset or a zone if need be.',
  blob: ' Write a byte outside ASCII as \\xFF, or use encode().',
};

function castError(text: string, from: SqlType, to: SqlType, castExists: boolean): OgiveError {
  const shown = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
  if (from.kind === 'varchar') {
    return new OgiveError('conversion', `Could not convert '${shown}' to ${typeName(to)}.${HINTS[to.kind] ?? ''}`);
  }
  const reason = castExists ? 'it is out of range (overflow)' : 'there is no cast between these types';
  return new OgiveError(
    'conversion',
    `Could not convert the ${typeName(from)} ${shown} to ${typeName(to)}: ${reason}.`,
  );
}

/** Casts a dictionary's entries once, when enough rows have come to pay for it. Only an entry in use may fail. */
function textKernel(to: SqlType, settings: CastSettings): CastKernel {
  const castRows = valueKernel(VARCHAR, to, settings);
  const castEntries = valueKernel(VARCHAR, to, { ...settings, orNull: true });
  const known = new WeakMap<Dictionary, Column>();
  let rowsCast = 0;
  return (column) => {
    if (column.form !== 'dictionary') return castRows(column);
    const { dictionary, codes } = column;
    let entries = known.get(dictionary);
    if (entries?.length !== dictionary.entries.length) {
      rowsCast += column.length;
      if (rowsCast < dictionary.entries.length) return castRows(column);
      rowsCast = 0;
      entries = castEntries(dictionary.entries);
      known.set(dictionary, entries);
    }
    const result = take(entries, codes);
    const failed = !settings.orNull && result.validity?.some((valid, row) => valid === 0 && !isNullAt(column, row));
    return failed ? castRows(column) : nullWhere(result, [column]);
  };
}

const labelDictionaries = new WeakMap<readonly string[], Dictionary>();

/** An ENUM is cast by way of its labels. */
function enumKernel({ labels }: EnumType, to: SqlType, settings: CastSettings): CastKernel {
  if (labels.length === 0) return (column) => repeatValue(to, null, column.length);
  const dictionary = labelDictionaries.get(labels) ?? {
    entries: columnOf(VARCHAR, labels) as BytesColumn,
    unique: true,
  };
  labelDictionaries.set(labels, dictionary);
  const fromText = kernel(VARCHAR, to, settings);
  return (column) => {
    const { values, validity } = column as NumberColumn;
    const codes = validity ? values.map((code, row) => code * validity[row]) : values;
    return fromText(dictionaryColumn(VARCHAR, codes as Int32Array, dictionary, validity));
  };
}

function listKernel(from: ListType, to: ListType, settings: CastSettings): CastKernel {
  const castElements = kernel(from.element, to.element, settings);
  return (column) => {
    const list = ownElements(column as ListColumn);
    return listColumn(to, castElements(list.elements), list, list.validity);
  };
}

function structKernel(from: StructType, to: StructType, settings: CastSettings): CastKernel {
  const sources = matchFields(from, to);
  const kernels = to.fields.map((field, position): CastKernel => {
    const source = sources[position];
    if (source < 0) return (column) => repeatValue(field.type, null, column.length);
    const castField = kernel(from.fields[source].type, field.type, settings);
    return (column) => castField(nullWhere((column as StructColumn).fields[source], [column]));
  });
  return (column) => {
    const fields = kernels.map((castField) => castField(column));
    return structColumn(to, fields, column.length, column.validity);
  };
}

/** For each field of `to`, its position in `from` or -1. Fields pair by name, and those of a row value by position. */
function matchFields(from: StructType, to: StructType): number[] {
  const mismatch = (reason: string): OgiveError =>
    new OgiveError('type', `Cannot cast ${typeName(from)} to ${typeName(to)}: ${reason}.`);
  if (isUnnamed(from) || isUnnamed(to)) {
    if (from.fields.length !== to.fields.length) throw mismatch('they differ in their number of fields');
    return to.fields.map((_, position) => position);
  }
  const sources = to.fields.map((field) => fieldPosition(from, field.name));
  if (sources.every((source) => source < 0)) throw mismatch('they have no field name in common');
  return sources;
}
