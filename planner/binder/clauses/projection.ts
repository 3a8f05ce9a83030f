// The columns that a query gives.
import { type ColumnRef, idsOf, newColumn, type Scalar } from '../../expression.js';
import type { Assignment, Plan, Relation } from '../../plan.js';
import { outputsOf } from '../../plan-walk.js';
import type { SqlType } from '../../types.js';
import { convert, settled } from '../casts.js';
import type { Binder } from '../context.js';
import { exactLiteral } from '../literals.js';
import type { NamedScalar } from '../overloads.js';

const exactTypes = new WeakMap<ColumnRef, SqlType>();

/** The DECIMAL type of a result's column that is just a literal with a point. */
export function exactTypeOf(column: ColumnRef): SqlType | undefined {
  return exactTypes.get(column);
}

/** The result's columns all differ, and none is a column of an enclosing query. */
export function project(input: Plan, outputs: readonly NamedScalar[]): Relation {
  const unused = idsOf(outputsOf(input));
  const items: Assignment[] = [];
  const columns = outputs.map(({ name, value }): ColumnRef => {
    const passes = value.kind === 'column' && unused.delete(value.id);
    const column = passes ? value : newColumn(name, value.type);
    items.push({ column, value: settled(value) });
    const output: ColumnRef = { kind: 'column', type: column.type, id: column.id, name };
    const exact = exactLiteral(value);
    if (exact) exactTypes.set(output, exact.type);
    return output;
  });
  return { plan: { kind: 'project', input, items }, columns };
}

/** The value as a column of this type stores it. */
export function storedAs(value: Scalar, type: SqlType, { environment }: Binder): Scalar {
  return convert(value, type, environment);
}

export function withTypes(relation: Relation, types: readonly SqlType[], binder: Binder): Relation {
  const { plan, columns } = relation;
  const outputs = columns.map((column, index) => ({
    name: column.name,
    value: storedAs(column, types[index], binder),
  }));
  return outputs.every(({ value }, index) => value === columns[index]) ? relation : project(plan, outputs);
}
