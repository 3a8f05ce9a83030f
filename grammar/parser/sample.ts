// What follows USING SAMPLE and TABLESAMPLE: `10%`, `10 ROWS (reservoir, 42)` or `bernoulli(10%) REPEATABLE (42)`.
import type { Expression, Sample } from '../tree.js';
import { accept, action, after, alternative, at, choose, optional, parenthesised, rule } from './engine.js';
import { name } from './names.js';
import { number, parameter } from './primary.js';

export const constant = rule('constant', (): Expression => choose('a number', [number, parameter].map(alternative)));

function amount(): Sample {
  const size = constant();
  const percent = [accept('%'), accept('PERCENT')].includes(true);
  optional(
    () => !percent,
    () => accept('ROWS'),
  );
  return { size, unit: percent ? 'percent' : 'rows' };
}

function methodAndSeed(): Pick<Sample, 'method' | 'seed'> {
  return { method: name().toLowerCase(), seed: after(',', constant) };
}

function amountFirst(): Sample {
  const size = amount();
  const details = optional(
    () => at('('),
    () => parenthesised(methodAndSeed),
  );
  return { ...size, ...details };
}

function methodFirst(): Sample {
  const method = optional(() => at('name'), name);
  return { ...parenthesised(amount), method: action(() => method?.toLowerCase()) };
}

export const sample = rule('sample', (): Sample => {
  const chosen = choose('the size of the sample', [amountFirst, methodFirst].map(alternative));
  const seed = after('REPEATABLE', () => parenthesised(constant));
  return seed ? { ...chosen, seed } : chosen;
});
