// The types of arithmetic on DECIMALs. An integer counts as the narrowest DECIMAL that holds its type.
import { OgiveError } from '../../../../grammar/errors.js';
import type { CallShape, Signature } from '../../../../planner/signature.js';
import { asDecimal, type DecimalType, decimalOf, MAX_PRECISION, type SqlType } from '../../../../planner/types.js';

function asDecimals({ types }: CallShape): DecimalType[] | undefined {
  const has = (kind: SqlType['kind']): boolean => types.some((type) => type.kind === kind);
  return has('decimal') && !has('double') ? types.map(asDecimal) : undefined;
}

function atOneScale(call: CallShape): DecimalType[] | undefined {
  const operands = asDecimals(call);
  if (!operands) return undefined;
  const scale = Math.max(...operands.map((type) => type.scale));
  return operands.map((type) => capped(type.precision - type.scale + scale, scale));
}

function capped(precision: number, scale: number): DecimalType {
  return decimalOf(Math.min(precision, MAX_PRECISION), scale);
}

/** Both operands are brought to one scale, and the result has `carry` more digits than the wider. */
export function alignedDecimals(carry: number): Signature {
  return {
    args: ['numeric', 'numeric'],
    coerce: atOneScale,
    returns: ({ types }) => {
      const [left, right] = types.map(asDecimal);
      return capped(Math.max(left.precision, right.precision) + carry, left.scale);
    },
  };
}

export const decimalProduct: Signature = {
  args: ['numeric', 'numeric'],
  coerce: asDecimals,
  returns: ({ types }) => {
    const [left, right] = types.map(asDecimal);
    const scale = left.scale + right.scale;
    if (scale <= MAX_PRECISION) return capped(left.precision + right.precision, scale);
    throw new OgiveError(
      'type',
      `The product needs ${scale} decimal places, and a DECIMAL has at most ${MAX_PRECISION}. Round a factor, or cast it to DOUBLE.`,
    );
  },
};
