// Comparisons, BETWEEN, IN and pattern matching.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Expression, Match } from '../../../grammar/tree.js';
import { and, type CompareOperator, compare, constant, not, or, type Scalar } from '../../expression.js';
import { BOOLEAN, INTEGER, isNested, typeName } from '../../types.js';
import type { Value } from '../../values.js';
import { exactBesideDecimals, unify } from '../casts.js';
import { commonType, equalityType } from '../coercion.js';
import { type Binder, bind, bindAll, type Context } from '../context.js';
import { isTextLiteral, parameterLiteral } from '../literals.js';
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
  const subject = computedOnce(bind(operand, context), context);
  const candidates = bindAll(items, context);
  // In `x IN (?)` the one item may be a whole list.
  const isList =
    candidates.length === 1 && candidates[0].type.kind === 'list' && !['list', 'null'].includes(subject.type.kind);
  const { binder } = context;
  return negatedIf(
    negated,
    isList ? inList(subject, candidates[0], binder, at) : among(subject, candidates, binder, at),
  );
}

function among(operand: Scalar, items: readonly Scalar[], binder: Binder, at?: Span): Scalar {
  const given = [operand, ...items];
  if (sharedCollation(given, at)) return or(items.map((item) => comparison('=', operand, item, binder, at)));
  const [subject, ...candidates] = unify(given, binder.environment, { place: 'IN', at, combine: equalityType });
  const values = candidates.flatMap((item) => (item.kind === 'constant' ? [item.value] : []));
  if (values.length < 2 || isNested(subject.type)) return or(candidates.map((item) => compare('=', subject, item)));
  const others = candidates.filter((item) => item.kind !== 'constant').map((item) => compare('=', subject, item));
  return or([{ kind: 'in', type: BOOLEAN, operand: subject, values }, ...others]);
}

export function bindInList(node: Extract<Expression, { kind: 'inList' }>, context: Context): Scalar {
  const operand = computedOnce(bind(node.operand, context), context);
  return negatedIf(node.negated, inList(operand, bind(node.list, context), context.binder, node.at));
}

/** As in DuckDB, a list's NULLs are passed over, and text is searched for within text. */
function inList(operand: Scalar, given: Scalar, binder: Binder, at?: Span): Scalar {
  const list = exactBesideDecimals([given, operand])[0];
  const { type } = list;
  if (list.kind === 'constant' && type.kind === 'list' && list.value !== null) {
    const values = (list.value as readonly Value[]).filter((value) => value !== null);
    const items = values.map((value) => parameterLiteral(constant(value, type.element)));
    if (items.length > 0) return among(operand, items, binder, at);
  }
  return applyFunction(type.kind === 'varchar' ? 'contains' : 'list_contains', [list, operand], binder, at);
}

export function bindMatch({ operator, operand, pattern, escape, negated, at }: Match, context: Context): Scalar {
  const { binder } = context;
  const sides = bindAll([operand, pattern], context);
  const collation = operator === 'similar to' ? undefined : sharedCollation(sides, at);
  const args = collation ? sides.map((side) => collationKey(side, binder, collation)) : sides;
  if (escape && !operator.endsWith('like')) {
    throw new OgiveError('bind', `${operator.toUpperCase()} takes no ESCAPE.`, { at });
  }
  if (escape) args.push(bind(escape, context));
  return negatedIf(
    negated,
    applyFunction(operator === 'similar to' ? 'regexp_full_match' : operator, args, binder, at),
  );
}
