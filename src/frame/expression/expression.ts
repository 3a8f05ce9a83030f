import { literal, not, selectAll } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { parseType } from '../../../grammar/parse.js';
import { printExpression } from '../../../grammar/print.js';
import type { BinaryOperator, Call, Expression } from '../../../grammar/tree.js';
import { checkOptions } from '../../session/options.js';
import { badArgument, columnName, oneOf } from '../checks.js';
import { frameReference } from '../inner-frames.js';
import { binary, isNull, logical } from '../nodes.js';
import { FrameResults } from '../results.js';
import { callNode } from './calls.js';
import { camelCase, functionNames } from './catalog.js';
import type { FunctionMethods } from './methods.generated.js';
import {
  columnNode,
  type Input,
  notPosition,
  Operand,
  Ordering,
  orderItems,
  type SortInput,
  valueNode,
} from './operand.js';
import type { FieldName, FieldOf, NullOf, Sum, ValueOf, ValueOfType } from './value-types.js';
import {
  changeAggregates,
  hasAggregate,
  inWindow,
  type RollingOptions,
  rollingWindow,
  type WindowOptions,
  windowOf,
} from './windows.js';

/** An expression whose column's name the compiler knows. */
export type NamedExpr<T, Name extends string> = Expr<T> & { readonly outputName: Name };

type Test<T, Other = never> = Expr<boolean | NullOf<T | ValueOf<Other>>>;
type Product<T, Other> = Expr<number | NullOf<T | ValueOf<Other>>>;
type NullsOption = Readonly<{ nulls?: 'first' | 'last' }>;

/* oxlint-disable typescript/no-unsafe-declaration-merging, no-unused-vars -- The end of this file defines the methods. */
export interface Expr<out T = unknown> extends FunctionMethods {}

// A method whose type depends on the kind of operand takes it from `this`, so that any Expr<T> is an Expr<unknown>.
/** A computation on columns. `T` is the type of its values. Every SQL function is a method of its first argument. */
export class Expr<out T = unknown> extends Operand<T> {
  add<Own, Other extends Input>(this: Operand<Own>, other: Other): Expr<Sum<Own, ValueOf<Other>>> {
    return operate(this, '+', other);
  }

  sub<Own, Other extends Input>(this: Operand<Own>, other: Other): Expr<Sum<Own, ValueOf<Other>>> {
    return operate(this, '-', other);
  }

  mul<Other extends Input>(other: Other): Product<T, Other> {
    return operate(this, '*', other);
  }

  /** True division: 7 over 2 is 3.5. */
  div<Other extends Input>(other: Other): Product<T, Other> {
    return operate(this, '/', other);
  }

  /** The remainder, with the sign of this operand. */
  mod(other: Input): Expr<number | null> {
    return operate(this, '%', other);
  }

  pow<Other extends Input>(other: Other): Product<T, Other> {
    return operate(this, '^', other);
  }

  neg(): Expr<T> {
    return new Expr({ kind: 'unary', operator: '-', operand: valueNode(this) });
  }

  /** As in SQL, nothing equals NULL: see `isNull`. */
  eq<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '=', other);
  }

  ne<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '<>', other);
  }

  lt<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '<', other);
  }

  lte<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '<=', other);
  }

  gt<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '>', other);
  }

  gte<Other extends Input>(other: Other): Test<T, Other> {
    return operate(this, '>=', other);
  }

  /** Both ends are included. */
  between<Low extends Input, High extends Input>(low: Low, high: High): Test<T, Low | High> {
    const operand = valueNode(this);
    return new Expr({ kind: 'between', operand, low: valueNode(low), high: valueNode(high), negated: false });
  }

  /** Whether the value is among some values, in a frame of one column, or in a list. */
  isIn(set: Iterable<Input> | FrameResults<unknown> | Operand): Expr<boolean | null> {
    const test = { operand: valueNode(this), negated: false };
    if (set instanceof FrameResults) {
      return new Expr({ kind: 'inQuery', ...test, query: selectAll(frameReference(set)) });
    }
    if (set instanceof Operand) return new Expr({ kind: 'inList', ...test, list: valueNode(set) });
    if (typeof set !== 'object' || !set?.[Symbol.iterator]) {
      throw badArgument('isIn', 'an array, a Set or a frame', set);
    }
    const items = Array.from(set, valueNode);
    return new Expr(items.length > 0 ? { kind: 'in', ...test, items } : literal(false));
  }

  isNull(): Expr<boolean> {
    return new Expr(isNull(valueNode(this)));
  }

  isNotNull(): Expr<boolean> {
    return new Expr(isNull(valueNode(this), true));
  }

  /** Matches a pattern in which `%` is any text and `_` is any character. */
  like<Pattern extends Input>(pattern: Pattern): Test<T, Pattern> {
    return match(this, 'like', pattern);
  }

  /** As `like`, ignoring case. */
  ilike<Pattern extends Input>(pattern: Pattern): Test<T, Pattern> {
    return match(this, 'ilike', pattern);
  }

  and<Other extends Input>(...others: Other[]): Test<T, Other> {
    return new Expr(logical('and', [this, ...others].map(valueNode)));
  }

  or<Other extends Input>(...others: Other[]): Test<T, Other> {
    return new Expr(logical('or', [this, ...others].map(valueNode)));
  }

  not(): Test<T> {
    return new Expr(not(valueNode(this)));
  }

  /** Converts to a SQL type, such as `'DOUBLE'` or `'DECIMAL(10, 2)'`. A value that does not convert is an error. */
  cast<Type extends string>(type: Type): Expr<ValueOfType<Uppercase<Type>> | NullOf<T>> {
    return new Expr(castNode(this, type, false));
  }

  /** As `cast`, with NULL for a value that does not convert. */
  tryCast<Type extends string>(type: Type): Expr<ValueOfType<Uppercase<Type>> | null> {
    return new Expr(castNode(this, type, true));
  }

  /** Compares and sorts text by a language's rules: a BCP 47 tag, `'nocase'` or `'noaccent'`. */
  collate(collation: string): Expr<T> {
    return new Expr({ kind: 'collate', operand: valueNode(this), collation: String(collation) });
  }

  /** Names the column. After a selector, `{}` stands for the name of each column: `as('{}_mean')`. */
  as<Name extends string>(name: Name): NamedExpr<T, Name extends `${string}{}${string}` ? string : Name> {
    return new Expr(valueNode(this), { alias: columnName('as', name) }) as never;
  }

  /** NULLs come last unless `nulls` says otherwise. */
  asc(options: NullsOption = {}): Ordering {
    return ordering(this, 'asc', options);
  }

  /** NULLs come last unless `nulls` says otherwise. */
  desc(options: NullsOption = {}): Ordering {
    return ordering(this, 'desc', options);
  }

  /** A field of a struct, such as a fitted model. */
  field<Own, Name extends FieldName<Own>>(this: Operand<Own>, name: Name): NamedExpr<FieldOf<Own, Name>, Name> {
    const alias = columnName('field', name);
    return new Expr({ kind: 'field', operand: valueNode(this), name }, { alias }) as never;
  }

  /** Computes the expression's aggregates and window functions for each row, over the rows around it. */
  over(options: WindowOptions = {}): Expr<T> {
    const over = windowOf(options);
    const { alias, window } = this.attached;
    if (window) return new Expr(this.node, { window: { ...window, over: { ...over, ...window.over } } });
    return new Expr(inWindow('over', this.node, { over }), { alias });
  }

  /** A moving window of `size` rows, for the aggregate before or after it: `rolling(7).avg()`. */
  rolling(size: number, options: RollingOptions = {}): Expr<T | null> {
    const window = rollingWindow(size, options);
    const node = valueNode(this);
    if (!hasAggregate(node)) return new Expr(node, { window });
    return new Expr(inWindow('rolling', node, window), this.attached);
  }

  /** The aggregate sees only the rows for which the condition holds, as with SQL's FILTER. */
  where(condition: Operand | string): Expr<T> {
    const added = columnNode(condition);
    return modify(this, 'where', ({ filter }) => ({ filter: filter ? logical('and', [filter, added]) : added }));
  }

  /** The aggregate sees each value once: `col('city').count().distinct()`. */
  distinct(): Expr<T> {
    return modify(this, 'distinct', () => ({ distinct: true }));
  }

  /** The aggregate sees its rows in this order. */
  orderBy(...keys: SortInput[]): Expr<T> {
    return modify(this, 'orderBy', () => ({ orderBy: orderItems('orderBy', keys) }));
  }

  /** The window function skips NULLs. */
  ignoreNulls(): Expr<T> {
    return modify(this, 'ignoreNulls', () => ({ ignoreNulls: true }));
  }

  /** The expression as SQL. */
  override toString(): string {
    return printExpression(this.node);
  }

  /** @internal JavaScript's operators would otherwise work on the SQL text, and give a wrong answer in silence. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.toString();
    throw new OgiveError(
      'type',
      'Expressions have methods for operators: write a.add(1) for a + 1, a.gt(1) for a > 1.',
    );
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Expr(${this.toString()})`;
  }
}

function operate<Result>(left: Operand, operator: BinaryOperator, right: unknown): Expr<Result> {
  return new Expr(binary(valueNode(left), operator, valueNode(right)));
}

function match<Result>(text: Operand, operator: 'like' | 'ilike', pattern: unknown): Expr<Result> {
  return new Expr({ kind: 'match', operator, operand: valueNode(text), pattern: valueNode(pattern), negated: false });
}

function castNode(operand: Operand, type: unknown, orNull: boolean): Expression {
  if (typeof type !== 'string') throw badArgument('cast', 'the name of a SQL type', type);
  return { kind: 'cast', operand: valueNode(operand), type: parseType(type), orNull };
}

function ordering(key: Operand, direction: 'asc' | 'desc', options: NullsOption): Ordering {
  checkOptions(options, ['nulls'], direction);
  const nulls = options.nulls && oneOf('nulls', options.nulls, ['first', 'last']);
  return new Ordering({ expression: notPosition(valueNode(key)), descending: direction === 'desc', nulls });
}

function modify<T>(target: Operand<T>, user: string, fields: (call: Call) => Partial<Call>): Expr<T> {
  const changed = changeAggregates(user, valueNode(target), (call) => ({ ...call, ...fields(call) }));
  return new Expr(changed, target.attached);
}

/** Calls a built-in function. If its first argument is waiting with a rolling window, the call gets that. */
export function callFunction(name: string, args: readonly unknown[]): Expr {
  const wrap = (node: Expression): Expr => new Expr(node);
  const [first, ...rest] = args;
  if (!(first instanceof Operand && first.attached.window)) return wrap(callNode(name, args, wrap));
  return wrap(inWindow('rolling', callNode(name, [wrap(first.node), ...rest], wrap), first.attached.window));
}

for (const name of functionNames()) {
  const method = camelCase(name);
  if (method in Expr.prototype) continue;
  Object.defineProperty(Expr.prototype, method, {
    configurable: true,
    writable: true,
    value(this: Expr, ...args: unknown[]): Expr {
      return callFunction(name, [this, ...args]);
    },
  });
}
