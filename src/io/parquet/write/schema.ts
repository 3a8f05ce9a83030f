// How SQL types are stored. Every field is optional, and a list has the standard three levels.
import { OgiveError } from '../../../../grammar/errors.js';
import type { DecimalType, Field, SqlType } from '../../../../planner/types.js';
import { CONVERTED, LOGICAL, PHYSICAL, REPETITION, TIME_UNIT } from '../codes.js';
import type { OutgoingStruct } from '../thrift.js';

export const LIST_PATH = ['list', 'element'] as const;

export interface Storage {
  readonly physical: number;
  /** In bytes, for a type of fixed width. */
  readonly width?: number;
  readonly converted?: number;
  readonly logical?: OutgoingStruct;
}

const INT32 = { physical: PHYSICAL.int32, width: 4 };
const INT64 = { physical: PHYSICAL.int64, width: 8 };

function inMicroseconds(kind: number, isUtc: boolean): OutgoingStruct {
  return { [kind]: { 1: isUtc, 2: { [TIME_UNIT.micro]: {} } } };
}

/** For any type but a list or a STRUCT. */
export function storageOf(type: SqlType): Storage {
  switch (type.kind) {
    case 'boolean':
      return { physical: PHYSICAL.boolean };
    case 'bigint':
      return INT64;
    case 'double':
      return { physical: PHYSICAL.double, width: 8 };
    case 'decimal':
      return decimalStorage(type);
    case 'varchar':
    case 'enum':
      return { physical: PHYSICAL.bytes, converted: CONVERTED.utf8, logical: { [LOGICAL.string]: {} } };
    case 'blob':
      return { physical: PHYSICAL.bytes };
    case 'date':
      return { ...INT32, converted: CONVERTED.date, logical: { [LOGICAL.date]: {} } };
    case 'time':
      return { ...INT64, converted: CONVERTED.timeMicros, logical: inMicroseconds(LOGICAL.time, false) };
    case 'timestamp':
    case 'timestamptz': {
      const logical = inMicroseconds(LOGICAL.timestamp, type.kind === 'timestamptz');
      return { ...INT64, converted: CONVERTED.timestampMicros, logical };
    }
    case 'interval':
      return { physical: PHYSICAL.fixedBytes, width: 12, converted: CONVERTED.interval };
    default:
      return INT32;
  }
}

function decimalStorage({ precision, scale }: DecimalType): Storage {
  const annotations = { converted: CONVERTED.decimal, logical: { [LOGICAL.decimal]: { 1: scale, 2: precision } } };
  if (precision > 18) return { physical: PHYSICAL.fixedBytes, width: 16, ...annotations };
  return { ...(precision > 9 ? INT64 : INT32), ...annotations };
}

/** The schema's tree, depth first. */
export function schemaElements(fields: readonly Field[]): OutgoingStruct[] {
  return [{ 4: 'schema', 5: fields.length }, ...fields.flatMap(elementsOf)];
}

function elementsOf({ name, type }: Field): OutgoingStruct[] {
  const common = { 3: REPETITION.optional, 4: name };
  if (type.kind === 'struct') {
    if (type.fields.length > 0) return [{ ...common, 5: type.fields.length }, ...type.fields.flatMap(elementsOf)];
    throw new OgiveError('data', `Parquet cannot hold "${name}", a STRUCT without fields.`);
  }
  if (type.kind === 'list') {
    return [
      { ...common, 5: 1, 6: CONVERTED.list, 10: { [LOGICAL.list]: {} } },
      { 3: REPETITION.repeated, 4: LIST_PATH[0], 5: 1 },
      ...elementsOf({ name: LIST_PATH[1], type: type.element }),
    ];
  }
  const { physical, width, converted, logical } = storageOf(type);
  const digits = type.kind === 'decimal' ? { 7: type.scale, 8: type.precision } : {};
  const length = physical === PHYSICAL.fixedBytes ? width : undefined;
  return [{ ...common, 1: physical, 2: length, 6: converted, ...digits, 10: logical }];
}
