// Awkward values of every type, as SQL, and calls of a function that are made of them.
import type { SqlFunction } from '../../../../exec/functions/definition.js';
import { Random } from '../../../../exec/numeric/random.js';
import type { Parameter, Signature } from '../../../../planner/signature.js';
import { typeName } from '../../../../planner/types.js';

function typed(type: string, texts: readonly string[]) {
  return [...texts.map((text) => `'${text.replaceAll("'", "''")}'::${type}`), `NULL::${type}`];
}

export const words = (text: string) => text.split(' ');

const INSTANTS = [
  '2024-02-29 13:05:09.123456',
  '2024-03-31 02:30:00',
  '2023-10-29 02:15:00',
  '2021-01-03 00:00:00',
  '2023-01-31 23:59:59.999999',
  '1969-12-31 23:59:58.5',
  '1970-01-01 00:00:00',
  '2000-12-31 12:00:00',
  '1900-03-01 06:07:08',
];

/** Values on which DuckDB is the oracle. */
export const ORDINARY: Record<string, string[]> = {
  BOOLEAN: typed('BOOLEAN', ['true', 'false']),
  INTEGER: typed('INTEGER', words('0 1 -1 2 3 -2 -3 5 12 -7 65 2024')),
  BIGINT: typed('BIGINT', words('0 1 -1 2 3 -2 -3 5 12 -7 65 2024')),
  DOUBLE: typed(
    'DOUBLE',
    words('0 -0.0 1 -1 0.5 -0.5 2.5 -3.5 0.1 2.675 10 59.25 1234.5678 1e-7 1e15 1e300 inf -inf nan'),
  ),
  DECIMAL: [
    ...typed('DECIMAL(6,2)', words('0 1.25 -1.25 2.50 -0.05 999.99')),
    ...typed('DECIMAL(30,10)', words('12345678901234567890.0123456789 -0.0000000001 -7.5')),
  ],
  VARCHAR: typed('VARCHAR', [
    '',
    ' ',
    'a',
    'an',
    'banana',
    ' a,b,,c ',
    ',',
    'Żółw',
    'a😀b',
    '%a_',
    '12',
    "it's",
    'YQ==',
  ]),
  BLOB: typed('BLOB', ['', 'abc', '\\x00\\xFF', '\\xC5\\xBC']),
  DATE: typed('DATE', [
    ...INSTANTS.map((text) => text.slice(0, 10)),
    '0001-01-01',
    '9999-12-31',
    'infinity',
    '-infinity',
  ]),
  TIME: typed('TIME', ['00:00:00', '13:05:09.123456', '23:59:59.999999', '07:30:00']),
  TIMESTAMP: typed('TIMESTAMP', [...INSTANTS, '0001-01-01', '9999-12-31 23:59:59.999999', 'infinity', '-infinity']),
  'TIMESTAMP WITH TIME ZONE': typed('TIMESTAMPTZ', [...INSTANTS, '2023-10-29 00:30:00+00', 'infinity']),
  INTERVAL: typed('INTERVAL', [
    '0 days',
    '1 day',
    '-1 month',
    '3 months',
    '2 weeks',
    '90 minutes',
    '36 hours',
    '1 year 2 months 3 days 04:05:06.789',
    '-14 months -9 days -00:00:01.5',
  ]),
  ENUM: typed("ENUM('low', 'high', '7')", ['low', 'high', '7']),
  LIST: [
    ...typed('INTEGER[]', ['[]', '[1]', '[3, 1, NULL, 3, 2]', '[NULL]', '[5, -7, 12, 0]']),
    ...typed('VARCHAR[]', ['[b, a, NULL, Żółw, a]']),
    ...typed('DOUBLE[]', ['[2.5, nan, -inf, 0.5]']),
    ...typed('INTEGER[][]', ['[[2, 1], NULL, [], [1]]']),
  ],
  STRUCT: typed('STRUCT(a INTEGER, an VARCHAR)', ['{a: 1, an: x}', '{a: NULL, an: NULL}']),
};

/** Values at the limits of each type. */
export const EXTREME: Record<string, string[]> = {
  INTEGER: typed('INTEGER', words('2147483647 -2147483648')),
  BIGINT: typed(
    'BIGINT',
    words('9223372036854775807 -9223372036854775808 9007199254740991 9007199254740993 -4294967297'),
  ),
  DOUBLE: typed('DOUBLE', words('1.7976931348623157e308 -1e300 5e-324 9007199254740992 9.3e18 -2147483648.5')),
  DECIMAL: [
    ...typed('DECIMAL(38,0)', ['9'.repeat(38), `-${'9'.repeat(38)}`]),
    ...typed('DECIMAL(38,38)', [`0.${'9'.repeat(38)}`]),
  ],
  VARCHAR: typed('VARCHAR', [
    '\\',
    '(',
    '[',
    '%',
    '{',
    '{:',
    '__proto__',
    'constructor',
    '\ufeff',
    'e\u0301',
    'x'.repeat(300),
  ]),
  DATE: typed('DATE', ['5881580-07-10', '5877642-06-25 (BC)', '0001-12-31 (BC)']),
  TIME: typed('TIME', ['24:00:00']),
  TIMESTAMP: typed('TIMESTAMP', ['294247-01-10 04:00:54.775806', '290309-12-22 (BC) 00:00:00']),
  'TIMESTAMP WITH TIME ZONE': typed('TIMESTAMPTZ', [
    '294247-01-09 04:00:54+00',
    '290309-12-23 (BC) 00:00:00+00',
    '-infinity',
  ]),
  INTERVAL: typed('INTERVAL', ['2147483647 months', '-2147483648 days', '2000000000 hours', '1 microsecond']),
  LIST: ['[]', '[NULL]', '[[]]', "[{'a': 1}, NULL]", '[9223372036854775807, 1]', '[INTERVAL 1 DAY]', '[true, NULL]'],
};

const PATTERNS = [
  'a',
  '',
  'a*',
  '(a)(n)?',
  '(an|a)+',
  '^b|c $',
  '[^a-c]',
  ',+',
  '(?i)żó',
  '.b',
  'x|(a*)*n',
  '(',
  'a{2,1}',
  '(.)(.*?)$',
];

/** Texts that mean something to a parameter, by its name. */
const MEANINGFUL: Record<string, string[]> = {
  part: words(
    'year quarter month week day hour minute second millisecond microsecond decade century millennium dow isodow doy isoyear yearweek epoch era julian timezone fortnight',
  ),
  pattern: PATTERNS,
  options: ['', 'i', 'g', 'l', 's', 'q'],
  replacement: ['', 'x', '<\\0>', '\\\\', '$&'],
  escape: ['', '%', 'a', 'ab'],
  zone: words('UTC Europe/Warsaw America/New_York Asia/Kathmandu Nowhere'),
  direction: words('ASC desc up'),
  nulls: ['NULLS FIRST', 'nulls last'],
  form: words('NFC nfkd'),
  language: words('pl en-u-kn'),
  name: words('sum min count list string_agg median a'),
  format: [
    '%Y-%m-%d %H:%M:%S.%f',
    '%a %A %b %B %-d %y %j',
    '%G %V %u %w %U %W',
    '%I %p %g %z %%',
    '%d',
    '%5s|',
    '%.2f',
    '{}',
    '{:>6}',
    '{:.1f}',
  ],
};

const LAMBDAS = ['lambda x: x', 'lambda x: x IS NULL', 'lambda x, i: i > 1', 'lambda x, y: x + y', 'lambda x: NULL'];

export type Pools = Record<string, string[]>;

export function merged(a: Pools, b: Pools): Pools {
  return Object.fromEntries(Object.keys(a).map((type) => [type, [...a[type], ...(b[type] ?? [])]]));
}

function candidates(parameter: Parameter, name: string, pools: Pools): string[] {
  if (typeof parameter === 'object') {
    const type = typeName(parameter);
    if (type === 'VARCHAR' && Object.hasOwn(MEANINGFUL, name)) return typed(type, MEANINGFUL[name]);
    if (type === 'VARCHAR[]') return ["['year', 'month']", "['%Y', '%d']", '[]::VARCHAR[]', '[NULL]::VARCHAR[]'];
    if (parameter.kind !== 'list') return pools[type] ?? ['NULL'];
    const nested = parameter.element.kind === 'list';
    return typed(
      type,
      nested ? ['[]', '[[]]', '[[1, 2], [3, 4]]', '[[1], NULL]'] : ['[]', '[1]', '[1, 0, 1]', '[1, NULL]'],
    );
  }
  if (parameter === 'lambda') return LAMBDAS;
  if (parameter === 'any') return Object.values(pools).flat();
  if (parameter === 'numeric' || parameter === 'features') {
    return [...pools.INTEGER, ...pools.BIGINT, ...pools.DECIMAL, ...pools.DOUBLE];
  }
  return pools[parameter.toUpperCase()];
}

/** Up to `count` different lists of arguments for a signature, the same ones on every run. */
export function argumentLists(info: SqlFunction, signature: Signature, pools: Pools, count: number): string[][] {
  const random = new Random(count);
  const names = signature.parameters ?? info.parameters;
  const parameters = signature.rest ? [...signature.args, signature.rest] : signature.args;
  const choices = parameters.map((parameter, position) => candidates(parameter, names[position], pools));
  const lists = new Map<string, string[]>();
  for (let attempt = 0; attempt < count * 3 && lists.size < count; attempt++) {
    const list = choices.map((values) => values[random.below(values.length)]);
    if (signature.restNamed) list.push(`z := ${list.pop()}`);
    lists.set(list.join(), list);
  }
  return [...lists.values()];
}

export function callOf(name: string, args: readonly string[]) {
  if (['like', 'ilike', 'glob'].includes(name)) {
    return `(${args[0]} ${name} ${args[1]}${args.length > 2 ? ` ESCAPE ${args[2]}` : ''})`;
  }
  if (/^\w/.test(name)) return `"${name}"(${args.join(', ')})`;
  return args.length === 1 ? `(${name} (${args[0]}))` : `((${args[0]}) ${name} (${args[1]}))`;
}

/** How many calls a test makes for each signature: more with SWEEP set in the environment. */
export function sweepSize(usual: number) {
  return Number(process.env.SWEEP ?? usual);
}
