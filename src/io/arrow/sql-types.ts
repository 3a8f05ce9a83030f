// Which SQL type an Arrow type widens to, and which Arrow type a SQL type leaves as.
import { valuesOf } from '../../../exec/columns/values.js';
import {
  BIGINT,
  BLOB,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimalOf,
  enumOf,
  INTEGER,
  INTERVAL,
  listOf,
  NULL,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../planner/types.js';
import { decimalOrDouble } from '../binary/floats.js';
import { exceedsBigint } from '../binary/integers.js';
import { usableNames } from '../names.js';
import { type ArrowArray, type ArrowField, type ArrowType, type TypeOf, typesWithin, validityOf } from './model.js';
import { toColumn } from './to-column.js';

function isUint64(type: ArrowType): boolean {
  return type.kind === 'int' && type.width === 8 && !type.signed;
}

function isOrderedText(type: ArrowType): boolean {
  return type.kind === 'dictionary' && type.ordered && 'text' in type.values && type.values.text;
}

/** Whether `sqlTypeOf` needs to see the arrays. */
export function dependsOnValues(type: ArrowType): boolean {
  return typesWithin(type).some((inner) => isUint64(inner) || isOrderedText(inner));
}

/** The SQL type of a column made of `arrays`. */
export function sqlTypeOf(type: ArrowType, arrays: readonly ArrowArray[]): SqlType {
  const childType = (position: number): SqlType => {
    const children = arrays.map((array) => array.children[position]);
    return sqlTypeOf((type as TypeOf<'struct'>).children[position].type, children);
  };
  switch (type.kind) {
    case 'null':
      return NULL;
    case 'bool':
      return BOOLEAN;
    case 'int':
      return integerTypeOf(type, arrays);
    case 'float':
      return DOUBLE;
    case 'decimal':
      return decimalOrDouble(type.precision, type.scale);
    case 'date':
      return DATE;
    case 'time':
      return TIME;
    case 'timestamp':
      return type.timezone ? TIMESTAMPTZ : TIMESTAMP;
    case 'duration':
    case 'interval':
      return INTERVAL;
    case 'fixedBytes':
      return BLOB;
    case 'bytes':
    case 'bytesView':
      return type.text ? VARCHAR : BLOB;
    case 'list':
    case 'listView':
    case 'fixedList':
      return listOf(childType(0));
    case 'map':
      return listOf(asKeyAndValue(childType(0)));
    case 'struct':
    case 'union': {
      const names = usableNames(type.children.map((child) => child.name));
      return { kind: 'struct', fields: names.map((name, position) => ({ name, type: childType(position) })) };
    }
    case 'runEnd':
      return childType(1);
    case 'dictionary':
      return dictionaryTypeOf(type, arrays);
  }
}

function integerTypeOf(type: TypeOf<'int'>, arrays: readonly ArrowArray[]): SqlType {
  if (type.width < 4 || (type.width === 4 && type.signed)) return INTEGER;
  const tooLarge = (array: ArrowArray): boolean => exceedsBigint(array.values, array.length, validityOf(array));
  return isUint64(type) && arrays.some(tooLarge) ? decimalOf(20, 0) : BIGINT;
}

function asKeyAndValue(entry: SqlType): SqlType {
  if (entry.kind !== 'struct') return entry;
  const [key, value] = entry.fields;
  return {
    kind: 'struct',
    fields: [
      { name: 'key', type: key.type },
      { name: 'value', type: value.type },
    ],
  };
}

function dictionaryTypeOf(type: TypeOf<'dictionary'>, arrays: readonly ArrowArray[]): SqlType {
  const dictionaries = new Set(arrays.map((array) => array.dictionary));
  const parts = [...new Set([...dictionaries].flat())];
  if (!isOrderedText(type)) return sqlTypeOf(type.values, parts);
  const labels = new Set(parts.flatMap((part) => valuesOf(toColumn(type.values, VARCHAR, part))));
  labels.delete(null);
  return labels.size > 0 ? enumOf([...labels] as string[]) : VARCHAR;
}

function arrowTypeOf(type: SqlType): ArrowType {
  switch (type.kind) {
    case 'null':
      return { kind: 'null' };
    case 'boolean':
      return { kind: 'bool' };
    case 'integer':
      return { kind: 'int', width: 4, signed: true };
    case 'bigint':
      return { kind: 'int', width: 8, signed: true };
    case 'double':
      return { kind: 'float', width: 8 };
    case 'decimal':
      return { kind: 'decimal', width: 16, precision: type.precision, scale: type.scale };
    case 'varchar':
    case 'blob':
      return { kind: 'bytes', text: type.kind === 'varchar', large: false };
    case 'date':
      return { kind: 'date', width: 4 };
    case 'time':
      return { kind: 'time', width: 8, unit: 'micro' };
    case 'timestamp':
      return { kind: 'timestamp', width: 8, unit: 'micro' };
    case 'timestamptz':
      return { kind: 'timestamp', width: 8, unit: 'micro', timezone: 'UTC' };
    case 'interval':
      return { kind: 'interval', width: 16, unit: 'monthDayNano' };
    case 'enum': {
      const index = { kind: 'int', width: 4, signed: true } as const;
      return { kind: 'dictionary', id: 0, index, values: arrowTypeOf(VARCHAR), ordered: true };
    }
    case 'list':
      return { kind: 'list', large: false, children: [arrowFieldOf('item', type.element)] };
    case 'struct':
      return { kind: 'struct', children: type.fields.map((field) => arrowFieldOf(field.name, field.type)) };
  }
}

export function arrowFieldOf(name: string, type: SqlType): ArrowField {
  return { name, type: arrowTypeOf(type), nullable: true };
}
