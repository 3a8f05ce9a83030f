// Casts of bound expressions, and bringing several of them to one type.
import { OgiveError, type Span } from '../../grammar/errors.js';
import { type Constant, columnsIn, constant, isVolatile, type Scalar } from '../expression.js';
import { BOOLEAN, isIntegral, isNumeric, NULL, type SqlType, sameType, typeName, VARCHAR } from '../types.js';
import type { Value } from '../values.js';
import { type Combine, commonType, isText } from './coercion.js';
import { exactLiteral, isLiteral, isTextLiteral } from './literals.js';

/** Without `evaluate`, a cast of a constant is left for the query to compute. */
export type Evaluator = Readonly<{ evaluate?(scalar: Scalar): Value }>;

export function castTo(operand: Scalar, type: SqlType, evaluator: Evaluator, orNull = false): Scalar {
  if (sameType(operand.type, type)) return operand;
  if (operand.kind === 'lambda') return { ...operand, type, body: castTo(operand.body, type, evaluator) };
  if (operand.kind !== 'constant') return { kind: 'cast', type, operand, orNull };
  if (operand.value === null) return constant(null, type);
  if (isIntegral(operand.type) && type.kind === 'bigint') return constant(operand.value, type);
  if (isIntegral(operand.type) && type.kind === 'double') return constant(Number(operand.value), type);
  const source = type.kind === 'decimal' ? (exactLiteral(operand) ?? operand) : operand;
  return foldIfPossible({ kind: 'cast', type, operand: source, orNull }, evaluator);
}

/** A cast that fails is kept, since it is an error only if some row reaches it. */
function foldIfPossible(scalar: Scalar, evaluator: Evaluator): Scalar {
  try {
    return evaluator.evaluate ? constant(evaluator.evaluate(scalar), scalar.type) : scalar;
  } catch (error) {
    if (error instanceof OgiveError) return scalar;
    throw error;
  }
}

/** The expression's value, unless it can differ from row to row. */
export function fold(scalar: Scalar, evaluator: Evaluator): Constant | undefined {
  if (scalar.kind === 'constant') return scalar;
  if (!evaluator.evaluate || columnsIn(scalar).size > 0 || isVolatile(scalar)) return undefined;
  return constant(evaluator.evaluate(scalar), scalar.type);
}

/** Ends a literal's freedom to take another type. */
export function settled(scalar: Scalar): Scalar {
  return isLiteral(scalar) ? constant(scalar.value, scalar.type) : scalar;
}

export function asCondition(scalar: Scalar, evaluator: Evaluator, at?: Span): Scalar {
  const { type } = scalar;
  if (type.kind === 'boolean') return scalar;
  if (type.kind === 'null' || isNumeric(type) || isText(type)) return castTo(scalar, BOOLEAN, evaluator);
  throw new OgiveError('type', `A condition must be BOOLEAN, but this is ${typeName(type)}.`, { at });
}

/** A DOUBLE constant that came from literals alone, with the DECIMAL that exact arithmetic on them gives. */
const exactForms = new WeakMap<Scalar, () => Scalar | undefined>();

export function offerExactForm(scalar: Scalar, form: () => Scalar | undefined): void {
  exactForms.set(scalar, form);
}

export function exactForm(scalar: Scalar): Scalar | undefined {
  return exactLiteral(scalar) ?? exactForms.get(scalar)?.();
}

function holdsDecimals(type: SqlType): boolean {
  return type.kind === 'list' ? holdsDecimals(type.element) : type.kind === 'decimal';
}

/** A CAST that is written out, or that storing a value implies. */
export function convert(value: Scalar, type: SqlType, evaluator: Evaluator, orNull = false): Scalar {
  return castTo((holdsDecimals(type) ? exactForm(value) : undefined) ?? value, type, evaluator, orNull);
}

/** Beside a DECIMAL, a literal with a point is one too. */
export function exactBesideDecimals(scalars: readonly Scalar[]): readonly Scalar[] {
  if (!scalars.some(({ type }) => holdsDecimals(type))) return scalars;
  return scalars.map((scalar) => exactForm(scalar) ?? scalar);
}

/** The type that all of these can take, or two types that clash. Text literals follow the others. */
export function sharedType(scalars: readonly Scalar[], combine: Combine = commonType): SqlType | [SqlType, SqlType] {
  let shared = NULL;
  for (const scalar of exactBesideDecimals(scalars)) {
    if (isTextLiteral(scalar)) continue;
    const next = combine(shared, scalar.type);
    if (!next) return [shared, scalar.type];
    shared = next;
  }
  if (shared.kind !== 'null' && shared.kind !== 'enum') return shared;
  const labels = shared.kind === 'enum' ? shared.labels : [];
  return scalars.some((scalar) => isTextLiteral(scalar) && !labels.includes(scalar.spelling)) ? VARCHAR : shared;
}

export interface Unifying {
  /** Completes "Cannot mix INTEGER and DATE in …". */
  readonly place: string;
  readonly at?: Span;
  readonly combine?: Combine;
}

export function unify(scalars: readonly Scalar[], evaluator: Evaluator, { place, at, combine }: Unifying): Scalar[] {
  const type = sharedType(scalars, combine);
  if (Array.isArray(type)) throw mismatch(type[0], type[1], place, at);
  return exactBesideDecimals(scalars).map((scalar) => castTo(scalar, type, evaluator));
}

export function mismatch(a: SqlType, b: SqlType, place: string, at?: Span): OgiveError {
  return new OgiveError('type', `Cannot mix ${typeName(a)} and ${typeName(b)} in ${place}. Add a CAST.`, { at });
}
