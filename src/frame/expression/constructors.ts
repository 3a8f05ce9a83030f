// Where expressions begin: `col`, `lit`, `expr`, `when` and `fn`.
import { column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { parseExpression } from '../../../grammar/parse.js';
import type { CaseBranch, Expression } from '../../../grammar/tree.js';
import { fillTemplate, isTemplate } from '../../session/template.js';
import { badArgument, columnName } from '../checks.js';
import { camelCase, functionNames } from './catalog.js';
import { callFunction, Expr } from './expression.js';
import type { Functions } from './functions.generated.js';
import { columnNode, type Input, type Operand, valueNode } from './operand.js';
import type { ValueOf } from './value-types.js';

/** A column whose type is that of the frame in which it is used. */
export type ColumnExpr<Name extends string> = Expr & { readonly columnName: Name };

/** The column with this name. The name is taken whole: `col('a.b')` is not a field of `a`. */
export function col<Name extends string>(name: Name): ColumnExpr<Name> {
  return new Expr(column(columnName('col', name))) as ColumnExpr<Name>;
}

/** A value, for the places where a string would name a column. */
export function lit<Given extends Input>(value: Given): Expr<ValueOf<Given>> {
  return new Expr(valueNode(value));
}

/** An expression in SQL. In a template, `${…}` holds a value, an expression or a frame, and never becomes text. */
export function expr<T = unknown>(text: TemplateStringsArray | string, ...values: unknown[]): Expr<T> {
  if (isTemplate(text)) return new Expr(fillTemplate(text, values, parseExpression));
  if (typeof text !== 'string') throw badArgument('expr', 'SQL, as text or a template', text);
  if (values.length > 0) throw new OgiveError('bind', 'expr takes values only as a template: expr`x > ${limit}`.');
  return new Expr(parseExpression(text));
}

/** Every SQL function, in camelCase, with its named options as a last object. */
export const fn = Object.fromEntries(
  functionNames().map((name) => [camelCase(name), (...args: unknown[]): Expr => callFunction(name, args)]),
) as unknown as Functions;

/** A condition that is waiting for its `then`. */
export class When<T> {
  readonly #earlier: readonly CaseBranch[];
  readonly #condition: Expression;

  /** @internal */
  constructor(earlier: readonly CaseBranch[], condition: unknown) {
    this.#earlier = earlier;
    this.#condition = columnNode(condition);
  }

  /** The value where the condition holds. A string is text. */
  // oxlint-disable-next-line unicorn/no-thenable -- SQL's word. Awaiting it fails with a clear error.
  then<Given extends Input>(value: Given): Case<T | ValueOf<Given>> {
    return new Case([...this.#earlier, { when: this.#condition, result: valueNode(value) }]);
  }
}

/** SQL's CASE. It is NULL where no condition holds, unless `otherwise` follows. */
export class Case<T> extends Expr<T | null> {
  readonly #branches: readonly CaseBranch[];

  /** @internal */
  constructor(branches: readonly CaseBranch[]) {
    super({ kind: 'case', branches });
    this.#branches = branches;
  }

  when(condition: Operand | string): When<T> {
    return new When(this.#branches, condition);
  }

  otherwise<Given extends Input>(value: Given): Expr<T | ValueOf<Given>> {
    return new Expr({ kind: 'case', branches: this.#branches, otherwise: valueNode(value) });
  }
}

/** Begins `when(…).then(…).when(…).then(…).otherwise(…)`. */
export function when(condition: Operand | string): When<never> {
  return new When([], condition);
}
