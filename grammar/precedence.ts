// How tightly operators bind, shared by the parser and the printer. The order is PostgreSQL's, but for the sign.
import type { BinaryOperator } from './tree.js';

export const Precedence = {
  lambda: 0,
  or: 1,
  and: 2,
  not: 3,
  is: 4,
  comparison: 5,
  /** BETWEEN, IN and LIKE. */
  membership: 6,
  /** `||`, the bit operators, and the symbols that stand for functions. */
  other: 7,
  sum: 8,
  product: 9,
  /** Below `^`, so that `-x ^ 2` is −(x²). */
  sign: 10,
  power: 11,
  timeZone: 12,
  collate: 13,
  /** `::`, `[…]` and `.field`. */
  postfix: 14,
} as const;

export const BINARY_PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  'is distinct from': Precedence.is,
  'is not distinct from': Precedence.is,
  '=': Precedence.comparison,
  '<>': Precedence.comparison,
  '<': Precedence.comparison,
  '<=': Precedence.comparison,
  '>': Precedence.comparison,
  '>=': Precedence.comparison,
  '||': Precedence.other,
  '&': Precedence.other,
  '|': Precedence.other,
  '<<': Precedence.other,
  '>>': Precedence.other,
  '+': Precedence.sum,
  '-': Precedence.sum,
  '*': Precedence.product,
  '/': Precedence.product,
  '//': Precedence.product,
  '%': Precedence.product,
  '^': Precedence.power,
};

export const UNARY_PRECEDENCE = {
  not: Precedence.not,
  '~': Precedence.other,
  '-': Precedence.sign,
  '+': Precedence.sign,
} as const;
