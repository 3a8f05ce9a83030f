// A subquery in an expression becomes a join that adds one column: its value, or whether it has a match.
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, Query } from '../../../grammar/tree.js';
import { and, type CompareOperator, NEGATED, newColumn, not, or, type Scalar, TRUE } from '../../expression.js';
import type { Join, Relation } from '../../plan.js';
import { joinOf, ONE_ROW } from '../../plan-rewrite.js';
import { BOOLEAN } from '../../types.js';
import { bind, bindAll, type Context, within } from '../context.js';
import { comparison, negatedIf } from './comparisons.js';
import { computedOnce, fieldsOf } from './functions.js';

export type Subquery = Extract<Expression, { kind: 'subquery' | 'exists' | 'inQuery' | 'quantified' }>;

type Bound = Relation & Readonly<{ dependent: boolean }>;

export function bindSubquery(node: Subquery, context: Context): Scalar {
  const bound = bindInner(node.query, context);
  switch (node.kind) {
    case 'subquery':
      if (bound.columns.length !== 1) throw wrongWidth(bound, 1, node);
      return context.stage.defer(bound.columns[0], pendingJoin('single', bound));
    case 'exists':
      return markOf(TRUE, bound, context);
    case 'inQuery':
      return negatedIf(node.negated, bindAny('=', node.operand, bound, context));
    case 'quantified':
      if (node.quantifier === 'any') return bindAny(node.operator, node.operand, bound, context);
      return not(bindAny(NEGATED[node.operator], node.operand, bound, context));
  }
}

function bindInner(query: Query, context: Context): Bound {
  const { binder } = context;
  const before = binder.outerReferences;
  return { ...binder.query(query, within(context)), dependent: binder.outerReferences > before };
}

function pendingJoin(type: 'single' | 'mark', { plan, dependent }: Bound): Join {
  return { ...joinOf(type, ONE_ROW, plan), dependent };
}

function markOf(test: Scalar, bound: Bound, { stage }: Context): Scalar {
  const column = newColumn('found', BOOLEAN);
  return stage.defer(column, { ...pendingJoin('mark', bound), mark: { column, test } });
}

function bindAny(operator: CompareOperator, operand: Expression, bound: Bound, context: Context): Scalar {
  const values = comparedValues(operand, bound, context).map((value) => computedOnce(value, context));
  if (values.length !== bound.columns.length) throw wrongWidth(bound, values.length, operand);
  const { parameters, stage, binder } = context;
  if (parameters && stage.reach(values).some(({ id }) => parameters.some((parameter) => parameter.id === id))) {
    throw new OgiveError('bind', "A lambda's parameter cannot be compared with a subquery.", { at: operand.at });
  }
  const test = (used: CompareOperator, index: number): Scalar =>
    comparison(used, values[index], bound.columns[index], binder, operand.at);
  if (operator === '=' || operator === '<>') {
    const tests = values.map((_, index) => test(operator, index));
    return markOf(operator === '=' ? and(tests) : or(tests), bound, context);
  }
  // Rows are ordered as words are: by the first part in which they differ.
  const strict = operator.startsWith('<') ? '<' : '>';
  let ordered = test(operator, values.length - 1);
  for (let index = values.length - 2; index >= 0; index--) {
    ordered = or([test(strict, index), and([test('=', index), ordered])]);
  }
  return markOf(ordered, bound, context);
}

function comparedValues(operand: Expression, { columns }: Bound, context: Context): Scalar[] {
  const takesParts = columns.length !== 1 || columns[0].type.kind !== 'struct';
  if (operand.kind === 'row' && takesParts) return bindAll(operand.items, context);
  const value = bind(operand, context);
  if (value.type.kind !== 'struct' || columns.length === 1) return [value];
  return fieldsOf(value, value.type, context.binder).map((field) => field.value);
}

function wrongWidth({ columns }: Bound, expected: number, { at }: Expression): OgiveError {
  const given = columns.length === 1 ? '1 column' : `${columns.length} columns`;
  return new OgiveError('bind', `The subquery gives ${given}, where it must give ${expected}.`, { at });
}
