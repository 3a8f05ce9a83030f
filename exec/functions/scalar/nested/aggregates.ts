// Any aggregate applies to a list: each list of a batch is a group, and its elements are the group's rows.
import { OgiveError } from '../../../../grammar/errors.js';
import { didYouMean } from '../../../../grammar/suggest.js';
import { resolveAggregate } from '../../../../planner/binder/overloads.js';
import type { CallShape } from '../../../../planner/signature.js';
import { VARCHAR } from '../../../../planner/types.js';
import { castKernel } from '../../../casts/cast.js';
import { nullWhere, ownElements } from '../../../casts/map-rows.js';
import type { ListColumn } from '../../../columns/column.js';
import { take } from '../../../columns/take.js';
import { valueAt } from '../../../columns/values.js';
import { complete } from '../../../runtime/work.js';
import { createAccumulator } from '../../accumulator.js';
import { aggregateFunctions } from '../../aggregate/index.js';
import {
  type AggregateFunction,
  type AggregateOverload,
  type BatchKernel,
  type FunctionContext,
  type ScalarOverload,
  type SqlFunction,
  scalar,
  type TypedCall,
} from '../../definition.js';
import { statisticsFunctions } from '../../statistics/index.js';
import { asListType, elementType, ownerRows } from './positions.js';

function findAggregate(name: string): AggregateFunction {
  const all = [...aggregateFunctions, ...statisticsFunctions].filter((info) => info.kind === 'aggregate');
  const wanted = name.toLowerCase();
  const found = all.find((info) => info.name === wanted || info.aliases?.includes(wanted));
  if (found) return found;
  const names = all.map((info) => info.name);
  throw new OgiveError('bind', `There is no aggregate named "${name}".${didYouMean(name, names)}`);
}

/** The aggregate's arguments are the elements, and then those of the call from position `othersFrom` on. */
function resolve(name: string, outer: CallShape, othersFrom: number): { overload: AggregateOverload; call: TypedCall } {
  const info = findAggregate(name);
  const constants = [undefined, ...outer.constants.slice(othersFrom)];
  const given = [elementType(outer), ...outer.types.slice(othersFrom)];
  const { overload, types, options, returns } = resolveAggregate(info, given, constants);
  const names = types.map(() => undefined);
  return { overload: info.overloads[overload], call: { name: info.name, types, constants, names, options, returns } };
}

function aggregateKernel(name: string, outer: CallShape, othersFrom: number, context: FunctionContext): BatchKernel {
  const { overload, call } = resolve(name, outer, othersFrom);
  return (args, length) => {
    const list = ownElements(args[0] as ListColumn);
    const groups = ownerRows(list);
    const inputs = [list.elements, ...args.slice(othersFrom)].map((column, at) =>
      castKernel(column.type, call.types[at], false, context)(column),
    );
    const constants = call.constants.map((constant, at) =>
      constant === undefined || length === 0 ? constant : valueAt(inputs[at], 0),
    );
    const heldBefore = context.memory.held;
    const accumulator = createAccumulator(overload, { ...call, constants }, context);
    accumulator.grow(length);
    const rows = inputs.map((column, at) => (at === 0 ? column : take(column, groups)));
    if (groups.length > 0) accumulator.update(groups, rows);
    const results = complete(accumulator.finish(length));
    context.memory.release(context.memory.held - heldBefore);
    return nullWhere(results, [list]);
  };
}

/** Without a `name`, the second argument is the aggregate's name. */
function applying(name?: string): ScalarOverload {
  const othersFrom = name ? 1 : 2;
  const nameIn = ({ constants }: CallShape): string => name ?? String(constants[1] as string | null);
  return {
    ...(name ? { args: ['list'] } : { args: ['list', VARCHAR], rest: 'any', constant: [1, 2, 3] }),
    coerce: ({ types }) => [asListType(types[0])],
    returns: (call) => resolve(nameIn(call), call, othersFrom).call.returns,
    takesNulls: true,
    prepareBatch: (call, context) => aggregateKernel(nameIn(call), call, othersFrom, context),
  };
}

/** An aggregate, what it finds, a list, and its result for that list. */
const SHORTHANDS = [
  ['sum', 'The sum of the elements', '[1, 2, NULL]', '3'],
  ['product', 'The product of the elements', '[2, 3, 4]', '24.0'],
  ['avg', 'The mean of the elements', '[1, 2, NULL]', '1.5'],
  ['min', 'The smallest element', '[3, 1, 2]', '1'],
  ['max', 'The largest element', '[3, 1, 2]', '3'],
  ['count', 'The number of elements', '[3, NULL, 2]', '2'],
  ['median', 'The median of the elements', '[1, 2, 4, 9]', '3.0'],
  ['mode', 'The commonest element', '[1, 2, 2]', '2'],
  ['mad', 'The median absolute deviation of the elements', '[1, 2, 4]', '1.0'],
  ['stddev_samp', 'The sample standard deviation of the elements', '[1, 3, 5]', '2.0'],
  ['stddev_pop', 'The population standard deviation of the elements', '[1, 3]', '1.0'],
  ['var_samp', 'The sample variance of the elements', '[1, 3, 5]', '4.0'],
  ['var_pop', 'The population variance of the elements', '[1, 3]', '1.0'],
  ['bool_and', 'Whether every element is true', '[true, false]', 'false'],
  ['bool_or', 'Whether any element is true', '[true, false]', 'true'],
  ['string_agg', 'The elements joined by commas', "['a', NULL, 'b']", 'a,b'],
  ['any_value', 'The first element', '[NULL, 2, 3]', '2'],
] as const;

export const listAggregateFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'list_aggregate',
    aliases: ['list_aggr', 'array_aggregate', 'array_aggr', 'aggregate'],
    parameters: ['list', 'name', 'argument'],
    description: 'Applies a built-in aggregate to the elements of a list, with any further constant arguments.',
    example: { sql: "list_aggregate([1, 2, 3], 'quantile', 0.25)", result: '1.5' },
    overloads: [applying()],
  }),
  ...SHORTHANDS.map(([name, finds, list, result]) =>
    scalar({
      name: `list_${name}`,
      parameters: ['list'],
      description: `${finds}, leaving out NULLs.`,
      example: { sql: `list_${name}(${list})`, result },
      overloads: [applying(name)],
    }),
  ),
];
