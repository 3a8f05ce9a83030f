import type { SqlFunction } from '../definition.js';
import { frequencyFunctions } from './frequencies.js';
import { momentFunctions } from './moments.js';
import { pairFunctions } from './pairs.js';
import { quantileFunctions } from './quantiles.js';

export const statisticsFunctions: readonly SqlFunction[] = [
  ...momentFunctions,
  ...pairFunctions,
  ...quantileFunctions,
  ...frequencyFunctions,
];
