// What verbs take: names, expressions, objects of named expressions, arrays of these, and callbacks that give them.
import { column } from '../../grammar/build.js';
import { OgiveError } from '../../grammar/errors.js';
import { outputName } from '../../grammar/names.js';
import type { Expression, SelectItem } from '../../grammar/tree.js';
import { isPlainObject } from '../../grammar/value.js';
import { badArgument } from './checks.js';
import { Expr } from './expression/expression.js';
import { columnNode, Operand } from './expression/operand.js';
import { expandSelectors } from './expression/selectors.js';
import type { Stage } from './stage.js';

/** What a callback is given: an object with an expression for any name. */
export function columnsOf(...table: string[]): Readonly<Record<string, Expr>> {
  const get = (_: object, name: string | symbol): Expr | undefined =>
    typeof name === 'string' ? new Expr(column(...table, name)) : undefined;
  return new Proxy({}, { get });
}

const COLUMNS = columnsOf();

function called(given: unknown): unknown {
  return typeof given === 'function' ? (given as (columns: object) => unknown)(COLUMNS) : given;
}

export function flatArguments(args: readonly unknown[]): unknown[] {
  return args.flatMap((given) => {
    const value = called(given);
    return Array.isArray(value) ? flatArguments(value) : [value];
  });
}

export function selectItems(user: string, args: readonly unknown[]): SelectItem[] {
  return flatArguments(args).flatMap((given): SelectItem[] => {
    if (typeof given === 'string') return [{ expression: column(given) }];
    if (given instanceof Operand) return [{ expression: columnNode(given), alias: given.attached.alias }];
    if (!isPlainObject(given)) throw badArgument(user, 'names, expressions or an object of them', given);
    return Object.entries(given).map(([alias, value]) => ({ expression: namedValue(alias, value), alias }));
  });
}

/** A callback there is the habit of libraries that run it for each row, where `d.a + 1` would silently give text. */
function namedValue(name: string, value: unknown): Expression {
  const result = called(value);
  if (result instanceof Operand || (typeof value !== 'function' && result !== undefined)) return columnNode(result);
  throw badArgument(`The column "${name}"`, "an expression, such as col('a').add(1)", result);
}

/** For verbs that take whole columns: the names that strings, `col` and selectors stand for. */
export function namesFrom(user: string, args: readonly unknown[]): (input: Stage) => Promise<string[]> {
  const items = selectItems(user, args);
  if (items.some(({ expression, alias }) => expression.kind !== 'column' || alias !== undefined)) {
    throw new OgiveError('type', `${user} takes names of columns or selectors, not computed expressions.`);
  }
  return async (input) => (await expandSelectors(items, input)).map((item) => outputName(item)!);
}
