// What one build of the engine says to the SQL tests, to compare with another. It also runs in a browser.
import type { Database } from '../../src/index.js';
import { asText, type SqlRecord } from '../sql/records.js';

export type Scripts = Record<string, Pick<SqlRecord, 'sql' | 'flags'>[]>;

/** For each record: its SQL, and then its rows or its error. */
export async function answersOf(Engine: typeof Database, scripts: Scripts) {
  const answers: unknown[][] = [];
  for (const records of Object.values(scripts)) {
    const db = new Engine({ threads: 1, seed: 1, timezone: 'UTC', onWarning: () => undefined });
    for (const { sql, flags } of records) {
      const work = flags && flags[0] !== 'error' ? db.sql(asText(sql)).toRows() : db.exec(sql);
      answers.push([sql, await work.catch((error) => `${error.name} ${error.code}: ${error.message}`)]);
    }
    await db.close();
  }
  return answers;
}
