// UNION, INTERSECT and EXCEPT.
import { hasClauses } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Query, SetOperation } from '../../../grammar/tree.js';
import { and, type ColumnRef, constant, newColumn, sameKeys } from '../../expression.js';
import type { Plan, Relation } from '../../plan.js';
import { joinOf, withRowNumbers } from '../../plan-rewrite.js';
import { NULL, type SqlType } from '../../types.js';
import { mismatch } from '../casts.js';
import { unionType } from '../coercion.js';
import type { Binder, Surroundings } from '../context.js';
import { collatedLike, collationKey, collationOf } from '../expressions/collation.js';
import { exactTypeOf, project, withTypes } from './projection.js';

/** A long chain leans to the left, and is walked by a loop. A run of like UNIONs is one operation. */
export function bindSetOperation(query: SetOperation, surroundings: Surroundings): Relation {
  const { binder } = surroundings;
  const steps = [query];
  let first: Query = query.left;
  for (; first.kind === 'setOperation' && !hasClauses(first); first = first.left) steps.push(first);
  steps.reverse();
  let inputs = [binder.query(first, surroundings)];
  for (const [index, step] of steps.entries()) {
    inputs.push(binder.query(step.right, surroundings));
    const next = steps[index + 1] as SetOperation | undefined;
    const continues = step.operator === 'union' && next?.operator === 'union' && next.all === step.all;
    if (!continues || next.byName !== step.byName) inputs = [combine(step, inputs, binder)];
  }
  return inputs[0];
}

export function combine(node: SetOperation, given: readonly Relation[], binder: Binder): Relation {
  const { operator, all } = node;
  const aligned = node.byName ? alignByName(given, node) : given;
  const types = sharedTypes(aligned, node);
  const inputs = aligned.map((input) => withTypes(input, types, binder));
  const columns = aligned[0].columns.map(({ name }, index) => {
    const parts = aligned.map((input) => input.columns[index]);
    return collatedLike(newColumn(name, types[index]), parts);
  });
  if (operator !== 'union') {
    if (columns.some((column) => collationOf(column))) {
      return { plan: matchByCollation(node, inputs, columns, binder), columns };
    }
    return { plan: { kind: 'setOperation', operator, all, left: inputs[0], right: inputs[1], columns }, columns };
  }
  const union: Plan = { kind: 'union', inputs, columns };
  const keys = columns.map((column) => collationKey(column, binder));
  return { plan: all ? union : { kind: 'distinct', input: union, keys }, columns };
}

/** INTERSECT or EXCEPT as a join, so that rows match by their collation keys and still show the left side's text. */
function matchByCollation(
  { operator, all }: SetOperation,
  inputs: readonly Relation[],
  columns: readonly ColumnRef[],
  binder: Binder,
): Plan {
  const [left, right] = inputs.map((input) => {
    const keys = input.columns.map((column, index) => collationKey(column, binder, collationOf(columns[index])));
    if (!all) return { plan: input.plan, keys };
    // The nth copy of a row matches only the nth on the other side.
    const { plan, number } = withRowNumbers(input.plan, keys, []);
    return { plan, keys: [...keys, number] };
  });
  const type = operator === 'intersect' ? 'semi' : 'anti';
  const join = joinOf(type, left.plan, right.plan, and(sameKeys(left.keys, right.keys)));
  const items = columns.map((column, index) => ({ column, value: inputs[0].columns[index] }));
  return { kind: 'project', input: all ? join : { kind: 'distinct', input: join, keys: left.keys }, items };
}

export function requireEqualWidths(inputs: readonly Relation[], { operator, at }: SetOperation): void {
  const width = inputs[0].columns.length;
  const other = inputs.find(({ columns }) => columns.length !== width);
  if (!other) return;
  const counts = `${width} and ${other.columns.length}`;
  const message = `The sides of ${operator.toUpperCase()} must have the same number of columns, but have ${counts}.`;
  throw new OgiveError('bind', message, { at });
}

function sharedTypes(inputs: readonly Relation[], node: SetOperation): SqlType[] {
  requireEqualWidths(inputs, node);
  return inputs[0].columns.map(({ name }, index) => {
    const parts = inputs.map(({ columns }) => columns[index]);
    const isExact = parts.some(({ type }) => type.kind === 'decimal');
    const types = parts.map((part) => (isExact ? exactTypeOf(part) : undefined) ?? part.type);
    return types.reduce((shared, next) => {
      const type = unionType(shared, next);
      if (type) return type;
      throw mismatch(shared, next, `the column "${name}" of ${node.operator.toUpperCase()}`, node.at);
    });
  });
}

/** Gives every input the columns that any has, with NULLs for those it lacks. */
function alignByName(inputs: readonly Relation[], { at }: SetOperation): Relation[] {
  const names = new Map<string, string>();
  for (const { name } of inputs.flatMap(({ columns }) => columns)) {
    if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  return inputs.map(({ plan, columns }) => {
    const byName = new Map(columns.map((column) => [column.name.toLowerCase(), column]));
    const repeated = columns.find((column) => byName.get(column.name.toLowerCase()) !== column);
    if (repeated) {
      throw new OgiveError('bind', `A side of UNION BY NAME has two columns named "${repeated.name}".`, { at });
    }
    const outputs = [...names].map(([key, name]) => ({ name, value: byName.get(key) ?? constant(null, NULL) }));
    return project(plan, outputs);
  });
}
