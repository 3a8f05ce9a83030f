// A literal takes its type from where it stands: '2020-01-01' may be a DATE, and 0.1 may be an exact DECIMAL.
import { type Constant, constant, type Scalar } from '../expression.js';
import { BIGINT, BOOLEAN, DOUBLE, decimalOf, INTEGER, MAX_PRECISION, NULL, type SqlType, VARCHAR } from '../types.js';
import { exact, type Value } from '../values.js';

/** A constant that was written out or given as a parameter, and has not been cast. */
export type Literal = Constant & Readonly<{ spelling: string }>;

function literal(value: Value, type: SqlType, spelling: string): Literal {
  return { kind: 'constant', type, value, spelling };
}

export function isLiteral(scalar: Scalar): scalar is Literal {
  return 'spelling' in scalar;
}

export function isTextLiteral(scalar: Scalar): scalar is Literal {
  return scalar.type.kind === 'varchar' && isLiteral(scalar);
}

export function plainLiteral(value: null | boolean | string): Constant {
  if (typeof value === 'string') return literal(value, VARCHAR, value);
  return constant(value, value === null ? NULL : BOOLEAN);
}

const WHOLE_NUMBER = /^-?(\d+|0x[\da-f]+|0b[01]+)$/i;

/** `text` may begin with a minus. */
export function numberLiteral(text: string): Constant {
  if (!WHOLE_NUMBER.test(text)) return literal(Number(text), DOUBLE, text);
  const small = Number(text) + 0;
  if (small === (small | 0)) return constant(small, INTEGER);
  const whole = text.startsWith('-') ? -BigInt(text.slice(1)) : BigInt(text);
  if (whole === BigInt.asIntN(64, whole)) return constant(exact(whole), BIGINT);
  return decimalFrom(String(whole)) ?? constant(Number(whole), DOUBLE);
}

/** A parameter's text or number behaves as if it had been written in the query. */
export function parameterLiteral(given: Constant): Constant {
  const { type, value } = given;
  const adapts = typeof value === 'string' || (type.kind === 'double' && typeof value === 'number');
  return adapts ? literal(value, type, String(value)) : given;
}

/** The DECIMAL that a literal with a point spells, if it has one. */
export function exactLiteral(scalar: Scalar): Constant | undefined {
  return scalar.type.kind === 'double' && isLiteral(scalar) ? decimalFrom(scalar.spelling) : undefined;
}

function decimalFrom(text: string): Constant | undefined {
  const parts = /^(-?)0*(\d*)\.?(\d*)$/.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction] = parts;
  const precision = Math.max(1, whole.length) + fraction.length;
  if (whole.length + fraction.length > MAX_PRECISION) return undefined;
  const type = decimalOf(Math.min(precision, MAX_PRECISION), fraction.length);
  return constant(exact(BigInt(`${sign}0${whole}${fraction}`)), type);
}
