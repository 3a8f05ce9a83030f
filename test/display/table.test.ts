import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { host } from '#host';
import { displayWidth } from '../../src/display/text.js';
import { from, type ShowOptions, sql } from '../../src/index.js';
import { database } from '../helpers.js';

async function shown(frame: { show(options: ShowOptions): Promise<void> }, options: ShowOptions = {}) {
  const print = vi.spyOn(host.terminal, 'print').mockImplementation(() => undefined);
  try {
    await frame.show({ width: 80, ...options });
    return print.mock.calls[0][0].split('\n');
  } finally {
    print.mockRestore();
  }
}

test('aligns numbers and wide characters, and escapes controls', async () => {
  expect(await shown(from({ city: ['東京', 'e\u0301👍', '\x1b[2J\n'], n: [1, 250, null] }))).toEqual([
    '┌───────────┬─────────┐',
    '│ city      │       n │',
    '│ varchar   │ integer │',
    '├───────────┼─────────┤',
    '│ 東京      │       1 │',
    '│ e\u0301👍       │     250 │',
    '│ \\x1b[2J\\n │    NULL │',
    '└───────────┴─────────┘',
    '3 rows',
  ]);
});

test.each([1, 3, 8192])('leaves out the middle rows, in batches of %i', async (batchSize) => {
  const lines = await shown(database({ tuning: { batchSize } }).sql`FROM range(1000)`, { maxRows: 4 });
  expect(lines.slice(4, -2).map((line) => line.replace(/[│ ]/g, ''))).toEqual(['0', '1', '⋮', '998', '999']);
  expect(lines.at(-1)).toBe('1,000 rows (4 shown)');
});

test('leaves out the middle columns before it cuts a number', async () => {
  const third = 1 / 3;
  const lines = await shown(sql`SELECT ${third} a, ${third} b, ${third} c, ${third} d`, { width: 50 });
  expect(lines[4]).toBe('│ 0.3333333333333333 │ … │ 0.3333333333333333 │');
  expect(lines.at(-1)).toBe('1 row, 4 columns (2 shown)');
});

test('shows the columns of an empty result', async () => {
  expect(await shown(sql`FROM range(0)`)).toEqual(['┌────────┐', '│  range │', '│ bigint │', '└────────┘', '0 rows']);
});

test('any text makes a rectangle that fits', async () => {
  const cells = fc.array(fc.string({ unit: 'grapheme', maxLength: 60, size: 'max' }), { minLength: 1, maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(cells, fc.integer({ min: 12, max: 150 }), async (texts, width) => {
      const lines = await shown(from([Object.fromEntries(texts.entries())]), { width });
      const widths = new Set(lines.slice(0, -1).map(displayWidth));
      expect(widths.size).toBe(1);
      expect([...widths][0]).toBeLessThanOrEqual(width);
    }),
    { seed: 1, numRuns: 60 },
  );
});
