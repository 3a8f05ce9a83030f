import type { PlanningEnvironment } from '../catalog.js';
import type { Relation } from '../plan.js';

export function optimize(relation: Relation, _environment: PlanningEnvironment): Relation {
  return relation;
}
