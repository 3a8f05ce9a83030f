// What the values of a leaf of the schema mean, by its physical type and its annotations.
import {
  BIGINT,
  BLOB,
  BOOLEAN,
  DATE,
  decimalOf,
  DOUBLE,
  INTEGER,
  INTERVAL,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../../planner/types.js';
import { expect } from '../../binary/damage.js';
import { decimalOrDouble } from '../../binary/floats.js';
import { CONVERTED, LOGICAL, PHYSICAL, TIME_UNIT } from '../codes.js';
import type { Struct } from '../thrift.js';

export type Meaning = Readonly<
  | { kind: 'boolean' | 'signed' | 'unsigned' | 'float' | 'bytes' | 'int96' | 'uuid' | 'interval' }
  | { kind: 'time'; unit: number }
  | { kind: 'decimal'; scale: number; isBigEndian: boolean }
>;

export interface LeafType {
  readonly type: SqlType;
  readonly physical: number;
  /** The bytes of each value, with a boolean as one, or 0 if values differ in length. */
  readonly width: number;
  readonly meaning: Meaning;
}

export interface TypeHints {
  readonly binaryAsString: boolean;
  /** Whether the unsigned 64-bit values of the leaf with this index are known to fit a BIGINT. */
  fitsBigint(leaf: number): boolean;
}

type Reading = readonly [SqlType, Meaning];

/** By physical type. */
const WIDTHS = [1, 4, 8, 12, 4, 8, 0];

export function leafTypeOf(element: Struct, index: number, hints: TypeHints): LeafType {
  const physical = element.count(1);
  const width = physical === PHYSICAL.fixedBytes ? element.count(2) : WIDTHS[physical];
  expect(width > 0 || physical === PHYSICAL.bytes, `column "${element.text(4)}" has an unknown type`);
  const [type, meaning] = readingOf(element, physical, width, index, hints);
  return { type, physical, width, meaning };
}

export function isAnnotated(element: Struct, logical: number, ...converted: number[]): boolean {
  return element.struct(10)?.choice === logical || converted.includes(element.number(6) ?? -1);
}

/** An annotation that is unknown, or does not suit the physical type, is ignored. */
function readingOf(element: Struct, physical: number, width: number, index: number, hints: TypeHints): Reading {
  switch (physical) {
    case PHYSICAL.boolean:
      return [BOOLEAN, { kind: 'boolean' }];
    case PHYSICAL.int96:
      return [TIMESTAMP, { kind: 'int96' }];
    case PHYSICAL.float:
    case PHYSICAL.double:
      return [DOUBLE, { kind: 'float' }];
    case PHYSICAL.int32:
    case PHYSICAL.int64:
      return asDecimal(element, false) ?? asTemporal(element, width) ?? asInteger(element, width, index, hints);
    default:
      return asDecimal(element, true) ?? asBytes(element, width, hints);
  }
}

function asDecimal(element: Struct, isBigEndian: boolean): Reading | undefined {
  if (!isAnnotated(element, LOGICAL.decimal, CONVERTED.decimal)) return undefined;
  const logical = element.struct(10)?.struct(LOGICAL.decimal);
  const scale = logical?.number(1) ?? element.number(7) ?? 0;
  return [decimalOrDouble(logical?.number(2) ?? element.count(8), scale), { kind: 'decimal', scale, isBigEndian }];
}

const CONVERTED_TIMES = new Map<number | undefined, readonly [SqlType, number]>([
  [CONVERTED.timeMillis, [TIME, TIME_UNIT.milli]],
  [CONVERTED.timeMicros, [TIME, TIME_UNIT.micro]],
  [CONVERTED.timestampMillis, [TIMESTAMP, TIME_UNIT.milli]],
  [CONVERTED.timestampMicros, [TIMESTAMP, TIME_UNIT.micro]],
]);

function asTemporal(element: Struct, width: number): Reading | undefined {
  if (width === 4 && isAnnotated(element, LOGICAL.date, CONVERTED.date)) return [DATE, { kind: 'signed' }];
  const [type, unit] = logicalTime(element.struct(10)) ?? CONVERTED_TIMES.get(element.number(6)) ?? [];
  if (!type || !unit || unit > (width === 8 ? TIME_UNIT.nano : TIME_UNIT.milli)) return undefined;
  return [type, { kind: 'time', unit }];
}

function logicalTime(logical: Struct | undefined): readonly [SqlType, number | undefined] | undefined {
  const timestamp = logical?.struct(LOGICAL.timestamp);
  if (timestamp) return [timestamp.flag(1) ? TIMESTAMPTZ : TIMESTAMP, timestamp.struct(2)?.choice];
  const time = logical?.struct(LOGICAL.time);
  return time && [TIME, time.struct(2)?.choice];
}

function asInteger(element: Struct, width: number, index: number, hints: TypeHints): Reading {
  const logical = element.struct(10)?.struct(LOGICAL.integer);
  // Narrower unsigned values never reach the sign bit.
  const isUnsigned = logical
    ? logical.flag(2) === false && logical.number(1) === 8 * width
    : element.number(6) === (width === 4 ? CONVERTED.uint32 : CONVERTED.uint64);
  if (!isUnsigned) return [width === 4 ? INTEGER : BIGINT, { kind: 'signed' }];
  return [width === 4 || hints.fitsBigint(index) ? BIGINT : decimalOf(20, 0), { kind: 'unsigned' }];
}

function asBytes(element: Struct, width: number, { binaryAsString }: TypeHints): Reading {
  if (width === 2 && isAnnotated(element, LOGICAL.float16)) return [DOUBLE, { kind: 'float' }];
  if (width === 16 && isAnnotated(element, LOGICAL.uuid)) return [VARCHAR, { kind: 'uuid' }];
  if (width === 12 && element.number(6) === CONVERTED.interval) return [INTERVAL, { kind: 'interval' }];
  const isText = (['string', 'enum', 'json'] as const).some((name) =>
    isAnnotated(element, LOGICAL[name], CONVERTED[name === 'string' ? 'utf8' : name]),
  );
  return [isText || binaryAsString ? VARCHAR : BLOB, { kind: 'bytes' }];
}
