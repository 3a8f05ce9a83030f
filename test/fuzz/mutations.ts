// Queries with a few tokens dropped, repeated, swapped or replaced, so that most are wrong in some small way.
import fc from 'fast-check';
import { Database, OgiveError } from '../../src/index.js';
import { type Choices, FromChoices } from './choices.js';
import { queries } from './queries.js';
import { type Schema, schemas } from './schemas.js';

const TOKEN = /'(?:[^']|'')*'|[\w.]+|::|<=|>=|<>|\|\||\/\/|\S/g;

/** A token is mostly replaced by another of its kind, which gets the query past the parser. */
const KINDS: readonly [RegExp, readonly string[]][] = [
  [
    /^(\d|'|NULL$|true$|false$)/,
    ['NULL', '0', '-1', '1.5', '1e308', '9223372036854775807', "''", "'x'", '[]', '{a: 1}', '(1, 2)', '*', '?'],
  ],
  [
    /^[a-z]\d+\.\w+$/,
    [
      'NULL',
      '*',
      'id',
      'c0',
      'r0',
      'r0.*',
      'r0.a',
      'r1.b',
      'count(*)',
      'rank() OVER ()',
      '(SELECT r0.a)',
      'unnest([1, 2])',
      "COLUMNS('a|b')",
      '[r0.a]',
      '{k: r0.a}',
      'random()',
    ],
  ],
  [
    /^([-+*/%<>=&]+|\|\||AND|OR|IN|LIKE)$/,
    ['+', '-', '*', '/', '%', '^', '||', '=', '<', 'AND', 'OR', 'IN', 'LIKE', '<<', ',', '->'],
  ],
  [
    /^(INTEGER|BIGINT|DOUBLE|VARCHAR|DATE|TIMESTAMP|BOOLEAN)$/,
    [
      'INTEGER',
      'BLOB',
      'TIME',
      'INTERVAL',
      'TIMESTAMPTZ',
      'DOUBLE[]',
      'DECIMAL(38, 37)',
      'STRUCT(a INT)',
      "ENUM('a', 'b')",
    ],
  ],
  [
    /^(INNER|LEFT|RIGHT|FULL|SEMI|ANTI|CROSS|ASOF)$/,
    ['LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI', 'ASOF', 'NATURAL', 'POSITIONAL'],
  ],
  [/^(ROWS|RANGE|GROUPS|PRECEDING|FOLLOWING)$/, ['ROWS', 'RANGE', 'GROUPS', 'PRECEDING', 'FOLLOWING']],
  [
    /^[a-z_]{3,}$/,
    [
      'sum',
      'max',
      'list',
      'median',
      'mode',
      'lag',
      'ntile',
      'unnest',
      'coalesce',
      'grouping',
      'lstsq',
      'zscore',
      'len',
      'struct_pack',
    ],
  ],
];

const WORDS =
  'SELECT FROM WHERE GROUP BY ALL DISTINCT NOT LATERAL OVER UNION RECURSIVE AS ON ( ) [ ] , . ; " \' $1 --'.split(' ');

function mutate(choices: Choices, tokens: readonly string[]) {
  const place = choices.below(tokens.length);
  const replaceable = tokens.flatMap((token, index) => (KINDS.some(([kind]) => kind.test(token)) ? [index] : []));
  const withSameKind = () => {
    const index = choices.pick(replaceable);
    const [kind, others] = KINDS.find(([pattern]) => pattern.test(tokens[index]))!;
    return tokens.with(index, choices.pick(choices.pick([others, others, tokens.filter((token) => kind.test(token))])));
  };
  return choices.oneOf([
    [1, () => tokens.toSpliced(place, 1 + choices.below(3))],
    [0.5, () => tokens.toSpliced(place, 0, choices.pick(WORDS))],
    [0.5, () => tokens.with(place, choices.pick(tokens))],
    [replaceable.length > 0 && 12, withSameKind],
  ]);
}

function mutatedQueries(schema: Schema) {
  const valid = queries(schema);
  return new FromChoices((choices) => {
    let tokens: readonly string[] = choices.oneOf([[1, () => valid.make(choices)]]).sql.match(TOKEN)!;
    choices.some(1, choices.pick([1, 1, 3]), () => {
      tokens = mutate(choices, tokens);
    });
    return { sql: tokens.join(' ') };
  });
}

const QUERIES_PER_SCHEMA = 200;

/** Counts how the queries end: `result`, or an OgiveError's code. Anything else is reported as a `crash`. */
export async function runMutations(seed: number, count: number, onCrash: (report: string) => void) {
  // A mutation may make a recursion endless, and the limit ends it.
  const db = new Database({ threads: 1, memoryLimit: '50MB', onWarning: () => {} });
  const endings: Record<string, number> = {};
  for (let done = 0; done < count; done += QUERIES_PER_SCHEMA) {
    const roundSeed = Math.imul(seed, 1_000_003) + done;
    const [schema] = fc.sample(schemas('small'), { seed: roundSeed, numRuns: 1 });
    await db.exec(schema.sql);
    const numRuns = Math.min(QUERIES_PER_SCHEMA, count - done);
    for (const { sql } of fc.sample(mutatedQueries(schema), { seed: ~roundSeed, numRuns })) {
      let ending = 'result';
      try {
        await db.sql(sql).toRows({ signal: AbortSignal.timeout(2000) });
      } catch (error) {
        ending = error instanceof OgiveError ? error.code : 'crash';
        if (ending === 'crash') onCrash(`${schema.sql}\n${sql};\n${(error as Error).stack}`);
      }
      endings[ending] = (endings[ending] ?? 0) + 1;
    }
  }
  await db.close();
  return endings;
}
