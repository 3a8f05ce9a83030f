// What the rules share. A rule turns a plan into one that gives the same rows, in any order that was promised.
import type { PlanningEnvironment } from '../catalog.js';
import { and, type ColumnId, type ColumnRef, columnsRead, idsOf, operandsOf, type Scalar } from '../expression.js';
import type { Plan, Relation } from '../plan.js';
import { mapInputs, outputsOf } from '../plan-walk.js';

export type Rule = (relation: Relation, environment: PlanningEnvironment) => Relation;

type NodeChange = (plan: Plan, environment: PlanningEnvironment) => Plan;

/** A rule that changes each node after its inputs. */
export function bottomUp(change: NodeChange): Rule {
  return ({ plan, columns }, environment) => {
    const visit = (node: Plan): Plan => change(mapInputs(node, visit), environment);
    return { plan: visit(plan), columns };
  };
}

export function filtered(input: Plan, conjuncts: readonly Scalar[]): Plan {
  return conjuncts.length > 0 ? { kind: 'filter', input, condition: and(conjuncts) } : input;
}

export function readsOnly(scalar: Scalar, ids: ReadonlySet<ColumnId>): boolean {
  return columnsRead([scalar]).every((column) => ids.has(column.id));
}

/** A test of whether an expression can be computed from the plan's columns alone. */
export function computableFrom(plan: Plan): (scalar: Scalar) => boolean {
  const ids = idsOf(outputsOf(plan));
  return (scalar) => readsOnly(scalar, ids);
}

/** The items that pass the test, and those that do not. */
export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const parts: [Item[], Item[]] = [[], []];
  for (const item of items) parts[test(item) ? 0 : 1].push(item);
  return parts;
}

/** The number of nodes in an expression. */
export function sizeOf(scalar: Scalar): number {
  return operandsOf(scalar).reduce((total, operand) => total + sizeOf(operand), 1);
}

/** Whether it compares one column with constants. Such a test is cheap, and never fails. */
export function testedColumn(scalar: Scalar): ColumnRef | undefined {
  switch (scalar.kind) {
    case 'compare':
      return scalar.left.kind === 'column' && scalar.right.kind === 'constant' ? scalar.left : undefined;
    case 'in':
    case 'isNull':
      return scalar.operand.kind === 'column' ? scalar.operand : undefined;
    case 'not':
      return testedColumn(scalar.operand);
    default:
      return undefined;
  }
}
