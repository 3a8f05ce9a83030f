// Arrow's types by the numbers and properties of its Schema.fbs. The classes of apache-arrow use the same ones.
import { Damage, expect } from '../binary/damage.js';
import { type ArrowField, type ArrowType, INTERVAL_UNITS, TIME_UNITS, type TypeOf } from './model.js';

/** In the order of their numbers, from 1. */
const TYPE_NAMES = [
  'Null',
  'Int',
  'Float',
  'Binary',
  'Utf8',
  'Bool',
  'Decimal',
  'Date',
  'Time',
  'Timestamp',
  'Interval',
  'List',
  'Struct',
  'Union',
  'FixedSizeBinary',
  'FixedSizeList',
  'Map',
  'Duration',
  'LargeBinary',
  'LargeUtf8',
  'LargeList',
  'RunEndEncoded',
  'BinaryView',
  'Utf8View',
  'ListView',
  'LargeListView',
] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

export interface TypeProperties {
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly mode?: number;
  readonly typeIds?: ArrayLike<number>;
  readonly byteWidth?: number;
  readonly listSize?: number;
  readonly keysSorted?: boolean;
}

export function typeNameOf(code: number): TypeName {
  const name: TypeName | undefined = TYPE_NAMES[code - 1];
  if (!name) throw new Damage(`it has a column of the unknown Arrow type ${code}`);
  return name;
}

export function typeCodeOf(name: TypeName): number {
  return TYPE_NAMES.indexOf(name) + 1;
}

const INVALID = 'its schema has an invalid type';

function choice<Choice>(choices: readonly Choice[], position: number | undefined): Choice {
  const chosen: Choice | undefined = choices[position ?? 0];
  expect(chosen !== undefined, INVALID);
  return chosen;
}

function widthOf(bitWidth: number | undefined, allowed: readonly number[]): number {
  expect(bitWidth !== undefined && allowed.includes(bitWidth), INVALID);
  return bitWidth / 8;
}

function size(value: number | undefined): number {
  expect(value !== undefined && value >= 0, INVALID);
  return value;
}

export function integerType({ bitWidth, isSigned }: TypeProperties): TypeOf<'int'> {
  return { kind: 'int', width: widthOf(bitWidth, [8, 16, 32, 64]), signed: isSigned === true };
}

export function typeFrom(name: TypeName, properties: TypeProperties, children: readonly ArrowField[]): ArrowType {
  const { unit, precision = 0, scale = 0 } = properties;
  switch (name) {
    case 'Null':
      return { kind: 'null' };
    case 'Bool':
      return { kind: 'bool' };
    case 'Int':
      return integerType(properties);
    case 'Float':
      return { kind: 'float', width: choice([2, 4, 8], precision) };
    case 'Decimal':
      expect(Math.abs(scale) <= 1000, INVALID);
      return { kind: 'decimal', width: widthOf(properties.bitWidth, [32, 64, 128, 256]), precision, scale };
    case 'Date':
      return { kind: 'date', width: choice([4, 8], unit) };
    case 'Time':
      return { kind: 'time', width: choice([4, 4, 8, 8], unit), unit: choice(TIME_UNITS, unit) };
    case 'Timestamp':
      return {
        kind: 'timestamp',
        width: 8,
        unit: choice(TIME_UNITS, unit),
        timezone: properties.timezone || undefined,
      };
    case 'Duration':
      return { kind: 'duration', width: 8, unit: choice(TIME_UNITS, unit) };
    case 'Interval':
      return { kind: 'interval', width: choice([4, 8, 16], unit), unit: choice(INTERVAL_UNITS, unit) };
    case 'FixedSizeBinary':
      return { kind: 'fixedBytes', width: size(properties.byteWidth) };
    case 'Binary':
    case 'Utf8':
    case 'LargeBinary':
    case 'LargeUtf8':
      return { kind: 'bytes', text: name.endsWith('Utf8'), large: name.startsWith('Large') };
    case 'BinaryView':
    case 'Utf8View':
      return { kind: 'bytesView', text: name === 'Utf8View' };
    default:
      return nestedTypeFrom(name, properties, children);
  }
}

function nestedTypeFrom(name: TypeName, properties: TypeProperties, children: readonly ArrowField[]): ArrowType {
  if (name === 'Struct') return { kind: 'struct', children };
  if (name === 'Union') {
    const tags = properties.typeIds?.length ? Array.from(properties.typeIds) : children.map((_, position) => position);
    expect(tags.length === children.length, INVALID);
    return { kind: 'union', dense: properties.mode === 1, tags, children };
  }
  if (name === 'RunEndEncoded') {
    expect(children.length === 2 && children[0].type.kind === 'int', INVALID);
    return { kind: 'runEnd', children };
  }
  expect(children.length === 1, INVALID);
  if (name === 'FixedSizeList') return { kind: 'fixedList', size: size(properties.listSize), children };
  if (name === 'Map') {
    const entry = children[0].type;
    expect(entry.kind === 'struct' && entry.children.length === 2, INVALID);
    return { kind: 'map', keysSorted: properties.keysSorted === true, children };
  }
  return { kind: name.endsWith('View') ? 'listView' : 'list', large: name.startsWith('Large'), children };
}

/** The inverse of `typeFrom`. A dictionary is described by its values. */
export function describeType(type: ArrowType): [TypeName, TypeProperties] {
  switch (type.kind) {
    case 'null':
      return ['Null', {}];
    case 'bool':
      return ['Bool', {}];
    case 'int':
      return ['Int', { bitWidth: type.width * 8, isSigned: type.signed }];
    case 'float':
      return ['Float', { precision: Math.log2(type.width) - 1 }];
    case 'decimal':
      return ['Decimal', { precision: type.precision, scale: type.scale, bitWidth: type.width * 8 }];
    case 'date':
      return ['Date', { unit: type.width === 4 ? 0 : 1 }];
    case 'time':
      return ['Time', { unit: TIME_UNITS.indexOf(type.unit), bitWidth: type.width * 8 }];
    case 'timestamp':
      return ['Timestamp', { unit: TIME_UNITS.indexOf(type.unit), timezone: type.timezone }];
    case 'duration':
      return ['Duration', { unit: TIME_UNITS.indexOf(type.unit) }];
    case 'interval':
      return ['Interval', { unit: INTERVAL_UNITS.indexOf(type.unit) }];
    case 'fixedBytes':
      return ['FixedSizeBinary', { byteWidth: type.width }];
    case 'bytes':
      return [`${type.large ? 'Large' : ''}${type.text ? 'Utf8' : 'Binary'}`, {}];
    case 'bytesView':
      return [type.text ? 'Utf8View' : 'BinaryView', {}];
    case 'list':
      return [type.large ? 'LargeList' : 'List', {}];
    case 'listView':
      return [type.large ? 'LargeListView' : 'ListView', {}];
    case 'fixedList':
      return ['FixedSizeList', { listSize: type.size }];
    case 'map':
      return ['Map', { keysSorted: type.keysSorted }];
    case 'struct':
      return ['Struct', {}];
    case 'union':
      return ['Union', { mode: type.dense ? 1 : 0, typeIds: type.tags }];
    case 'runEnd':
      return ['RunEndEncoded', {}];
    case 'dictionary':
      return describeType(type.values);
  }
}
