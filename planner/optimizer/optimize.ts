import { withinStack } from '../../grammar/limits.js';
import type { PlanningEnvironment } from '../catalog.js';
import type { Relation } from '../plan.js';
import { inlineRenames } from './inline-renames.js';
import { orderJoins } from './joins/order-joins.js';
import { placeJoins } from './joins/place-joins.js';
import { useKnownExtremes } from './known-extremes.js';
import { mergeProjections } from './merge-projections.js';
import { orderConjuncts } from './order-conjuncts.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import type { Rule } from './rule.js';
import { offerScanFilters } from './scan-filters.js';
import { simplifyExpressions } from './simplify.js';
import { keepTopRanks } from './top-ranks.js';

/** In the order they run. Pruning comes before join ordering so that unused projections do not split a join. */
const RULES: readonly Rule[] = [
  inlineRenames,
  simplifyExpressions,
  pushFilters,
  useKnownExtremes,
  pruneColumns,
  orderJoins,
  placeJoins,
  pushLimits,
  mergeProjections,
  orderConjuncts,
  offerScanFilters,
  keepTopRanks,
];

export function optimize(relation: Relation, environment: PlanningEnvironment): Relation {
  return withinStack(() => RULES.reduce((current, rule) => rule(current, environment), relation));
}
