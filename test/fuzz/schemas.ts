// Tables and their rows, as SQL that both engines run.
import { type Choices, FromChoices } from './choices.js';
import { FROM_NUMBER, literal, SQL_TYPES, TYPES, type Type, VALUES } from './values.js';

export interface Table {
  readonly name: string;
  /** These follow `id`, which is unique and never NULL. */
  readonly columns: readonly { name: string; type: Type }[];
  readonly rows: number;
  readonly sql: string;
}

export interface Schema {
  readonly size: Size;
  readonly tables: readonly Table[];
  readonly sql: string;
}

export type Size = keyof typeof SIZES;

/** `rows` are the choices for each table. `work` bounds the pairs of rows that a query may have to look at. */
export const SIZES = {
  small: {
    rows: [
      [6, 7, 9, 10, 12, 13],
      [3, 4, 5, 8],
      [0, 1, 2, 3, 4, 6],
      [0, 3, 5, 17, 33],
    ],
    work: 600,
  },
  medium: {
    rows: [
      [63, 64, 65, 129, 300, 1100],
      [20, 31, 32, 33, 150],
      [0, 2, 5, 9],
      [3, 12],
    ],
    work: 4000,
  },
  large: {
    rows: [
      [8193, 16383, 16384, 16385, 20000, 33000, 52000],
      [100, 1500, 9000],
      [2, 3, 5],
      [0, 12, 40],
    ],
    work: 120_000,
  },
} as const;

const MOST_LISTED_ROWS = 33;
const PRIME = 65537;

export function schemas(size: Size) {
  return new FromChoices((choices): Schema => {
    const tables = choices.each(SIZES[size].rows as readonly (readonly number[])[], (counts, index) =>
      table(choices, `t${index}`, choices.pick(counts)),
    );
    return { size, tables, sql: tables.map(({ sql }) => sql).join('\n') };
  });
}

function table(choices: Choices, name: string, rows: number): Table {
  const columns = choices.some(3, 7, (index) => {
    const type = index === 0 ? 'int' : choices.pick(TYPES);
    return { name: 'abcdefg'[index], type, declared: choices.pick(SQL_TYPES[type]), pool: pool(choices, type) };
  });
  const definitions = columns.map((column) => `${column.name} ${column.declared}`);
  const create = `CREATE OR REPLACE TABLE ${name} (id INTEGER${choices.pick(['', '', ' PRIMARY KEY'])}, ${definitions.join(', ')});`;
  if (rows === 0) return { name, columns, rows, sql: create };
  const ids = choices.pick([1, 101]);
  if (rows > MOST_LISTED_ROWS) {
    const values = choices.each(columns, (column) => formula(choices, column.type, column.pool, rows));
    const select = `SELECT i * ${ids} % ${rows}, ${values.join(', ')} FROM range(${rows}) r(i)`;
    return { name, columns, rows, sql: `${create}\nINSERT INTO ${name} ${select};` };
  }
  const listed = choices.some(rows, rows, (row) => [
    (row * ids) % rows,
    ...columns.map((column) => choices.pick(column.pool)),
  ]);
  const values = listed.map((row) => `(${row.join(', ')})`).join(', ');
  return { name, columns, rows, sql: `${create}\nINSERT INTO ${name} VALUES ${values};` };
}

/** The few values that a column draws from. Repeats make it skewed. */
function pool(choices: Choices, type: Type) {
  const nulls = choices.pick([0, 0, 0.1, 0.15, 0.15, 0.2, 0.3, 0.6]);
  const reach = Math.min(VALUES[type].length, choices.pick([4, 8, Infinity, Infinity]));
  return choices.some(2, 10, () => literal(type, choices.chance(nulls) ? null : VALUES[type][choices.below(reach)]));
}

/** A column's value in row `i`. Some change their range late, after an operator has chosen its method. */
function formula(choices: Choices, type: Type, values: readonly string[], rows: number) {
  const scattered = `((i * i + i * ${choices.pick([7919, 31337, 2749])}) % ${PRIME})`;
  const pooled = `[${values.join(', ')}][1 + ${scattered} % ${values.length}]`;
  const distinct = choices.pick([3, 20, 300, 5000, PRIME]);
  const number = choices.pick([`(${scattered} % ${distinct})`, `(i // ${Math.ceil(rows / distinct)})`]);
  const counted = `(${FROM_NUMBER[type](number)})::${SQL_TYPES[type][0]}`;
  const exception = choices.pick([`${scattered} % 11 = 0`, `${scattered} % 11 > 0`, `i > ${Math.floor(rows * 0.9)}`]);
  return choices.pick([pooled, counted, `CASE WHEN ${exception} THEN ${pooled} ELSE ${counted} END`]);
}
