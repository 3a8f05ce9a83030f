import type { SqlFunction } from '../../definition.js';
import { approximateAggregates } from './approximate.js';
import { foldAggregates } from './folds.js';
import { listAggregates } from './lists.js';
import { pickAggregates } from './picks.js';

export { largestOverload, smallestOverload } from './top.js';

export const generalAggregates: readonly SqlFunction[] = [
  ...pickAggregates,
  ...foldAggregates,
  ...listAggregates,
  ...approximateAggregates,
];
