import { type Comparison, compare, constant } from '../expression.js';
import { isIntegral, type SqlType } from '../types.js';
import { MICROS_PER_DAY } from '../values.js';

/** `CAST(x AS wider) < c` becomes `x < c` where c has an equal of x's type. That saves the cast, and a scan can use it. */
export function unwrapCast(comparison: Comparison): Comparison {
  const { operator, left, right } = comparison;
  if (left.kind !== 'cast' || right.kind !== 'constant' || typeof right.value !== 'number') return comparison;
  const { operand } = left;
  const value = narrowed(right.value, left.type, operand.type);
  return value === undefined ? comparison : compare(operator, operand, constant(value, operand.type));
}

function narrowed(value: number, wide: SqlType, narrow: SqlType): number | undefined {
  const step = stepOf(narrow, wide);
  if (step === undefined || !Number.isSafeInteger(value) || value % step !== 0) return undefined;
  // Adding zero turns -0 into 0.
  const result = value / step + 0;
  if (narrow.kind === 'decimal') return Math.abs(result) < 10 ** narrow.precision ? result : undefined;
  return narrow.kind === 'bigint' || result === (result | 0) ? result : undefined;
}

/** What the cast multiplies a stored number by, if it does only that and cannot fail. */
function stepOf(narrow: SqlType, wide: SqlType): number | undefined {
  if (narrow.kind === 'date') return wide.kind === 'timestamp' ? MICROS_PER_DAY : undefined;
  if (isIntegral(narrow)) return wide.kind === 'bigint' || wide.kind === 'double' ? 1 : undefined;
  if (narrow.kind !== 'decimal' || wide.kind !== 'decimal') return undefined;
  const places = wide.scale - narrow.scale;
  return places >= 0 && places <= 15 && wide.precision - places >= narrow.precision ? 10 ** places : undefined;
}
