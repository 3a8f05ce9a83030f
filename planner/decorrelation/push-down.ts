// The general route, after Neumann and Kemper, "Unnesting Arbitrary Queries" (2015). The domain is the distinct values
// of the outer columns that a subquery reads. A join with it is pushed down until nothing below reads the outer row,
// so the subquery is computed for all those values at once, and each of its rows says which it belongs to.
import { OgiveError } from '../../grammar/errors.js';
import { and, type ColumnRef, compare, constant, newColumn, type Scalar, sameKeys, substitute } from '../expression.js';
import type { Aggregate, Assignment, Join, Plan, Reference, Relation, Values } from '../plan.js';
import { columnLike, extended, joinOf } from '../plan-rewrite.js';
import { inputsOf, mapScalars, passThrough } from '../plan-walk.js';
import type { FunctionCatalog } from '../signature.js';
import { INTEGER } from '../types.js';
import type { Correlation } from './free-columns.js';
import { emptyGroupRepairs, limitPerGroup } from './per-group.js';

/** `keys` are the columns of `plan` that stand for the outer ones, in their order. */
export type Keyed = Readonly<{ plan: Plan; keys: readonly ColumnRef[] }>;

export class DomainPusher {
  readonly #outer: Correlation;
  readonly #domain: () => Keyed;
  readonly #functions: FunctionCatalog;
  /** The shared relations that have gained the keys, with the position of the first. */
  readonly #keyedRelations = new Map<number, number>();

  /** Each call of `domain` reads it anew. */
  constructor(outer: Correlation, domain: () => Keyed, functions: FunctionCatalog) {
    this.#outer = outer;
    this.#domain = domain;
    this.#functions = functions;
  }

  /** With `inOrder`, the rows of each outer value keep any order that the plan promises. */
  push(plan: Plan, inOrder = false): Keyed {
    if (!this.#depends(plan)) {
      const { plan: domain, keys } = this.#domain();
      if (!inOrder || (plan.kind === 'join' && !keepsLeftOrder(plan))) {
        return { plan: joinOf('inner', domain, plan), keys };
      }
      return { plan: { ...joinOf('inner', plan, domain), keepsOrder: true }, keys };
    }
    switch (plan.kind) {
      case 'values':
        return this.#pushValues(plan);
      case 'reference':
        return this.#pushReference(plan);
      case 'join':
        return this.#pushJoin(plan, inOrder && keepsLeftOrder(plan));
      case 'aggregate':
        return this.#pushAggregate(plan);
      case 'union':
      case 'setOperation':
      case 'recursive':
        return this.#pushSetOperation(plan, inOrder);
      case 'materialize': {
        const depends = this.#depends(plan.definition.plan);
        const definition = depends ? this.#pushRelation(plan.definition, true) : plan.definition;
        if (depends) this.#keyedRelations.set(plan.id, plan.definition.columns.length);
        const { plan: input, keys } = this.push(plan.input, inOrder);
        return { plan: { ...plan, definition, input }, keys };
      }
      case 'asofJoin':
      case 'nearestJoin': {
        if (this.#depends(plan.right)) throw unsupported('The right side of an ASOF or NEAREST join');
        const { plan: left, keys } = this.push(plan.left, inOrder);
        return { plan: this.#restated({ ...plan, left }, keys), keys };
      }
      default:
        if (!('input' in plan)) throw unsupported('A POSITIONAL join');
        return this.#pushUnary(plan, inOrder);
    }
  }

  #depends(plan: Plan): boolean {
    return this.#outer.inPlan(plan) || (this.#keyedRelations.size > 0 && this.#readsKeyedRelation(plan));
  }

  #readsKeyedRelation(plan: Plan): boolean {
    if (plan.kind === 'reference') return this.#keyedRelations.has(plan.id);
    return inputsOf(plan).some((input) => this.#readsKeyedRelation(input));
  }

  /** The node with its own expressions reading the keys instead of the outer row. */
  #restated<Node extends Plan>(plan: Node, keys: readonly ColumnRef[]): Node {
    const replacements = new Map(this.#outer.columns.map(({ id }, index) => [id, keys[index]]));
    return mapScalars(plan, (scalar) => substitute(scalar, replacements)) as Node;
  }

  #pushUnary(node: Extract<Plan, { input: Plan }>, inOrder: boolean): Keyed {
    const readsOrder = node.kind === 'window' || node.kind === 'limit' || node.kind === 'distinct';
    const { plan: input, keys } = this.push(node.input, inOrder || readsOrder);
    const plan = this.#restated({ ...node, input }, keys);
    switch (plan.kind) {
      case 'project':
        return { plan: { ...plan, items: [...plan.items, ...passThrough(keys)] }, keys };
      case 'window':
        return { plan: { ...plan, partitionBy: [...keys, ...plan.partitionBy] }, keys };
      case 'distinct':
        return { plan: { ...plan, keys: [...plan.keys, ...keys] }, keys };
      case 'limit':
        return { plan: limitPerGroup(plan, input, keys), keys };
      default:
        if (plan.kind === 'sample' && (plan.unit === 'rows' || plan.exact)) {
          throw unsupported('A sample of a number of rows');
        }
        return { plan, keys };
    }
  }

  #pushRelation({ plan, columns }: Relation, inOrder = false): Relation {
    const pushed = this.push(plan, inOrder);
    return { plan: pushed.plan, columns: [...columns, ...pushed.keys] };
  }

  #pushValues({ rows, columns }: Values): Keyed {
    const inputs = rows.map((row) => {
      const domain = this.#domain();
      const items = row.map((value, index) => ({ column: columnLike(columns[index]), value }));
      const plan = this.#restated(extended(domain.plan, items), domain.keys);
      return { plan, columns: [...items.map(({ column }) => column), ...domain.keys] };
    });
    const keys = this.#outer.columns.map(columnLike);
    return { plan: { kind: 'union', inputs, columns: [...columns, ...keys] }, keys };
  }

  #pushReference(reference: Reference): Keyed {
    const first = this.#keyedRelations.get(reference.id)!;
    const keys = this.#outer.columns.map(columnLike);
    const positions = [...reference.positions, ...keys.map((_, index) => first + index)];
    return { plan: { ...reference, columns: [...reference.columns, ...keys], positions }, keys };
  }

  #pushSetOperation(plan: Extract<Plan, { kind: 'union' | 'setOperation' | 'recursive' }>, inOrder: boolean): Keyed {
    const keys = this.#outer.columns.map(columnLike);
    const columns = [...plan.columns, ...keys];
    if (plan.kind === 'union') {
      return {
        plan: { ...plan, inputs: plan.inputs.map((input) => this.#pushRelation(input, inOrder)), columns },
        keys,
      };
    }
    if (plan.kind === 'setOperation') {
      return {
        plan: { ...plan, left: this.#pushRelation(plan.left), right: this.#pushRelation(plan.right), columns },
        keys,
      };
    }
    this.#keyedRelations.set(plan.id, plan.columns.length);
    return {
      plan: { ...plan, anchor: this.#pushRelation(plan.anchor), step: this.#pushRelation(plan.step), columns },
      keys,
    };
  }

  #pushJoin(join: Join, inOrder: boolean): Keyed {
    const { type } = join;
    if (type !== 'right' && type !== 'full' && !this.#depends(join.right)) {
      const { plan: left, keys } = this.push(join.left, inOrder);
      return { plan: this.#restated({ ...join, left }, keys), keys };
    }
    if ((type === 'inner' || type === 'right') && !this.#depends(join.left)) {
      const { plan: right, keys } = this.push(join.right);
      return { plan: this.#restated({ ...join, right }, keys), keys };
    }
    const [left, right] = [this.push(join.left, inOrder), this.push(join.right)];
    const condition = and([join.condition, ...sameKeys(left.keys, right.keys)]);
    const plan = this.#restated({ ...join, left: left.plan, right: right.plan, condition }, left.keys);
    if (type !== 'full') return { plan, keys: type === 'right' ? right.keys : left.keys };
    const items = left.keys.map((key, index) => either(columnLike(key), key, right.keys[index]));
    return { plan: extended(plan, items), keys: items.map(({ column }) => column) };
  }

  /** The aggregate for each outer value that has some input. */
  group(node: Aggregate): Keyed & { plan: Aggregate } {
    const readsOrder = node.calls.some(({ name }) => this.#functions.find(name)?.orderSensitive);
    const below = this.push(node.input, readsOrder);
    const aggregate = this.#restated({ ...node, input: below.plan }, below.keys);
    const keys = below.keys.map(columnLike);
    const groups = [...aggregate.groups, ...keys.map((column, index) => ({ column, value: below.keys[index] }))];
    const added = keys.map((_, index) => node.groups.length + index);
    const grouping = node.grouping && { ...node.grouping, sets: node.grouping.sets.map((set) => [...set, ...added]) };
    return { plan: { ...aggregate, groups, grouping }, keys };
  }

  /** A total has a row for every outer value, even one with no input. */
  #pushAggregate(node: Aggregate): Keyed {
    const totals = (node.grouping?.sets ?? [node.groups]).flatMap((set, index) => (set.length === 0 ? [index] : []));
    if (totals.length === 0) return this.group(node);
    const { calls, repairs } = emptyGroupRepairs(node, this.#functions);
    const { plan: grouped, keys } = this.group({ ...node, calls });
    const { grouping } = grouped;
    const domain = this.#domain();
    const matches = and(sameKeys(domain.keys, keys));
    if (!grouping) return { plan: extended(joinOf('left', domain.plan, grouped, matches), repairs), keys: domain.keys };

    const [wanted, found] = [newColumn('total', INTEGER), columnLike(grouping.column)];
    const sets: Plan = { kind: 'values', columns: [wanted], rows: totals.map((index) => [constant(index, INTEGER)]) };
    const results = { ...grouped, grouping: { ...grouping, column: found } };
    const joined = joinOf(
      'full',
      joinOf('inner', domain.plan, sets),
      results,
      and([compare('=', wanted, found), matches]),
    );
    const merged = keys.map((key, index) => either(columnLike(key), key, domain.keys[index]));
    const plan = extended(joined, [...repairs, ...merged, either(grouping.column, found, wanted)]);
    return { plan, keys: merged.map(({ column }) => column) };
  }
}

function keepsLeftOrder({ type }: Join): boolean {
  return type !== 'inner' && type !== 'right' && type !== 'full';
}

/** After a full join, `column` is whichever side is there. */
function either(column: ColumnRef, a: Scalar, b: Scalar): Assignment {
  return { column, value: { kind: 'coalesce', type: column.type, operands: [a, b] } };
}

function unsupported(what: string): OgiveError {
  return new OgiveError('bind', `${what} cannot depend on a column of an enclosing query.`);
}
