import { expect, test } from 'vitest';
import { runCampaign } from './campaign.js';
import { sameRows } from './compare.js';
import { runMutations } from './mutations.js';

test.each([
  ['small', 200],
  ['medium', 60],
  ['large', 4],
] as const)('random queries over %s tables agree with DuckDB and between modes', async (size, queries) => {
  const reports: string[] = [];
  const tally = await runCampaign({ seed: 1, queries, size, rotate: true, onDifference: (text) => reports.push(text) });
  expect(reports).toEqual([]);
  expect(tally.returnedRows).toBeGreaterThanOrEqual(queries / 2);
  expect(tally.outcomes.agrees).toBeGreaterThanOrEqual(queries * 0.75);
});

test('mutated queries give a result or an OgiveError', async () => {
  const reports: string[] = [];
  const endings = await runMutations(1, 400, (text) => reports.push(text));
  expect(reports).toEqual([]);
  for (const ending of ['result', 'parse', 'bind', 'type']) expect(endings[ending], ending).toBeGreaterThan(10);
});

test('the comparison sees a changed value, count or order', () => {
  const answer = (...values: (number | string | null)[]) => ({ rows: values.map((value) => [value]) });
  expect(sameRows(answer(1, 2), answer(2, 1), {})).toBe(true);
  expect(sameRows(answer(1, 2), answer(2, 1), { inOrder: true })).toBe(false);
  expect(sameRows(answer(1, 1, 2), answer(1, 2, 2), {})).toBe(false);
  expect(sameRows(answer(null), answer(Number.NaN), {})).toBe(false);
  expect(sameRows(answer(1), answer(1 + 1e-12), {})).toBe(false);
  expect(sameRows(answer(1), answer(1 + 1e-12), { rounded: true })).toBe(true);
  expect(sameRows(answer(1), answer(1.0001), { rounded: true })).toBe(false);
  expect(sameRows({ error: 'bind' }, { error: 'bind' }, {})).toBe(false);
});
