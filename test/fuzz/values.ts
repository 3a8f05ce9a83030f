// The types that the generator knows, and the values it draws for them.

/**
 * `int` is small enough for any arithmetic, and `wide` reaches the ends of BIGINT. A `double` is a short binary
 * fraction or a special value, so that a sum is exact in any order. A `real` is any DOUBLE, and is never summed.
 * A `vast` is a DECIMAL with more digits than a double holds.
 */
export type Type =
  | 'int'
  | 'wide'
  | 'double'
  | 'real'
  | 'decimal'
  | 'vast'
  | 'text'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'enum'
  | 'list'
  | 'struct';

export function isNested(type: Type) {
  return type === 'list' || type === 'struct';
}

/** The commoner ones are repeated. */
export const TYPES: readonly Type[] = [
  ...(['int', 'int', 'int', 'int', 'text', 'text', 'text', 'double', 'double'] as const),
  ...(['wide', 'real', 'decimal', 'vast', 'boolean', 'date', 'timestamp', 'enum', 'list', 'struct'] as const),
];

/** The first of each is the type of its literals. */
export const SQL_TYPES: Record<Type, readonly string[]> = {
  int: ['INTEGER', 'BIGINT'],
  wide: ['BIGINT'],
  double: ['DOUBLE'],
  decimal: ['DECIMAL(9, 2)', 'DECIMAL(12, 3)', 'DECIMAL(24, 4)'],
  real: ['DOUBLE'],
  vast: ['DECIMAL(26, 4)'],
  text: ['VARCHAR'],
  boolean: ['BOOLEAN'],
  date: ['DATE'],
  timestamp: ['TIMESTAMP'],
  enum: ["ENUM('low', 'mid', 'high', 'a')"],
  list: ['INTEGER[]'],
  struct: ['STRUCT(n INTEGER, s VARCHAR)'],
};

const words = (text: string) => text.split(' ');

export const VALUES: Record<Type, readonly string[]> = {
  int: words('0 1 2 3 1 2 4 5 -1 -2 7 10 -7 100 255 256 -1000 65536'),
  wide: [
    ...words('0 1 2 -1 2147483647 -2147483648 2147483648 4294967296 4294967297 9007199254740991 9007199254740992'),
    ...words('9007199254740993 -9007199254740993 9223372036854775807 9223372036854775806 -9223372036854775807'),
  ],
  double: words('0.0 1.0 2.0 -0.0 0.5 1.5 -1.5 2.5 3.0 -0.25 100.125 -1024.0 nan inf -inf'),
  decimal: words('0 1 2 0.01 -0.01 0.5 1.5 1.10 2.25 -2.5 3 99.99 -12345.67'),
  real: words('0.1 -0.0 0.0 nan 0.3 0.30000000000000004 5e-324 -5e-324 1e308 -1e308 9007199254740992 4294967296 -inf'),
  vast: [
    ...words('1 0 900719925474.0993 900719925474.0992 900719925474.0991 -900719925474.0993 0.0001 -0.0001'),
    ...words('922337203685477.5808 99999999999999999999.9999 -99999999999999999999.9999'),
  ],
  text: [
    'a',
    'b',
    '',
    'ab',
    'abc',
    'A',
    'B',
    ' a ',
    'a%',
    'a_c',
    "it's",
    '1',
    '12',
    'é',
    'e\u0301',
    'Żółw',
    '日本語',
    // The last two characters sort one way by code point, and the other way in UTF-16.
    'a long shared prefix, then 1',
    'a long shared prefix, then 2',
    '😀',
    '\uff5e',
  ],
  boolean: ['true', 'false'],
  date: words('2020-01-01 2020-01-02 2020-01-31 2020-02-29 2021-12-31 1970-01-01 1969-12-31 1600-03-01 2400-06-15'),
  timestamp: [
    '2020-01-01 00:00:00',
    '2020-01-01 00:00:01',
    '2020-01-02 00:00:00',
    '2020-01-31 12:30:00.5',
    '2020-02-29 23:59:59.999',
    '1969-12-31 23:59:59',
    '1600-03-01 06:00:00',
    '2400-06-15 18:00:00.001',
  ],
  list: ['[1]', '[]', '[1, 2]', '[2, 1]', '[1, 2, 3]', '[NULL]', '[1, NULL]', '[0, 0, -1]'],
  struct: ['{n: 1, s: a}', '{n: 1, s: b}', '{n: 2, s: a}', '{n: NULL, s: a}', '{n: 1, s: NULL}', '{n: NULL, s: NULL}'],
  enum: words('low mid high a'),
};

/** A value of a type, from an integer expression that is not negative. */
export const FROM_NUMBER: Record<Type, (number: string) => string> = {
  int: (number) => `${number} - 3`,
  wide: (number) => `${number} * 140737488355`,
  double: (number) => `${number} / 4`,
  decimal: (number) => `${number} * 0.25::DECIMAL(3, 2)`,
  real: (number) => `${number} / 7 - 100`,
  vast: (number) => `${number}::DECIMAL(26, 4) * 99999999`,
  text: (number) => `'k' || ${number}`,
  boolean: (number) => `${number} % 3 = 0`,
  date: (number) => `DATE '2019-12-25' + ${number}::INTEGER`,
  timestamp: (number) => `TIMESTAMP '2019-12-31 20:00:00' + to_minutes(${number})`,
  enum: (number) => `['low', 'mid', 'high'][1 + ${number} % 3]`,
  struct: (number) => `{n: ${number} % 7, s: 'k' || ${number}}`,
  list: (number) => `[${number} % 5, ${number}]`,
};

export function quoted(text: string) {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Only integers, text and booleans are left bare, because `1.5` has another type in DuckDB. */
export function literal(type: Type, value: string | null) {
  if (value === null) return `NULL::${SQL_TYPES[type][0]}`;
  if (type === 'text') return quoted(value);
  if (type === 'int' || type === 'boolean') return value.startsWith('-') ? `(${value})` : value;
  return `${quoted(value)}::${SQL_TYPES[type][0]}`;
}
