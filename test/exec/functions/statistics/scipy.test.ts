import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { database } from '../../../helpers.js';
import { expectClose } from './close.js';

const { table, answers } = JSON.parse(readFileSync(new URL('scipy-answers.json', import.meta.url), 'utf8')) as {
  table: Record<string, unknown[]>;
  answers: Record<string, unknown>;
};

// `mixed` interleaves the sample (part 0) with other numbers (part 1) and with rows of NULLs (parts 0 and 2).
const db = database({ tuning: { batchSize: 16 } });
db.register('sample', { ...table, id: table.x.map((_, row) => row) });
await db.exec(`
  CREATE TABLE mixed AS
  SELECT 0 AS part, id, x, y, z, w, g FROM sample
  UNION ALL SELECT 1, id, x + 1, y * 2, z + 1, w, g FROM sample
  UNION ALL SELECT id % 2 * 2, id, NULL, NULL, NULL, NULL, NULL FROM sample
  ORDER BY id`);

async function column(query: string): Promise<unknown[]> {
  return (await db.sql(query).toRows()).map(([first]) => first);
}

it.each(Object.entries(answers))(
  '%s agrees with Python: alone, grouped, filtered and in windows',
  async (call, answer) => {
    expectClose(await column(`SELECT ${call} FROM sample`), [answer]);
    expect(await column(`SELECT ${call} FROM sample WHERE id < 0`)).toEqual([null]);
    expectClose(await column(`SELECT ${call} FILTER (WHERE part = 0) FROM mixed`), [answer]);
    expectClose(await column(`SELECT ${call} OVER (PARTITION BY part) FROM mixed ORDER BY part LIMIT 1`), [answer]);
    const [first, , last] = await column(`SELECT ${call} FROM mixed GROUP BY part ORDER BY part`);
    expectClose([first, last], [answer, null]);

    // The sample comes twice, and each frame holds 37 rows or more. The last holds just the second copy.
    const twice = '(SELECT * FROM sample UNION ALL SELECT * FROM sample)';
    const moving = await column(`SELECT ${call} OVER (ROWS BETWEEN 36 PRECEDING AND 36 FOLLOWING) FROM ${twice}`);
    expectClose([moving[0], moving.at(-1)], [answer, answer]);
  },
);
