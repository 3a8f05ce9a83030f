import { expect, test } from 'vitest';
import { database } from '../../helpers.js';

async function sampled(clause: string, batchSize = 8192) {
  const db = database({ seed: 1, tuning: { batchSize } });
  return (await db.sql(`FROM range(10000) USING SAMPLE ${clause}`).toRows()).map(([id]) => Number(id));
}

test.each([0, 1, 100, 9999, 10_000, 20_000])('a sample of %i rows has that many, or all, in order', async (size) => {
  const ids = await sampled(`${size} ROWS`, 100);
  expect(ids).toHaveLength(Math.min(size, 10_000));
  expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
});

test.each(['1000 ROWS', '10%'])('a sample of %s is even, and the same in batches of any size', async (clause) => {
  const ids = await sampled(clause);
  expect(await sampled(clause, 7)).toEqual(ids);
  for (let quarter = 0; quarter < 4; quarter++) {
    const count = ids.filter((id) => Math.floor(id / 2500) === quarter).length;
    expect(Math.abs(count - 250)).toBeLessThan(60);
  }
});

test.each([0.001, 10, 33.337, 100])('a reservoir of %d%% has exactly that share of the rows', async (percent) => {
  expect(await sampled(`reservoir(${percent}%)`)).toHaveLength(Math.round(percent * 100));
});
