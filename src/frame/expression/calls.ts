// A call of a SQL function from JavaScript. Its signatures say which strings name columns, and which are text.
import { column, literal } from '../../../grammar/build.js';
import type { Call, Expression, NamedExpression } from '../../../grammar/tree.js';
import { isPlainObject } from '../../../grammar/value.js';
import type { FunctionInfo, Parameter, Signature } from '../../../planner/signature.js';
import { isNumeric } from '../../../planner/types.js';
import { findFunction } from './catalog.js';
import type { Expr } from './expression.js';
import { columnNode, type Input, type Operand, valueNode } from './operand.js';

/** Numbers, expressions and the names of columns. */
export type NumberList = readonly (number | string | Operand | null)[];

/** The inputs of a model: a list of them, a list column, or one column. */
export type Features = NumberList | string | Operand;

/** Builds a lambda's body from expressions for its parameters: `(x) => x.add(1)`. */
export type Lambda = (...parameters: Expr[]) => Input;

/** Makes the expression that a lambda's callback is given. */
type Wrap = (node: Expression) => Operand;

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function parameterAt({ args, rest }: Signature, position: number): Parameter | undefined {
  return args[position] ?? rest;
}

/** Text can never be meant in a list of numbers, so there a string names a column. */
export function takesNumberList(parameter: Parameter | undefined): boolean {
  if (typeof parameter !== 'object') return parameter === 'features';
  return parameter.kind === 'list' && isNumeric(parameter.element);
}

/** Whether a plain string at this position is the name of a column. */
export function namesColumn({ kind, overloads }: FunctionInfo, position: number): boolean {
  if (overloads.some((signature) => signature.constant?.includes(position))) return false;
  if (position === 0 || kind === 'aggregate') return true;
  return overloads.some((signature) => parameterAt(signature, position) === 'features');
}

let lambdaDepth = 0;

function lambdaNode(callback: (...parameters: Operand[]) => unknown, wrap: Wrap): Expression {
  const depth = ++lambdaDepth;
  try {
    const parameters = Array.from({ length: Math.max(1, callback.length) }, (_, index) => `_${depth}_${index + 1}`);
    return { kind: 'lambda', parameters, body: valueNode(callback(...parameters.map((name) => wrap(column(name))))) };
  } finally {
    lambdaDepth--;
  }
}

export function takesRegex({ name }: FunctionInfo, position: number): boolean {
  return position === 1 && name.startsWith('regexp_');
}

/** The flag g is left to `callNode`, and u changes nothing: patterns always match code points. */
function patternOf({ source, flags }: RegExp): string {
  const inline = flags.replace(/[^ims]/g, '');
  return inline === '' ? source : `(?${inline})${source}`;
}

function argumentNode(info: FunctionInfo, position: number, given: unknown, wrap: Wrap): Expression {
  if (given instanceof RegExp && takesRegex(info, position)) return literal(patternOf(given));
  if (typeof given === 'function') return lambdaNode(given as () => unknown, wrap);
  if (Array.isArray(given) && info.overloads.some((signature) => takesNumberList(parameterAt(signature, position)))) {
    return { kind: 'list', items: given.map(columnNode) };
  }
  return namesColumn(info, position) ? columnNode(given) : valueNode(given);
}

function namedArguments({ overloads }: FunctionInfo, given: Record<string, unknown>): NamedExpression[] {
  const keepsNames = overloads.some((signature) => signature.restNamed);
  return Object.entries(given)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const name = keepsNames ? key : snakeCase(key);
      const isData = overloads.some((signature) => signature.options?.[name]?.perRow);
      return { name, value: isData ? columnNode(value) : valueNode(value) };
    });
}

/** SQL names the part before the date, but a method's subject comes first: `col('day').dateTrunc('month')`. */
function withPartFirst(name: string, args: readonly Expression[]): readonly Expression[] {
  const [subject, part] = args;
  if (!/^date_?(trunc|part)$/.test(name) || args.length !== 2 || subject.kind === 'literal') return args;
  return part.kind === 'literal' && typeof part.value === 'string' && /^[a-z_]+$/i.test(part.value)
    ? [part, subject]
    : args;
}

export function callNode(name: string, given: readonly unknown[], wrap: Wrap): Call {
  const info = findFunction(name);
  const positional = given.slice(0, given.findLastIndex((argument) => argument !== undefined) + 1);
  const last = positional.at(-1);
  const hasOptions = isPlainObject(last) && info.overloads.some(({ options, restNamed }) => options ?? restNamed);
  if (hasOptions) positional.pop();
  if (name === 'count' && positional[0] === '*') positional.shift();
  if (name === 'regexp_replace' && positional[1] instanceof RegExp && positional[1].global) positional[3] ??= 'g';
  const args = positional.map((argument, position) => argumentNode(info, position, argument, wrap));
  return {
    kind: 'call',
    name,
    args: withPartFirst(name, args),
    ...(hasOptions && { named: namedArguments(info, last) }),
  };
}
