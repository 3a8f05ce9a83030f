// Everything that is written as a call.
import { call, cast, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Call, Expression } from '../../../grammar/tree.js';
import { constant, newColumn, type Scalar } from '../../expression.js';
import type { FunctionInfo } from '../../signature.js';
import { NULL, type SqlType, typeName, VARCHAR } from '../../types.js';
import { bind, bindAll, type Context } from '../context.js';
import { placed } from '../overloads.js';
import { bindAggregate, bindGrouping, withoutWithinGroup } from './aggregates.js';
import { collatedArguments, collatedLike } from './collation.js';
import { bindCondition, caseOf, coalesceOf, nullIf } from './conditionals.js';
import { findFunction, listOfScalars, scalarCall } from './functions.js';
import { bindSubscripts, bindUnnest } from './unnest.js';
import { bindWindow } from './windows.js';

interface Form {
  /** How many arguments it takes. Without this, one or more. */
  readonly count?: number;
  readonly bind: (node: Call, context: Context) => Scalar;
}

const bindCoalesce: Form['bind'] = ({ args, at }, context) => coalesceOf(bindAll(args, context), context.binder, at);

const bindTypeOf: Form['bind'] = ({ args }, context) => {
  context.binder.environment.catalog.noteTypeShown?.();
  return constant(typeName(bind(args[0], context).type), VARCHAR);
};

const FORMS = new Map<string, Form>([
  ['coalesce', { bind: bindCoalesce }],
  ['ifnull', { count: 2, bind: bindCoalesce }],
  ['if', { count: 3, bind: bindIf }],
  [
    'nullif',
    { count: 2, bind: ({ args: [a, b], at }, context) => nullIf(bind(a, context), bind(b, context), context, at) },
  ],
  ['typeof', { count: 1, bind: bindTypeOf }],
  ['date', { count: 1, bind: ({ args, at }, context) => bind(cast(args[0], namedType('DATE'), at), context) }],
  ['regexp_split_to_table', { count: 2, bind: bindSplitToRows }],
  ['grouping', { bind: bindGrouping }],
  ['grouping_id', { bind: bindGrouping }],
  ['unnest', { count: 1, bind: bindUnnestedValue }],
  ['generate_subscripts', { count: 2, bind: bindSubscripts }],
]);

export function bindCall(written: Call, context: Context): Scalar {
  const node = withoutWithinGroup(written);
  const { name, over, at } = node;
  const form = FORMS.get(name);
  if (form) return bindForm(form, node, context);
  const info = findFunction(name, context.binder, at);
  if (info.kind === 'scalar') return bindScalarCall(info, node, context);
  if (over) return bindWindow(info, node, over, context);
  if (info.kind === 'aggregate') return bindAggregate(info, node, context);
  throw new OgiveError('bind', `${name} is a window function, and needs OVER (…).`, { at });
}

function bindForm(form: Form, node: Call, context: Context): Scalar {
  const { name, args, at } = node;
  refuseAggregateClauses(node);
  if ((form.count ? args.length !== form.count : args.length === 0) || (node.named?.length && name !== 'unnest')) {
    const count = form.count === 1 ? 'one argument' : `${form.count ?? 'one or more'} arguments`;
    throw new OgiveError('bind', `${name} takes ${count}.`, { at });
  }
  return form.bind(node, context);
}

function refuseAggregateClauses({ name, over, distinct, filter, orderBy, ignoreNulls, at }: Call): void {
  if (!over && !distinct && !filter && !orderBy && !ignoreNulls) return;
  const message = `${name} is not an aggregate or a window function: it takes no OVER, DISTINCT, FILTER or ORDER BY.`;
  throw new OgiveError('bind', message, { at });
}

function bindIf({ args: [condition, ...results], at }: Call, context: Context): Scalar {
  return caseOf([bindCondition(condition, context)], bindAll(results, context), context.binder, at);
}

function bindSplitToRows({ args, at }: Call, context: Context): Scalar {
  return bindUnnestedValue(call('unnest', [call('regexp_split_to_array', args, at)], at), context);
}

function bindUnnestedValue(node: Call, context: Context): Scalar {
  const [{ name, value }] = bindUnnest(node, context);
  if (name === '') return value;
  throw new OgiveError('bind', 'UNNEST of a struct gives columns, so it must be a whole select item.', { at: node.at });
}

function bindScalarCall(info: FunctionInfo, node: Call, context: Context): Scalar {
  const { binder } = context;
  refuseAggregateClauses(node);
  const values = node.args.map((argument) => (argument.kind === 'lambda' ? undefined : bind(argument, context)));
  const types = values.map((value) => value?.type ?? NULL);
  const args = node.args.map((argument, position) =>
    argument.kind === 'lambda' ? bindLambda(argument, info, position, types, context) : values[position]!,
  );
  const named = (node.named ?? []).map(({ name, value }) => ({ name, value: bind(value, context) }));
  if (info.name === 'list_value' && named.length === 0) return listOfScalars(args, binder, node.at);
  if (info.name === 'struct_pack' && args.length > 0) {
    // A bare column gives its field its own name.
    const names = node.args.flatMap((argument) => (argument.kind === 'column' ? argument.path.slice(-1) : []));
    if (names.length === args.length) {
      named.unshift(...args.splice(0).map((value, index) => ({ name: names[index], value })));
    }
  }
  if (info.name === 'predict' && args.length === 1) args.push(featuresOf(args[0], node, context));
  const site = { info, args: collatedArguments(node.name, args, binder, node.at), named, at: node.at };
  return collatedLike(scalarCall(site, binder), args);
}

/** The features that a model was fitted to by a window function. */
function featuresOf(model: Scalar, { at }: Call, { stage, binder }: Context): Scalar {
  const window = model.kind === 'column' ? stage.pendingFor(model) : undefined;
  if (window?.kind === 'window') {
    const [{ name, overload, args }] = window.calls;
    const position = findFunction(name, binder).overloads[overload].args.indexOf('features');
    if (position >= 0) return args[position];
  }
  const message = 'predict takes a model and its features. Only in predict(f(…) OVER (…)) can they be left out.';
  throw new OgiveError('bind', message, { at });
}

function bindLambda(
  { parameters: names, body, at }: Extract<Expression, { kind: 'lambda' }>,
  info: FunctionInfo,
  position: number,
  given: readonly SqlType[],
  context: Context,
): Scalar {
  const typesOf = info.overloads.find((signature) => signature.args[position] === 'lambda')?.lambda;
  if (!typesOf) throw new OgiveError('bind', `${info.name} takes no lambda here.`, { at });
  if (given[0].kind !== 'list' && given[0].kind !== 'null') {
    throw new OgiveError('type', `${info.name} takes a list, not ${typeName(given[0])}.`, { at });
  }
  const types = placed(at, () => typesOf(given, names.length));
  if (names.length > types.length) {
    throw new OgiveError('bind', `The lambda of ${info.name} takes at most ${types.length} parameters.`, { at });
  }
  const parameters = names.map((name, index) => newColumn(name, types[index] ?? NULL));
  const bound = bind(body, { ...context, parameters: [...parameters, ...(context.parameters ?? [])] });
  return { kind: 'lambda', type: bound.type, parameters, body: bound };
}
