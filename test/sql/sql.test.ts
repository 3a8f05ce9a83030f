import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { database, failure } from '../helpers.js';
import { asText, formatRow, parseRecords, rounded, type SqlRecord } from './records.js';

const MODES = {
  'as usual': { threads: 1 },
  'without the optimizer': { threads: 1, tuning: { optimize: false } },
  'in tiny batches': { threads: 1, tuning: { batchSize: 2 } },
  'with colliding hashes': { threads: 1, tuning: { collideHashes: true } },
  'on two threads': { threads: 2, tuning: { batchSize: 3, parallelRows: 1 } },
};

type Db = ReturnType<typeof database>;

async function check(db: Db, { sql, flags, expected }: SqlRecord, place: string) {
  if (!flags) {
    await db.exec(sql);
  } else if (flags[0] === 'error') {
    const error = await failure(db.exec(sql));
    expect.soft(error.code, `${place}\n${error.message}`).toBe(flags[1]);
    for (const words of expected) expect.soft(error.message, place).toContain(words);
  } else {
    const tidy = (lines: readonly string[], exact: boolean) => {
      const shown = exact ? [...lines] : lines.map(rounded);
      return flags.includes('unordered') ? shown.sort() : shown;
    };
    const wanted = [...expected];
    if (flags.includes('names')) {
      const names = (await db.sql(sql).schema()).map(({ name }) => name);
      expect.soft(formatRow(names), place).toBe(wanted.shift());
    }
    const rows = (await db.sql(asText(sql)).toRows()).map(formatRow);
    expect.soft(tidy(rows, flags.includes('exact')), place).toEqual(tidy(wanted, flags.includes('exact')));
  }
}

const folder = import.meta.dirname;
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.txt'));

describe.each(files.sort())('%s', (file) => {
  const records = parseRecords(readFileSync(join(folder, file), 'utf8'));
  test.each(Object.entries(MODES))('%s', async (_, options) => {
    const db = database(options);
    for (const record of records) {
      const place = `${file}:${record.line} ${record.title ?? ''}\n${record.sql}`;
      await check(db, record, place).catch((error: unknown) => expect.soft(error, place).toBeUndefined());
    }
    await db.close();
  });
});
