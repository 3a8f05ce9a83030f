// Binds an expression of any kind.
import { OgiveError } from '../../../grammar/errors.js';
import { JSON_ARROW_ADVICE } from '../../../grammar/suggest.js';
import type { ArithmeticOperator, BinaryOperator, Expression } from '../../../grammar/tree.js';
import { and, compare, constant, isNull, MIRRORED, not, or, type Scalar } from '../../expression.js';
import { BIGINT, BOOLEAN, DOUBLE, INTEGER, INTERVAL, isIntegral, isNumeric, VARCHAR } from '../../types.js';
import { castTo, convert, settled } from '../casts.js';
import { type Binder, bindAll, type Context } from '../context.js';
import { numberLiteral, parameterLiteral, plainLiteral } from '../literals.js';
import { placed } from '../overloads.js';
import { sameSyntax } from '../syntax.js';
import { resolveType } from '../type-names.js';
import { bindCall } from './calls.js';
import { collate, collatedLike } from './collation.js';
import { bindBetween, bindIn, bindInList, bindMatch, comparison, negatedIf } from './comparisons.js';
import { bindCase, bindCondition } from './conditionals.js';
import { applyFunction, fieldOf, listOfScalars, offerExactFormOf, structOfScalars } from './functions.js';
import { bindName } from './names.js';
import { bindSubquery } from './subqueries.js';

type Of<Kind> = Extract<Expression, { kind: Kind }>;

export function bindExpression(node: Expression, context: Context): Scalar {
  const { binder } = context;
  switch (node.kind) {
    case 'literal':
      return plainLiteral(node.value);
    case 'number':
      return numberLiteral(node.text);
    case 'parameter':
      return givenValue(binder.environment.parameter(node.key, node.at), node, binder);
    case 'value':
      return givenValue(node.value, node, binder);
    case 'column':
      return bindName(node, context);
    case 'unary':
      return bindUnary(node, context);
    case 'binary':
      return bindBinary(node, context);
    case 'logical':
      return (node.operator === 'and' ? and : or)(node.operands.map((operand) => bindCondition(operand, context)));
    case 'is':
      return bindIs(node, context);
    case 'between':
      return bindBetween(node, context);
    case 'in':
      return bindIn(node, context);
    case 'inList':
      return bindInList(node, context);
    case 'match':
      return bindMatch(node, context);
    case 'inQuery':
    case 'quantified':
    case 'exists':
    case 'subquery':
      return sharedWithTwin(node, context, () => bindSubquery(node, context));
    case 'cast':
      return bindCast(node, context);
    case 'case':
      return bindCase(node, context);
    case 'call':
      if (!node.args.some((argument) => argument.kind === 'lambda')) return bindCall(node, context);
      return sharedWithTwin(node, context, () => bindCall(node, context));
    case 'collate':
      return collate(bindExpression(node.operand, context), node.collation, binder, node.at);
    case 'interval':
      return bindInterval(node, context);
    default:
      return bindNested(node, context);
  }
}

function bindNested(
  node: Of<'list' | 'struct' | 'row' | 'field' | 'index' | 'slice' | 'lambda' | keyof typeof MISPLACED>,
  context: Context,
): Scalar {
  const { binder } = context;
  const { at } = node;
  switch (node.kind) {
    case 'list':
      return listOfScalars(bindAll(node.items, context), binder, at);
    case 'struct':
    case 'row': {
      const written = node.kind === 'row' ? node.items.map((value) => ({ name: '', value })) : node.fields;
      const fields = written.map(({ name, value }) => ({ name, value: bindExpression(value, context) }));
      return structOfScalars(fields, binder, at);
    }
    case 'field':
      return fieldOf(bindExpression(node.operand, context), node.name, binder, at);
    case 'index': {
      const [operand, index] = bindAll([node.operand, node.index], context);
      if (operand.type.kind !== 'struct') return applyFunction('list_extract', [operand, index], binder, at);
      if (index.kind === 'constant' && typeof index.value === 'string') {
        return fieldOf(operand, index.value, binder, at);
      }
      return applyFunction('struct_extract', [operand, index], binder, at);
    }
    case 'slice':
      return bindSlice(node, context);
    case 'lambda':
      throw new OgiveError('bind', `A lambda cannot be used here. ${JSON_ARROW_ADVICE}`, { at });
    default:
      throw new OgiveError('bind', `${MISPLACED[node.kind]} cannot be used here.`, { at });
  }
}

const MISPLACED = { star: 'A star', columns: 'COLUMNS', default: 'DEFAULT' } as const;

function givenValue(value: unknown, { at }: Expression, { environment }: Binder): Scalar {
  return parameterLiteral(placed(at, () => environment.constantOf(value)));
}

/** Each binding of a subquery or lambda makes new columns, so a GROUP BY key would never match its twin. */
function sharedWithTwin(
  node: Expression,
  { stage: { twins }, parameters, allows }: Context,
  bindIt: () => Scalar,
): Scalar {
  if (!twins || parameters || !allows.includes('aggregate')) return bindIt();
  const twin = twins.find((earlier) => sameSyntax(earlier.node, node));
  if (twin) return twin.scalar;
  const scalar = bindIt();
  twins.push({ node, scalar });
  return scalar;
}

function bindUnary({ operator, operand, at }: Of<'unary'>, context: Context): Scalar {
  if (operator === 'not') return not(bindCondition(operand, context));
  if (operator === '-' && operand.kind === 'number' && !operand.text.startsWith('-')) {
    return numberLiteral(`-${operand.text}`);
  }
  const value = bindExpression(operand, context);
  if (operator === '+' && (isNumeric(value.type) || value.type.kind === 'null')) return value;
  return arithmetic(operator, [value], context.binder, at);
}

function isArithmetic(operator: BinaryOperator): operator is ArithmeticOperator {
  return !(operator in MIRRORED);
}

function bindBinary(node: Of<'binary'>, context: Context): Scalar {
  const { binder } = context;
  const { operator, at } = node;
  const left = bindExpression(node.left, context);
  const right = bindExpression(node.right, context);
  if (!isArithmetic(operator)) return comparison(operator, left, right, binder, at);
  const truncates = operator === '/' && binder.environment.settings.integerDivision && isWhole(left) && isWhole(right);
  return arithmetic(truncates ? '//' : operator, [left, right], binder, at);
}

function isWhole({ type }: Scalar): boolean {
  return isIntegral(type) || type.kind === 'null';
}

function arithmetic(operator: string, operands: readonly Scalar[], binder: Binder, at: Expression['at']): Scalar {
  const result = applyFunction(operator, operands, binder, at);
  if (operator === '+' || operator === '-' || operator === '*') {
    offerExactFormOf(result, operands, (exact) => applyFunction(operator, exact, binder, at));
  }
  return collatedLike(result, operands);
}

function bindIs({ operand, value, negated }: Of<'is'>, context: Context): Scalar {
  if (value === null) return negatedIf(negated, isNull(bindExpression(operand, context)));
  const operator = negated ? 'is distinct from' : 'is not distinct from';
  return compare(operator, bindCondition(operand, context), constant(value, BOOLEAN));
}

function bindCast({ operand, type: name, orNull }: Of<'cast'>, context: Context): Scalar {
  const { environment } = context.binder;
  const type = resolveType(name, environment.catalog.types);
  const value = bindExpression(operand, context);
  const cast = settled(convert(value, type, environment, orNull));
  if (type.kind === 'timestamp' && name.kind === 'named' && name.parameters[0] <= 3) {
    return roundedInstant(cast, name.parameters[0] === 0 ? 'second' : 'millisecond', context.binder);
  }
  // A copy, so that `(0.1 + 0.2)::DOUBLE` stays a DOUBLE beside a DECIMAL.
  return cast === value ? { ...cast } : cast;
}

/** As in DuckDB, TIMESTAMP(0) has whole seconds, and TIMESTAMP(1) to TIMESTAMP(3) whole milliseconds. */
function roundedInstant(instant: Scalar, unit: string, binder: Binder): Scalar {
  const half = castTo(constant(`0.5 ${unit}`, VARCHAR), INTERVAL, binder.environment);
  return applyFunction('date_trunc', [constant(unit, VARCHAR), applyFunction('+', [instant, half], binder)], binder);
}

function bindSlice({ operand, from, to, step, at }: Of<'slice'>, context: Context): Scalar {
  const stride = step && bindExpression(step, context);
  const backwards = stride?.kind === 'constant' && Number(stride.value) < 0;
  const end = (given: Expression | undefined, open: number): Scalar =>
    given ? bindExpression(given, context) : constant(backwards ? -open : open, INTEGER);
  const args = [bindExpression(operand, context), end(from, 1), end(to, -1)];
  return applyFunction('list_slice', stride ? [...args, stride] : args, context.binder, at);
}

/** As in DuckDB, only seconds and milliseconds keep a fraction. */
function bindInterval({ amount, unit, at }: Of<'interval'>, context: Context): Scalar {
  const { binder } = context;
  const { environment } = binder;
  const one = castTo(constant(`1 ${unit}`, VARCHAR), INTERVAL, environment);
  let count = bindExpression(amount, context);
  if (!isIntegral(count.type)) {
    count = castTo(count, DOUBLE, environment);
    if (unit !== 'second' && unit !== 'millisecond') {
      count = castTo(applyFunction('trunc', [count], binder, at), BIGINT, environment);
    }
  }
  return applyFunction('*', [one, count], binder, at);
}
