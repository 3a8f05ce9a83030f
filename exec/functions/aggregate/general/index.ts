import type { SqlFunction } from '../../definition.js';
import { foldAggregates } from './folds.js';
import { listAggregates } from './lists.js';
import { pickAggregates } from './picks.js';
import { approxTopK } from './top.js';

export { largestOverload, smallestOverload } from './top.js';

export const generalAggregates: readonly SqlFunction[] = [
  ...pickAggregates,
  ...foldAggregates,
  ...listAggregates,
  approxTopK,
];
