import type { Plan } from '../../planner/plan.js';
import { aggregate } from './aggregate/aggregate.js';
import { asofJoin } from './join/asof.js';
import { filter } from './filter.js';
import { join } from './join/join.js';
import { nearestJoin } from './join/nearest.js';
import { reference, scan, values } from './leaves.js';
import type { Operator } from './operator.js';
import { positionalJoin } from './positional-join.js';
import { sample } from './sample.js';
import { setOperation } from './set-operation.js';
import { materialize, recursive } from './shared.js';
import { sort, topN } from './sort.js';
import { distinct, limit, project, union } from './streaming.js';
import { unnest } from './unnest.js';
import { window } from './window.js';

const OPERATORS: { readonly [Kind in Plan['kind']]: Operator<Extract<Plan, { kind: Kind }>> } = {
  scan,
  values,
  filter,
  project,
  aggregate,
  window,
  join,
  asofJoin,
  nearestJoin,
  positionalJoin,
  unnest,
  sample,
  sort,
  topN,
  limit,
  distinct,
  union,
  setOperation,
  materialize,
  recursive,
  reference,
};

export function operatorFor(plan: Plan): Operator<Plan> {
  return OPERATORS[plan.kind] as Operator<Plan>;
}
