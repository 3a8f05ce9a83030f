// CASE, and the functions that are short for it.
import type { Span } from '../../../grammar/errors.js';
import type { Expression } from '../../../grammar/tree.js';
import { constant, type Scalar } from '../../expression.js';
import { NULL } from '../../types.js';
import { asCondition, settled, unify } from '../casts.js';
import { type Binder, bind, type Context } from '../context.js';
import { collatedLike } from './collation.js';
import { comparison } from './comparisons.js';
import { computedOnce } from './functions.js';

export function bindCondition(expression: Expression, context: Context): Scalar {
  return asCondition(bind(expression, context), context.binder.environment, expression.at);
}

export function bindCase(node: Extract<Expression, { kind: 'case' }>, context: Context): Scalar {
  const { binder } = context;
  const operand = node.operand && computedOnce(bind(node.operand, context), context);
  const conditions = node.branches.map(({ when }) =>
    operand ? comparison('=', operand, bind(when, context), binder, when.at) : bindCondition(when, context),
  );
  const results = node.branches.map(({ result }) => bind(result, context));
  results.push(node.otherwise ? bind(node.otherwise, context) : constant(null, NULL));
  return caseOf(conditions, results, binder, node.at);
}

/** There is one more result than there are conditions: the last is for ELSE. */
export function caseOf(conditions: readonly Scalar[], given: readonly Scalar[], binder: Binder, at?: Span): Scalar {
  const results = unify(given, binder.environment, { place: 'the results of a CASE', at });
  const branches = conditions.map((when, index) => ({ when, result: results[index] }));
  return collatedLike({ kind: 'case', type: results[0].type, branches, otherwise: results[conditions.length] }, given);
}

export function coalesceOf(given: readonly Scalar[], binder: Binder, at?: Span): Scalar {
  const operands = unify(given, binder.environment, { place: 'coalesce', at });
  if (operands.length === 1) return settled(operands[0]);
  return collatedLike({ kind: 'coalesce', type: operands[0].type, operands }, given);
}

export function nullIf(first: Scalar, second: Scalar, context: Context, at?: Span): Scalar {
  const value = computedOnce(first, context);
  const equal = comparison('=', value, second, context.binder, at);
  return caseOf([equal], [constant(null, NULL), value], context.binder, at);
}
