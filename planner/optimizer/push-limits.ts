import type { Limit, Plan } from '../plan.js';
import { bottomUp, type Rule } from './rule.js';

/** A limit passes projections, turns a sort into a top-N, and tells a scan how many rows will do. */
export const pushLimits: Rule = bottomUp((plan) => (plan.kind === 'limit' ? pushLimit(plan) : plan));

function pushLimit(limit: Limit): Plan {
  const { input, count, offset } = limit;
  if (count === Infinity) return limit;
  switch (input.kind) {
    case 'project':
      return { ...input, input: pushLimit({ ...limit, input: input.input }) };
    case 'sort':
      return { kind: 'topN', input: input.input, keys: input.keys, count, offset };
    case 'limit':
    case 'topN': {
      const both = { count: Math.max(0, Math.min(count, input.count - offset)), offset: input.offset + offset };
      return input.kind === 'limit' ? pushLimit({ ...input, ...both }) : { ...input, ...both };
    }
    case 'scan':
      return { ...limit, input: { ...input, limit: offset + count } };
    default:
      return limit;
  }
}
