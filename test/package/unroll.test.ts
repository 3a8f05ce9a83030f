import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unrolled } from '../../scripts/bundle/unroll.mjs';

const UNROLLED = {
  'a plain loop': 'for (let i = 0; i < values.length; i++) seen.push(values[i]);',
  'a loop that counts down': 'for (let i = values.length - 1; i >= 0; i--) seen.push(values[i] * i);',
  'break and continue': `for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === 3) continue;
    if (value === 19) break;
    seen.push(value);
  }`,
  'a counter that is read afterwards': 'let i = 0; for (; i < values.length && values[i] < 19; i++); seen.push(i);',
  'a body that moves the counter': 'for (let i = 0; i < values.length; i++) if (values[i] < 5) seen.push(i++);',
  'a test with an effect': 'for (let i = 0; seen.push(i) < 30 && i < values.length; i++) seen.push(values[i]);',
  'a jump to an outer loop': `outer: for (let i = 0; i < 3; i++) {
    for (let j = i; j < values.length; j++) {
      if (values[j] === 19) continue outer;
      seen.push(j);
    }
    seen.push(-i);
  }`,
};

function run(code, values) {
  return runInNewContext(`const seen = []; ${code}; seen.join()`, { values });
}

test.each(Object.entries(UNROLLED))('unrolling keeps the meaning of %s', (_, code) => {
  const changed = unrolled(code);
  expect(changed.length).toBeGreaterThan(2 * code.length);
  fc.assert(
    fc.property(fc.array(fc.nat(19), { maxLength: 20, size: 'max' }), (values) => {
      expect(run(changed, values)).toBe(run(code, values));
    }),
    { numRuns: 50 },
  );
});

test.each([
  'for (let i = 0; i < 9; i++) later[i] = () => i;',
  'for (let i = 0, first = () => i; i < 9; i++) later[i] = first;',
])('a loop whose counter is captured stays as it is: %s', (code) => {
  expect(unrolled(code)).toBe(code);
});
