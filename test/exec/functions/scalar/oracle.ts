// Asks Ogive and native DuckDB for the values of the same expressions.
import { DuckDBInstance } from '@duckdb/node-api';
import { type Database, OgiveError } from '../../../../src/index.js';
import { database } from '../../../helpers.js';

export const FAILS = '(fails)';
/** DuckDB has no such function for these types, so it has no opinion. */
export const UNKNOWN = '(unknown)';

export interface Answer {
  readonly sql: string;
  readonly ours: string;
  readonly theirs: string;
}

const NUMBER = /-?\d+\.\d+(?:e[-+]\d+)?/g;

/** The last digits of a double depend on the maths library, and the sign of a NaN on the processor. */
function rounded(text: string) {
  const isDouble = (number: string) => number.replace(/^[-0.]*|\.|e.*/g, '').length <= 17;
  return text
    .replace(NUMBER, (number) => (isDouble(number) ? Number(number).toPrecision(13) : number))
    .replace('-nan', 'nan');
}

/** An expression's value as text. Any failure but an OgiveError is thrown. */
export async function answerOf(db: Database, sql: string) {
  try {
    return String((await db.sql(`SELECT (${sql})::VARCHAR`).toRows())[0][0] as string | null);
  } catch (error) {
    if (error instanceof OgiveError) return FAILS;
    throw new Error(sql, { cause: error });
  }
}

export async function openOracle(timezone: string) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const duck = await instance.connect();
  const db = database();
  await duck.run(`SET timezone = '${timezone}'`);
  await db.exec(`SET timezone = '${timezone}'`);

  async function theirAnswer(sql: string) {
    try {
      return String((await duck.runAndReadAll(`SELECT (${sql})::VARCHAR`)).getRows()[0][0] as string | null);
    } catch (error) {
      return /No function matches|does not exist|Could not choose|does not support the supplied/.test(String(error))
        ? UNKNOWN
        : FAILS;
    }
  }

  return {
    async differences(expressions: readonly string[]) {
      const found: Answer[] = [];
      for (const sql of expressions) {
        const [theirs, ours] = await Promise.all([theirAnswer(sql), answerOf(db, sql)]);
        if (theirs !== UNKNOWN && ours !== theirs && rounded(ours) !== rounded(theirs)) {
          found.push({ sql, ours, theirs });
        }
      }
      return found;
    },
    close() {
      duck.closeSync();
      instance.closeSync();
    },
  };
}
