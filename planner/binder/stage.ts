// A bound expression holds no subquery, window or UNNEST. Each of those stands in it as a column, and its operator is
// put on the plan when a clause first needs that column.
import type { Span } from '../../grammar/errors.js';
import type { Expression } from '../../grammar/tree.js';
import { type ColumnId, type ColumnRef, columnsRead, type Scalar, scalarKey } from '../expression.js';
import type { AggregateCall, Assignment, Join, Plan, SortKey, Window } from '../plan.js';
import { mapAllScalars, ONE_ROW } from '../plan-rewrite.js';
import { inputsOf, mapScalars, outputsOf, passThrough, scalarsOf } from '../plan-walk.js';

/** An operator whose input is not known yet: `ONE_ROW` holds its place. */
export type Pending = Join | Extract<Plan, { kind: 'window' | 'unnest' | 'project' }>;

export type GroupingCall = Readonly<{ column: ColumnRef; args: readonly Scalar[]; at?: Span }>;

export class Stage {
  plan: Plan;
  readonly aggregates = new Map<string, AggregateCall>();
  readonly groupings: GroupingCall[] = [];
  /** Where each column was last named outside an aggregate, for the error if it is not grouped. */
  readonly mentions = new Map<ColumnId, Span | undefined>();
  /** With GROUP BY: the subqueries and lambdas bound so far, so that a key and its use are one. */
  twins: Readonly<{ node: Expression; scalar: Scalar }>[] | undefined;
  /** The window functions bound so far, by what they compute. */
  readonly windows = new Map<string, ColumnRef>();
  readonly #pending = new Map<ColumnId, Pending>();
  #lift: ((scalar: Scalar) => Scalar) | undefined;

  constructor(plan: Plan = ONE_ROW) {
    this.plan = plan;
  }

  defer(column: ColumnRef, operator: Pending): ColumnRef {
    this.#pending.set(column.id, operator);
    return column;
  }

  pendingFor({ id }: ColumnRef): Pending | undefined {
    return this.#pending.get(id);
  }

  get hasPending(): boolean {
    return this.#pending.size > 0;
  }

  /** The columns that these read, directly or through operators that are still pending. */
  reach(scalars: readonly Scalar[]): ColumnRef[] {
    const found = new Map(columnsRead(scalars).map((column) => [column.id, column]));
    for (const { id } of found.values()) {
      const operator = this.#pending.get(id);
      if (operator) for (const column of columnsRead(readBy(operator))) found.set(column.id, column);
    }
    return [...found.values()];
  }

  /** From here on the plan gives groups, and `lift` restates an expression over them. */
  enterGroups(plan: Plan, lift: (scalar: Scalar) => Scalar): void {
    this.plan = plan;
    this.#lift = lift;
  }

  /** Extends the plan until these can be computed over it, and gives them as they must be written there. */
  prepare(given: readonly Scalar[]): readonly Scalar[] {
    const scalars = this.#lift ? given.map(this.#lift) : given;
    if (this.#pending.size > 0) this.#attach(this.#needed(scalars));
    return scalars;
  }

  prepareValues<Item extends Assignment | SortKey>(items: readonly Item[]): Item[] {
    const values = this.prepare(items.map((item) => item.value));
    return items.map((item, index) => ({ ...item, value: values[index] }));
  }

  /** Windows must see the rows that QUALIFY is about to drop. */
  prepareWindows(): void {
    const windows = [...this.#pending.values()].filter((operator) => operator.kind === 'window');
    this.prepare(windows.map((window) => window.calls[0].column));
  }

  filter(condition: Scalar): void {
    const [prepared] = this.prepare([condition]);
    this.plan = { kind: 'filter', input: this.plan, condition: prepared };
  }

  #needed(scalars: readonly Scalar[]): Map<ColumnId, Needed> {
    const needed = new Map<ColumnId, Needed>();
    const wanted = columnsRead(scalars);
    for (const { id } of wanted) {
      const found = this.#pending.get(id);
      if (!found) continue;
      this.#pending.delete(id);
      const operator = this.#lift ? lifted(found, this.#lift) : found;
      // A subquery may read, inside itself, the very column that it gives.
      const reads = columnsRead(readBy(operator)).filter((column) => column.id !== id);
      needed.set(id, { operator, reads });
      wanted.push(...reads);
    }
    return needed;
  }

  /** UNNEST goes last, and all that are ready go together, since they step through their lists side by side. */
  #attach(needed: Map<ColumnId, Needed>): void {
    while (needed.size > 0) {
      const ready = [...needed].filter(([, { reads }]) => !reads.some(({ id }) => needed.has(id)));
      const others = ready.filter(([, { operator }]) => operator.kind !== 'unnest');
      const chosen = others.length > 0 ? others : ready;
      for (const [id] of chosen) needed.delete(id);
      for (const operator of merged(chosen.map(([, item]) => item.operator))) this.plan = over(operator, this.plan);
    }
  }
}

type Needed = Readonly<{ operator: Pending; reads: readonly ColumnRef[] }>;

function readBy(operator: Pending): Scalar[] {
  const scalars = scalarsOf(operator);
  const plans = operator.kind === 'join' && operator.dependent ? [operator.right] : [];
  for (const plan of plans) {
    for (const scalar of scalarsOf(plan)) scalars.push(scalar);
    plans.push(...inputsOf(plan));
  }
  return scalars;
}

function lifted(operator: Pending, lift: (scalar: Scalar) => Scalar): Pending {
  const correlated = operator.kind === 'join' && operator.dependent;
  return (correlated ? mapAllScalars(operator, lift) : mapScalars(operator, lift)) as Pending;
}

function over(operator: Pending, input: Plan): Plan {
  if (operator.kind === 'join') return { ...operator, left: input };
  if (operator.kind !== 'project') return { ...operator, input };
  return { kind: 'project', input, items: [...passThrough(outputsOf(input)), ...operator.items] };
}

/** Calls over one window share an operator, and so do lists. */
function sharingKey(operator: Pending): string | undefined {
  if (operator.kind === 'window') return windowKey(operator);
  return operator.kind === 'unnest' ? 'unnest' : undefined;
}

function merged(operators: readonly Pending[]): Iterable<Pending> {
  const byKey = new Map<string | number, Pending>();
  for (const [index, operator] of operators.entries()) {
    const key = sharingKey(operator) ?? index;
    const first = byKey.get(key);
    if (first?.kind === 'window' && operator.kind === 'window') {
      byKey.set(key, { ...first, calls: [...first.calls, ...operator.calls] });
    } else if (first?.kind === 'unnest' && operator.kind === 'unnest') {
      byKey.set(key, { ...first, lists: [...first.lists, ...operator.lists] });
    } else {
      byKey.set(key, operator);
    }
  }
  return byKey.values();
}

export function windowKey({ partitionBy, orderBy }: Pick<Window, 'partitionBy' | 'orderBy'>): string {
  return `${partitionBy.map(scalarKey).join()} / ${orderKey(orderBy)}`;
}

export function orderKey(keys: readonly SortKey[]): string {
  return keys.map((key) => `${scalarKey(key.value)} ${key.descending} ${key.nullsFirst} ${key.collation}`).join();
}
