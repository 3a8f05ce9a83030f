// Every function meets NULL, empty and extreme arguments. SWEEP=200 tries that many for each signature.
import { expect, test } from 'vitest';
import type { SqlFunction } from '../../../exec/functions/definition.js';
import { builtInFunctions } from '../../../exec/functions/registry.js';
import type { Signature } from '../../../planner/signature.js';
import { database } from '../../helpers.js';
import { argumentLists, callOf, EXTREME, merged, ORDINARY, sweepSize } from './scalar/edge-values.js';
import { answerOf, FAILS } from './scalar/oracle.js';

const POOLS = merged(ORDINARY, EXTREME);
const db = database({ memoryLimit: 2e6 });

/** Enough for the loops that are compiled for long batches. */
const COPIES = 260;

function bareNulls({ args }: Signature) {
  return args.map(() => 'NULL');
}

interface Case {
  readonly args: readonly string[];
  readonly answer: string;
}

/** An argument that can be a column is known by its type, and any other by its text. */
function shapeOf(args: readonly string[], signature: Signature) {
  return args.map((argument, position) => {
    const type = /^(?:NULL|'.*')::([A-Z].*)$/s.exec(argument)?.[1];
    return type && !signature.constant?.includes(position) ? { type } : { text: argument };
  });
}

/** The answers for some calls of one shape, when their arguments are the columns of a table. */
async function answersFromColumns(info: SqlFunction, signature: Signature, cases: readonly Case[]) {
  const shape = shapeOf(cases[0].args, signature);
  const tuples = cases.map(({ args }, id) => `(${[id, ...args.filter((_, at) => shape[at].type)].join()})`);
  const names = shape.flatMap(({ type }, at) => (type ? [`c${at}`] : []));
  const call = callOf(
    info.name,
    shape.map(({ text }, at) => text ?? `c${at}`),
  );
  await db.exec(`CREATE OR REPLACE TABLE t AS
    SELECT v.* FROM range(${Math.ceil(COPIES / cases.length)}), (VALUES ${tuples.join()}) v(${['id', ...names].join()})`);
  const rows = await db.sql(`SELECT DISTINCT id, (${call})::VARCHAR FROM t ORDER BY id`).toRows();
  return rows.map(([, answer]) => String(answer as string | null));
}

/** Results that may differ from call to call, or from a column's, whose type cannot depend on its value. */
function isSteady({ name, volatile }: SqlFunction) {
  return !volatile && !['now', 'current_date', 'date_part'].includes(name);
}

const functions = builtInFunctions.all();

test.each(functions.filter(({ kind }) => kind === 'scalar'))(
  '$name answers alike for constants and columns',
  async (info) => {
    for (const signature of info.overloads) {
      const byShape = new Map<string, Case[]>();
      for (const args of [bareNulls(signature), ...argumentLists(info, signature, POOLS, sweepSize(2))]) {
        const answer = await answerOf(db, callOf(info.name, args));
        const shape = shapeOf(args, signature);
        if (answer === FAILS || answer.length > 2000 || !shape.some(({ type }) => type)) continue;
        byShape.set(JSON.stringify(shape), [...(byShape.get(JSON.stringify(shape)) ?? []), { args, answer }]);
      }
      for (const cases of isSteady(info) ? byShape.values() : []) {
        const answers = await answersFromColumns(info, signature, cases);
        expect(cases.map(({ args }, id) => ({ args, answer: answers[id] }))).toEqual(cases);
      }
    }
  },
);

test.each(functions.filter(({ kind }) => kind !== 'scalar'))('$name gives a result or an OgiveError', async (info) => {
  for (const signature of info.overloads) {
    for (const args of [bareNulls(signature), ...argumentLists(info, signature, POOLS, sweepSize(2))]) {
      const call = callOf(info.name, args) + (info.kind === 'window' ? ' OVER ()' : '');
      await expect(answerOf(db, `SELECT ${call} FROM range(3) LIMIT 1`)).resolves.toBeTypeOf('string');
    }
  }
});
