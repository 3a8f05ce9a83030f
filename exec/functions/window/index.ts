import type { SqlFunction } from '../definition.js';
import { rankingFunctions } from './ranking.js';
import { scalingFunctions } from './scaling.js';
import { seriesFunctions } from './series.js';
import { valueFunctions } from './values.js';

export const windowFunctions: readonly SqlFunction[] = [
  ...rankingFunctions,
  ...valueFunctions,
  ...scalingFunctions,
  ...seriesFunctions,
];
