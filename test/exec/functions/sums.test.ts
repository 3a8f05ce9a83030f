import { expect, test } from 'vitest';
import { rows } from '../../helpers.js';

test('grouped sums of 32-bit values stay exact as they pass 2^53', async () => {
  const query =
    'SELECT i < 3 AS early, sum((2147483647 - i % 2)::INTEGER) FROM range(5000003) r(i) GROUP BY 1 ORDER BY 1';
  expect(await rows(query)).toEqual([
    [false, 5_000_000n * 2147483647n - 2_500_000n],
    [true, 3 * 2147483647 - 1],
  ]);
});
