// UNNEST makes rows of a list, and columns of a struct.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { didYouMean } from '../../../grammar/suggest.js';
import type { Call } from '../../../grammar/tree.js';
import { constant, newColumn, type Scalar } from '../../expression.js';
import { ONE_ROW } from '../../plan-rewrite.js';
import { BIGINT, BOOLEAN, listOf, NULL, typeName } from '../../types.js';
import { bind, type Context } from '../context.js';
import type { NamedScalar } from '../overloads.js';
import { requireFeature } from './aggregates.js';
import { bindConstant } from './constants.js';
import { applyFunction, computedOnce, fieldsOf } from './functions.js';

/** One value with an empty name, or the fields of a struct. */
export function bindUnnest(node: Call, context: Context): NamedScalar[] {
  const { args, at } = node;
  requireFeature('unnest', context, at);
  if (args.length !== 1) throw new OgiveError('bind', 'unnest takes one list or struct.', { at });
  let value = bind(args[0], { ...context, parameters: undefined });
  if (value.type.kind === 'null') value = constant(null, listOf(NULL));
  if (value.type.kind !== 'list' && value.type.kind !== 'struct') {
    throw new OgiveError('type', `unnest takes a list or a struct, not ${typeName(value.type)}.`, { at });
  }
  let depth = depthOf(node, context);
  for (; depth > 0 && value.type.kind === 'list'; depth--) value = elementsOf(value, context);
  return spread({ name: '', value: computedOnce(value, context) }, depth, context);
}

export function elementsOf(list: Scalar, { stage }: Context): Scalar {
  const column = newColumn('unnest', list.type.kind === 'list' ? list.type.element : NULL);
  return stage.defer(column, { kind: 'unnest', input: ONE_ROW, lists: [{ column, value: list }] });
}

function spread(item: NamedScalar, depth: number, context: Context): NamedScalar[] {
  const { value } = item;
  if (depth === 0 || value.type.kind !== 'struct') return [item];
  return fieldsOf(value, value.type, context.binder).flatMap((field) => spread(field, depth - 1, context));
}

function depthOf({ named = [], at }: Call, context: Context): number {
  let recursive = false;
  let limit: number | undefined;
  for (const { name, value } of named) {
    const option = name.toLowerCase();
    if (option === 'recursive') recursive = bindConstant(value, context, name, BOOLEAN).value === true;
    else if (option === 'max_depth') limit = Number(bindConstant(value, context, name, BIGINT).value);
    else throw unknownOption(name, at);
  }
  if (limit !== undefined && limit < 1) throw new OgiveError('bind', 'max_depth must be at least 1.', { at });
  return limit ?? (recursive ? Infinity : 1);
}

function unknownOption(name: string, at?: Span): OgiveError {
  const hint = didYouMean(name, ['recursive', 'max_depth']);
  return new OgiveError('bind', `unnest has no option named "${name}".${hint}`, { at });
}

export function bindSubscripts({ args, at }: Call, context: Context): Scalar {
  const { binder } = context;
  requireFeature('unnest', context, at);
  if (bindConstant(args[1], context, 'The dimension', BIGINT).value !== 1) {
    throw new OgiveError('bind', 'generate_subscripts counts along dimension 1 only.', { at });
  }
  const length = applyFunction('len', [bind(args[0], context)], binder, at);
  return elementsOf(applyFunction('generate_series', [constant(1, BIGINT), length], binder, at), context);
}
