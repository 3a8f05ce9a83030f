import { OgiveError } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { TypeName } from '../../grammar/tree.js';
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
  MAX_PRECISION,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../types.js';

const SPELLINGS: readonly (readonly [SqlType, string])[] = [
  [BOOLEAN, 'BOOLEAN,BOOL,LOGICAL'],
  [INTEGER, 'INTEGER,INT,INT4,INT32,SIGNED,SMALLINT,INT2,INT16,SHORT,TINYINT,INT1,UTINYINT,UINT8,USMALLINT,UINT16'],
  [BIGINT, 'BIGINT,INT8,INT64,LONG,UINTEGER,UINT32'],
  [decimalOf(20, 0), 'UBIGINT,UINT64'],
  [decimalOf(MAX_PRECISION, 0), 'HUGEINT,INT128'],
  [DOUBLE, 'DOUBLE,DOUBLE PRECISION,FLOAT,FLOAT4,FLOAT8,REAL'],
  [VARCHAR, 'VARCHAR,TEXT,STRING,CHAR,BPCHAR,NVARCHAR,NCHAR,CHARACTER,CHARACTER VARYING,CHAR VARYING'],
  [BLOB, 'BLOB,BYTEA,BINARY,VARBINARY'],
  [DATE, 'DATE'],
  [TIME, 'TIME,TIME WITHOUT TIME ZONE'],
  [TIMESTAMP, 'TIMESTAMP,DATETIME,TIMESTAMP WITHOUT TIME ZONE,TIMESTAMP_US'],
  [TIMESTAMPTZ, 'TIMESTAMPTZ,TIMESTAMP WITH TIME ZONE'],
  [INTERVAL, 'INTERVAL'],
];

const BUILT_IN = new Map(SPELLINGS.flatMap(([type, names]) => names.split(',').map((name) => [name, type] as const)));
const DECIMAL_NAMES = ['DECIMAL', 'NUMERIC', 'DEC'];

/** `created` has the types made by CREATE TYPE, by lower-case name. */
export function resolveType(type: TypeName, created: ReadonlyMap<string, SqlType>): SqlType {
  switch (type.kind) {
    case 'list':
      return listOf(resolveType(type.element, created));
    case 'struct': {
      const names = type.fields.map(({ name }) => name.toLowerCase());
      refuseRepeats(names, 'field', type);
      const fields = type.fields.map((field) => ({ name: field.name, type: resolveType(field.type, created) }));
      return { kind: 'struct', fields };
    }
    case 'enum':
      refuseRepeats(type.labels, 'label', type);
      return enumOf(type.labels);
    case 'named':
      return DECIMAL_NAMES.includes(type.name) ? resolveDecimal(type) : resolveNamed(type, created);
  }
}

export function isBuiltInType(name: string): boolean {
  return BUILT_IN.has(name.toUpperCase()) || DECIMAL_NAMES.includes(name.toUpperCase());
}

type Named = Extract<TypeName, { kind: 'named' }>;

function resolveNamed({ name, at }: Named, created: ReadonlyMap<string, SqlType>): SqlType {
  const found = BUILT_IN.get(name) ?? created.get(name.toLowerCase());
  if (found) return found;
  const hint = didYouMean(name, [...BUILT_IN.keys(), ...DECIMAL_NAMES, ...created.keys()]);
  throw new OgiveError('bind', `There is no type named "${name}".${hint}`, { at });
}

function resolveDecimal({ parameters, at }: Named): SqlType {
  if (parameters.length === 0) return decimalOf(18, 3);
  const [precision, scale = 0] = parameters;
  if (parameters.length <= 2 && precision >= 1 && precision <= MAX_PRECISION && scale <= precision) {
    return decimalOf(precision, scale);
  }
  const rule = `A DECIMAL has a precision from 1 to ${MAX_PRECISION}, and a scale no greater than that.`;
  throw new OgiveError('bind', rule, { at });
}

function refuseRepeats(names: readonly string[], what: string, { at }: TypeName): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new OgiveError('bind', `The type has a duplicate ${what}, "${name}".`, { at });
    seen.add(name);
  }
}
