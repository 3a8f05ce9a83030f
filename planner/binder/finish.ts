// The last steps between a bound query and a plan that can run.
import { OgiveError, type Span } from '../../grammar/errors.js';
import { decorrelate } from '../decorrelation/decorrelate.js';
import { freeColumns } from '../decorrelation/free-columns.js';
import type { Plan, Relation } from '../plan.js';
import { heightOf } from '../plan-rewrite.js';
import { inputsOf, mapInputs } from '../plan-walk.js';
import type { Value } from '../values.js';
import type { Binder, Surroundings } from './context.js';

/** The optimizer and the executor walk a plan recursively. */
const MAX_PLAN_HEIGHT = 1200;

export function finishPlan(bound: Plan, binder: Binder): Plan {
  const plan = inlineSingleUses(bound);
  if (heightOf(plan) > MAX_PLAN_HEIGHT) {
    const message = `The query has more than ${MAX_PLAN_HEIGHT} steps, one upon another. Store a result on the way.`;
    throw new OgiveError('limit', message);
  }
  return binder.outerReferences > 0 ? decorrelate(plan, binder.environment.functions) : plan;
}

/** Runs a part of the query now, because the rest cannot be bound without its result. `what` names it in an error. */
export function rowsNow(relation: Relation, { binder, common }: Surroundings, what: string, at?: Span): Value[][] {
  return binder.wait(() => {
    let { plan } = relation;
    for (let table = common; table; table = table.previous) {
      const { id, definition } = table;
      if (definition) plan = { kind: 'materialize', id, definition, input: plan };
      else if (countUses(plan).has(id)) throw new OgiveError('bind', `${what} cannot read a recursive query.`, { at });
    }
    plan = finishPlan(plan, binder);
    if (freeColumns(plan).length > 0) {
      throw new OgiveError('bind', `${what} cannot read a column of an enclosing query.`, { at });
    }
    return binder.environment.rows({ plan, columns: relation.columns });
  });
}

/** A WITH query that is read once goes where it is read, so that filters reach it. One that is never read goes. */
function inlineSingleUses(root: Plan): Plan {
  const uses = countUses(root);
  if (uses.size === 0) return root;
  const inlined = new Map<number, Relation>();
  const visit = (node: Plan): Plan => {
    let plan = node;
    for (; plan.kind === 'materialize' && uses.get(plan.id)! < 2; plan = plan.input) {
      inlined.set(plan.id, plan.definition);
    }
    const definition = plan.kind === 'reference' ? inlined.get(plan.id) : undefined;
    if (!definition || plan.kind !== 'reference') return mapInputs(plan, visit);
    const { positions } = plan;
    const items = plan.columns.map((column, index) => ({ column, value: definition.columns[positions[index]] }));
    return { kind: 'project', input: visit(definition.plan), items };
  };
  return visit(root);
}

/** How often each relation is read. A recursive step reads those from outside it again and again. */
function countUses(root: Plan): Map<number, number> {
  const uses = new Map<number, number>();
  const visit = (plan: Plan, weight: number): void => {
    if (plan.kind === 'reference') {
      uses.set(plan.id, (uses.get(plan.id) ?? 0) + weight);
    } else if (plan.kind === 'materialize') {
      uses.set(plan.id, 0);
      visit(plan.input, weight);
      if (uses.get(plan.id)! > 0) visit(plan.definition.plan, weight);
    } else if (plan.kind === 'recursive') {
      visit(plan.anchor.plan, weight);
      visit(plan.step.plan, 2);
    } else {
      for (const input of inputsOf(plan)) visit(input, weight);
    }
  };
  visit(root, 1);
  return uses;
}
