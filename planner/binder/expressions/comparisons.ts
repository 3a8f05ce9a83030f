// Comparisons, BETWEEN, IN and pattern matching.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Expression, Match } from '../../../grammar/tree.js';
import { and, type CompareOperator, compare, constant, not, or, type Scalar } from '../../expression.js';
import { BOOLEAN, INTEGER, isNested, typeName } from '../../types.js';
import { unify } from '../casts.js';
import { commonType, equalityType } from '../coercion.js';
import { type Binder, bind, bindAll, type Context } from '../context.js';
import { isTextLiteral } from '../literals.js';
import { collationKey, localeOrder, sharedCollation } from './collation.js';
import { applyFunction, computedOnce } from './functions.js';

export function negatedIf(negated: boolean, condition: Scalar): Scalar {
  return negated ? not(condition) : condition;
}

export function comparison(operator: CompareOperator, a: Scalar, b: Scalar, binder: Binder, at?: Span): Scalar {
  const orders = /^[<>]=?$/.test(operator);
  if (orders) refuseUnknownLabel(a, b, at);
  const combine = orders ? commonType : equalityType;
  const collation = sharedCollation([a, b], at);
  const sides = unify([a, b], binder.environment, { place: 'a comparison', at, combine });
  if (!collation) return compare(operator, sides[0], sides[1]);
  const [left, right] = sides.map((side) => collationKey(side, binder, collation));
  if (!collation.locale || left.type.kind !== 'varchar' || operator.startsWith('is')) {
    return compare(operator, left, right);
  }
  return compare(operator, localeOrder(left, right, collation.locale, binder), constant(0, INTEGER));
}

/** Text that is not one of an ENUM's labels has no place in its order. */
function refuseUnknownLabel(a: Scalar, b: Scalar, at?: Span): void {
  const [{ type }, text] = a.type.kind === 'enum' ? [a, b] : [b, a];
  if (type.kind !== 'enum' || !isTextLiteral(text) || type.labels.includes(text.spelling)) return;
  throw new OgiveError('conversion', `'${text.spelling}' is not a label of ${typeName(type)}.`, { at });
}

export function bindBetween(node: Extract<Expression, { kind: 'between' }>, context: Context): Scalar {
  const operand = computedOnce(bind(node.operand, context), context);
  const low = comparison('>=', operand, bind(node.low, context), context.binder, node.at);
  const high = comparison('<=', operand, bind(node.high, context), context.binder, node.at);
  return negatedIf(node.negated, and([low, high]));
}

export function bindIn({ operand, items, negated, at }: Extract<Expression, { kind: 'in' }>, context: Context): Scalar {
  const { binder } = context;
  const given = [computedOnce(bind(operand, context), context), ...bindAll(items, context)];
  if (sharedCollation(given, at)) {
    return negatedIf(negated, or(given.slice(1).map((item) => comparison('=', given[0], item, binder, at))));
  }
  const [subject, ...candidates] = unify(given, binder.environment, { place: 'IN', at, combine: equalityType });
  const values = candidates.flatMap((item) => (item.kind === 'constant' ? [item.value] : []));
  if (values.length < 2 || isNested(subject.type)) {
    return negatedIf(negated, or(candidates.map((item) => compare('=', subject, item))));
  }
  const others = candidates.filter((item) => item.kind !== 'constant').map((item) => compare('=', subject, item));
  return negatedIf(negated, or([{ kind: 'in', type: BOOLEAN, operand: subject, values }, ...others]));
}

/** As in DuckDB, `x IN y` also looks for text within text. */
export function bindInList(node: Extract<Expression, { kind: 'inList' }>, context: Context): Scalar {
  const [list, operand] = bindAll([node.list, node.operand], context);
  const name = list.type.kind === 'varchar' ? 'contains' : 'list_contains';
  return negatedIf(node.negated, applyFunction(name, [list, operand], context.binder, node.at));
}

export function bindMatch({ operator, operand, pattern, escape, negated, at }: Match, context: Context): Scalar {
  const { binder } = context;
  const sides = bindAll([operand, pattern], context);
  const collation = operator === 'similar to' ? undefined : sharedCollation(sides, at);
  const args = collation ? sides.map((side) => collationKey(side, binder, collation)) : sides;
  if (escape && operator === 'similar to') throw new OgiveError('bind', 'SIMILAR TO takes no ESCAPE.', { at });
  if (escape) args.push(bind(escape, context));
  return negatedIf(
    negated,
    applyFunction(operator === 'similar to' ? 'regexp_full_match' : operator, args, binder, at),
  );
}
