import { type ColumnId, type ColumnRef, columnsIn, idsOf, type Scalar } from '../expression.js';
import type { Plan } from '../plan.js';
import { inputsOf, outputsOf, scalarsOf } from '../plan-walk.js';

const known = new WeakMap<Plan, readonly ColumnRef[]>();

/** The columns that a plan reads but does not make: those of an enclosing query. */
export function freeColumns(plan: Plan): readonly ColumnRef[] {
  let columns = known.get(plan);
  if (!columns) {
    const found = new Map<ColumnId, ColumnRef>();
    const inputs = inputsOf(plan);
    for (const scalar of scalarsOf(plan)) columnsIn(scalar, found);
    for (const column of inputs.flatMap(freeColumns)) found.set(column.id, column);
    if (found.size > 0) for (const { id } of inputs.flatMap(outputsOf)) found.delete(id);
    columns = [...found.values()];
    known.set(plan, columns);
  }
  return columns;
}

/** The columns of a dependent join's left side that its right side reads. */
export class Correlation {
  readonly columns: readonly ColumnRef[];
  readonly #ids: ReadonlySet<ColumnId>;

  constructor(left: Plan, right: Plan) {
    const offered = idsOf(outputsOf(left));
    this.columns = freeColumns(right).filter(({ id }) => offered.has(id));
    this.#ids = idsOf(this.columns);
  }

  inPlan(plan: Plan): boolean {
    return freeColumns(plan).some(({ id }) => this.#ids.has(id));
  }

  inScalar(scalar: Scalar): boolean {
    return [...columnsIn(scalar).keys()].some((id) => this.#ids.has(id));
  }

  /** Whether a node's own expressions read them. */
  inNode(plan: Plan): boolean {
    return scalarsOf(plan).some((scalar) => this.inScalar(scalar));
  }
}
