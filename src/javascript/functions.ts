// JavaScript functions as SQL functions.
import { castKernel } from '../../exec/casts/cast.js';
import { allValid, type Column } from '../../exec/columns/column.js';
import { rowsWhere, take } from '../../exec/columns/take.js';
import { valueAt } from '../../exec/columns/values.js';
import { aggregate, type FunctionContext, type SqlFunction, scalar } from '../../exec/functions/definition.js';
import { messageOf, OgiveError } from '../../grammar/errors.js';
import { parseType } from '../../grammar/parse.js';
import { resolveType } from '../../planner/binder/type-names.js';
import { type SqlType, typeName } from '../../planner/types.js';
import { checkOptions, checkValueChoices } from '../session/options.js';
import { ColumnBuilder, columnOfValues } from './column-builder.js';
import { javascriptValues, type ValueOptions } from './output.js';

/** `bigint`, `decimal` and `temporal` say how the arguments arrive, as they do for results. */
export interface FunctionOptions extends ValueOptions {
  /** The SQL types of the arguments, such as `['DOUBLE', 'VARCHAR']`. */
  readonly args: readonly string[];
  readonly returns: string;
  /** The function also sees rows that have a NULL argument. Otherwise they give NULL, or an aggregate skips them. */
  readonly takesNulls?: boolean;
  /** Two calls with the same arguments may differ, so it is called for every row. The default if it has none. */
  readonly volatile?: boolean;
  /** For `ogive_functions()`. */
  readonly description?: string;
}

export type UserFunction = (...args: never[]) => unknown;

/** An aggregate as a fold. `step` gives the next state, or changes the state in place and gives nothing. */
export interface Reducer<State> {
  init(): State;
  step(state: State, ...args: never[]): State | void;
  finish?(state: State): unknown;
}

type Callable = (...args: unknown[]) => unknown;
type CreatedTypes = ReadonlyMap<string, SqlType>;

const OPTION_NAMES = ['args', 'returns', 'takesNulls', 'volatile', 'description', 'bigint', 'decimal', 'temporal'];

export function scalarOfFunction(
  name: string,
  options: FunctionOptions,
  body: UserFunction,
  types: CreatedTypes,
): SqlFunction {
  const { signature, ...common } = describe(name, options, types);
  if (typeof body !== 'function') throw new OgiveError('type', `The function "${name}" needs a body.`);

  function compute(args: readonly Column[], length: number, context: FunctionContext): Column {
    const validity = signature.takesNulls ? null : allValid(args);
    const rows = validity && rowsWhere(validity);
    const columns = args.map((column) => javascriptValues(rows ? take(column, rows) : column, options));
    const builder = new ColumnBuilder(`The result of ${name}`, length);
    const values = new Array<unknown>(columns.length);
    for (let index = 0; index < (rows?.length ?? length); index++) {
      for (let position = 0; position < values.length; position++) values[position] = columns[position][index];
      builder.set(rows ? rows[index] : index, invoke(name, body as Callable, values));
    }
    return asDeclared(name, builder.finish(length), signature.returns, context);
  }

  return scalar({
    ...common,
    volatile: options.volatile ?? options.args.length === 0,
    overloads: [{ ...signature, prepareBatch: (_, context) => (args, length) => compute(args, length, context) }],
  });
}

/** A function gets an array of a group's values for each argument. Either form sees the rows in input order. */
export function aggregateOfFunction<State>(
  name: string,
  options: FunctionOptions,
  body: UserFunction | Reducer<State>,
  types: CreatedTypes,
): SqlFunction {
  const { signature, ...common } = describe(name, options, types);
  if (signature.args.length === 0) throw new OgiveError('type', `The aggregate "${name}" needs an argument.`);
  const whole = typeof body === 'function' ? (body as Callable) : folding(name, body);
  return aggregate({
    ...common,
    orderSensitive: true,
    overloads: [
      {
        ...signature,
        prepareGroup: (_, context) => (args) => {
          const columns = args.map((column) => javascriptValues(column, options));
          const result = columnOfValues(`The result of ${name}`, [invoke(name, whole, columns)]);
          return valueAt(asDeclared(name, result, signature.returns, context), 0);
        },
      },
    ],
  });
}

function folding<State>(name: string, reducer: Reducer<State>): Callable {
  if (typeof reducer?.init !== 'function' || typeof reducer.step !== 'function') {
    throw new OgiveError('type', `The aggregate "${name}" needs a function of arrays, or { init, step, finish }.`);
  }
  return (...args) => {
    const columns = args as never[][];
    let state = reducer.init();
    for (let row = 0; row < columns[0].length; row++) {
      const next = reducer.step(state, ...columns.map((values) => values[row]));
      if (next !== undefined) state = next;
    }
    return reducer.finish ? reducer.finish(state) : state;
  };
}

type Description = Pick<SqlFunction, 'name' | 'parameters' | 'description' | 'example' | 'local'> & {
  signature: { args: SqlType[]; returns: SqlType; takesNulls?: boolean };
};

function describe(name: string, options: FunctionOptions, types: CreatedTypes): Description {
  if (typeof name !== 'string' || name === '') throw new OgiveError('type', 'A function needs a name.');
  checkOptions(options, OPTION_NAMES, `The function "${name}"`);
  checkValueChoices(options);
  const { args, returns, takesNulls, description = 'A JavaScript function.' } = options;
  if (!Array.isArray(args) || ![...args, returns].every((type) => typeof type === 'string')) {
    throw new OgiveError(
      'type',
      `The function "${name}" needs SQL types, as in { args: ['DOUBLE'], returns: 'DOUBLE' }.`,
    );
  }
  const typeOf = (text: string): SqlType => resolveType(parseType(text), types);
  return {
    name: name.toLowerCase(),
    parameters: [],
    description,
    example: { sql: '', result: null },
    local: true,
    signature: { args: args.map(typeOf), returns: typeOf(returns), takesNulls },
  };
}

function invoke(name: string, body: Callable, args: readonly unknown[]): unknown {
  try {
    return body(...args);
  } catch (cause) {
    throw new OgiveError('data', `The function "${name}" failed: ${messageOf(cause)}`, { cause });
  }
}

function asDeclared(name: string, result: Column, type: SqlType, context: FunctionContext): Column {
  try {
    return castKernel(result.type, type, false, context)(result);
  } catch (cause) {
    const message = `The function "${name}" must return ${typeName(type)}: ${messageOf(cause)}`;
    throw new OgiveError('conversion', message, { cause });
  }
}
