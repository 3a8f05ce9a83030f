import type { Plan } from '../../planner/plan.js';
import { onDemand } from '../runtime/on-demand.js';
import { aggregate } from './aggregate/aggregate.js';
import { filter } from './filter.js';
import { reference, scan, values } from './leaves.js';
import type { Operator } from './operator.js';
import { materialize, recursive } from './shared.js';
import { sort, topN } from './sort.js';
import { distinct, limit, project, union } from './streaming.js';

/** The largest operators and the rarest stay out of the core, which has a budget in browsers. */
function loadedOnDemand<Node extends Plan>(load: () => Promise<Operator<Node>>): Operator<Node> {
  const operator = onDemand(load);
  return async function* (plan, wanted, execution) {
    yield* (await operator())(plan, wanted, execution);
  };
}

const OPERATORS: { readonly [Kind in Plan['kind']]: Operator<Extract<Plan, { kind: Kind }>> } = {
  scan,
  values,
  filter,
  project,
  aggregate,
  window: loadedOnDemand(async () => (await import('./window.js')).window),
  join: loadedOnDemand(async () => (await import('./join/join.js')).join),
  asofJoin: loadedOnDemand(async () => (await import('./join/asof.js')).asofJoin),
  nearestJoin: loadedOnDemand(async () => (await import('./join/nearest.js')).nearestJoin),
  positionalJoin: loadedOnDemand(async () => (await import('./positional-join.js')).positionalJoin),
  unnest: loadedOnDemand(async () => (await import('./unnest.js')).unnest),
  sample: loadedOnDemand(async () => (await import('./sample.js')).sample),
  sort,
  topN,
  limit,
  distinct,
  union,
  setOperation: loadedOnDemand(async () => (await import('./set-operation.js')).setOperation),
  materialize,
  recursive,
  reference,
};

export function operatorFor(plan: Plan): Operator<Plan> {
  return OPERATORS[plan.kind] as Operator<Plan>;
}
