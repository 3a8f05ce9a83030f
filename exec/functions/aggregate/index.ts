import type { SqlFunction } from '../definition.js';
import { count } from './count.js';
import { max, min } from './extremes.js';
import { generalAggregates } from './general/index.js';
import { avg, sum } from './sum.js';

export const aggregateFunctions: readonly SqlFunction[] = [count, sum, avg, min, max, ...generalAggregates];
