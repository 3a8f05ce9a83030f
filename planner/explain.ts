import type { Plan, Relation } from './plan.js';

export function explain(relation: Relation, _profile?: ReadonlyMap<Plan, unknown>): string {
  return relation.plan.kind;
}
