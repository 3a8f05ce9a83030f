import type { SqlFunction } from '../definition.js';
import { arithmeticOperators } from './operators/arithmetic.js';
import { bitOperators } from './operators/bits.js';
import { caseFunctions } from './text/case.js';
import { concatFunctions } from './text/concat.js';
import { likeFunctions } from './text/like.js';

export const scalarFunctions: readonly SqlFunction[] = [
  ...arithmeticOperators,
  ...bitOperators,
  ...caseFunctions,
  ...concatFunctions,
  ...likeFunctions,
];
