// How JavaScript values become nodes of the syntax tree.
import { column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, OrderItem, WindowSpecification } from '../../../grammar/tree.js';
import { isPlainObject, valueExpression } from '../../../grammar/value.js';
import { badArgument, itemsOf } from '../checks.js';

/** What an expression carries that is not part of its node. */
export interface Attachments {
  readonly alias?: string;
  /** From `rolling`, for the aggregate that comes next. */
  readonly window?: PendingWindow;
}

export type PendingWindow = Readonly<{ over: WindowSpecification; minRows?: number }>;

/** An expression, without the methods that build on it. */
export class Operand<T = unknown> {
  /** The type of the expression's values in JavaScript. It exists only for the compiler. */
  declare readonly valueType?: T;
  /** @internal */
  readonly node: Expression;
  /** @internal */
  readonly attached: Attachments;

  /** @internal */
  constructor(node: Expression, attached: Attachments = {}) {
    this.node = node;
    this.attached = attached;
  }

  get [Symbol.toStringTag](): 'Expr' {
    return 'Expr';
  }
}

/** An expression with a direction, for `sort` and `orderBy`. */
export class Ordering {
  /** @internal */
  readonly item: OrderItem;

  /** @internal */
  constructor(item: OrderItem) {
    this.item = item;
  }

  get [Symbol.toStringTag](): 'Ordering' {
    return 'Ordering';
  }
}

export type Literal = null | undefined | boolean | number | bigint | string | Date | Uint8Array;

/** An expression or a JavaScript value. A string is text. */
export type Input = Operand | Literal | ArrayLike<Input> | { readonly [field: string]: Input };

/** An expression or a JavaScript value. A string names a column. */
export type ColumnInput<T = unknown> = Operand<T> | Literal | ArrayLike<Input>;

export type SortInput<Name extends string = string> = Name | Operand | Ordering;

/** A node for an expression or a value. Plain values become the literals that the parser would make of them. */
export function valueNode(input: unknown): Expression {
  if (input instanceof Operand) {
    if (!input.attached.window) return input.node;
    throw new OgiveError('bind', 'rolling needs an aggregate before or after it, as in rolling(7).avg().');
  }
  if (input instanceof Ordering) throw new OgiveError('type', 'asc() and desc() belong in sort and orderBy.');
  if (Array.isArray(input)) return { kind: 'list', items: Array.from(input, valueNode) };
  if (isPlainObject(input)) {
    return {
      kind: 'struct',
      fields: Object.entries(input).map(([name, field]) => ({ name, value: valueNode(field) })),
    };
  }
  return valueExpression(input);
}

/** As `valueNode`, for the places where a string names a column. */
export function columnNode(input: unknown): Expression {
  return typeof input === 'string' ? column(input) : valueNode(input);
}

/** A key to sort, group or partition by. A plain value there is always a slip. */
export function keyNode(user: string, input: unknown): Expression {
  if (typeof input !== 'string' && !(input instanceof Operand)) {
    throw badArgument(user, 'names of columns or expressions', input);
  }
  return notPosition(columnNode(input));
}

/** SQL reads a bare number in ORDER BY and GROUP BY as the position of a column. */
export function notPosition(node: Expression): Expression {
  return node.kind === 'number' ? { kind: 'unary', operator: '+', operand: node } : node;
}

export function orderItems(user: string, keys: unknown): OrderItem[] {
  return itemsOf(keys).map((key) => (key instanceof Ordering ? key.item : { expression: keyNode(user, key) }));
}
