// Lambdas are computed a column at a time, over the elements of all the lists in a batch.
import { OgiveError } from '../../../../grammar/errors.js';
import { commonType } from '../../../../planner/binder/coercion.js';
import { BIGINT, BOOLEAN, decimalOf, listOf, MAX_PRECISION, type SqlType } from '../../../../planner/types.js';
import { isNullAt, ownElements } from '../../../casts/map-rows.js';
import { type Column, type ListColumn, listColumn, numberColumn } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { rowRange, take, takeInt32, takeOrNull } from '../../../columns/take.js';
import { truthMask } from '../../../expression/logic.js';
import {
  type BatchKernel,
  firstType,
  type LambdaKernel,
  type ScalarOverload,
  type SqlFunction,
  scalar,
} from '../../definition.js';
import { invalid } from '../arguments.js';
import { asListType, chooseElements, elementType, NO_ELEMENT, ownerRows } from './positions.js';

/** The last of the parameters, an element's position, may be left out. */
function parameterTypes(all: readonly SqlType[], count: number): readonly SqlType[] {
  if (count === all.length || count === all.length - 1) return all.slice(0, count);
  throw new OgiveError('bind', `This lambda takes ${all.length - 1} or ${all.length} parameters, not ${count}.`);
}

const OVER_ELEMENTS = {
  args: ['list', 'lambda'],
  lambda: (types: readonly SqlType[], count: number) => parameterTypes([elementType({ types }), BIGINT], count),
  takesNulls: true,
} as const;

function applyToElements(list: ListColumn, lambda: LambdaKernel): Column {
  const rows = ownerRows(list);
  const positions = rows.map((row, at) => at - list.starts[row] + 1);
  return lambda([list.elements, numberColumn(BIGINT, positions)], rows);
}

const transform: BatchKernel = ([lists], _, lambda) => {
  const list = ownElements(lists as ListColumn);
  const results = applyToElements(list, lambda!);
  return listColumn(listOf(results.type), results, list, list.validity);
};

const filter: BatchKernel = ([lists], _, lambda) => {
  const list = ownElements(lists as ListColumn);
  const isKept = truthMask(applyToElements(list, lambda!));
  return chooseElements(list.elements, list, (row, builder) => {
    for (let at = list.starts[row]; at < list.ends[row]; at++) if (isKept[at] === 1) builder.add(at);
  });
};

/** The type of the running value, with room to grow. */
function runningType(types: readonly SqlType[]): SqlType {
  const element = elementType({ types });
  const type = (types[2] && commonType(element, types[2])) ?? types[2] ?? element;
  if (type.kind === 'decimal') return decimalOf(MAX_PRECISION, type.scale);
  return type.kind === 'integer' ? BIGINT : type;
}

/** The elements take the running value's type where they can, since the first of them may be that value. */
function nextType(types: readonly SqlType[]): SqlType {
  const element = elementType({ types });
  return commonType(element, runningType(types)) ?? element;
}

/** Each round takes one more element of every list that still has one. */
const reduce: BatchKernel = (args, length, lambda) => {
  const list = args[0] as ListColumn;
  const { starts, ends, elements } = list;
  let rows: Int32Array = rowRange(0, length).filter((row) => !isNullAt(list, row));
  if (args.length < 3 && rows.some((row) => starts[row] === ends[row])) {
    invalid('list_reduce of an empty list needs an initial value.');
  }
  let running = args.length < 3 ? take(elements, takeInt32(starts, rows)) : take(args[2], rows);
  const finished: Column[] = [];
  const places = new Int32Array(length).fill(NO_ELEMENT);
  for (let used = args.length < 3 ? 1 : 0, placed = 0; ; used++) {
    const hasMore = (slot: number): boolean => starts[rows[slot]] + used < ends[rows[slot]];
    const slots = rowRange(0, rows.length);
    const [going, done] = [slots.filter(hasMore), slots.filter((slot) => !hasMore(slot))];
    for (const slot of done) places[rows[slot]] = placed++;
    if (done.length > 0 || going.length === 0) finished.push(take(running, done));
    if (going.length === 0) return takeOrNull(concat(finished[0].type, finished), places);
    rows = takeInt32(rows, going);
    const next = rows.map((row) => starts[row] + used);
    const positions = numberColumn(BIGINT, new Int32Array(rows.length).fill(used + 1));
    running = lambda!([take(running, going), take(elements, next), positions], rows);
  }
};

function reducing(args: ScalarOverload['args']): ScalarOverload {
  return {
    args,
    lambda: (types, count) => parameterTypes([runningType(types), nextType(types), BIGINT], count),
    coerce: ({ types }) => types.map((_, position) => (position === 0 ? listOf(nextType(types)) : runningType(types))),
    returns: ({ types }) => types[1],
    takesNulls: true,
    prepareBatch: () => reduce,
  };
}

export const lambdaFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'list_transform',
    aliases: ['list_apply', 'array_transform', 'array_apply', 'apply'],
    parameters: ['list', 'lambda'],
    description: "Applies a lambda to each element. Its second parameter, if it has one, is the element's position.",
    example: { sql: 'list_transform([1, 2, 3], x -> x * 2)', result: '[2, 4, 6]' },
    overloads: [
      {
        ...OVER_ELEMENTS,
        coerce: ({ types }) => [asListType(types[0])],
        returns: ({ types }) => listOf(types[1]),
        prepareBatch: () => transform,
      },
    ],
  }),
  scalar({
    name: 'list_filter',
    aliases: ['array_filter', 'filter'],
    parameters: ['list', 'lambda'],
    description: 'The elements for which a lambda is true.',
    example: { sql: 'list_filter([1, 2, 3], x -> x > 1)', result: '[2, 3]' },
    overloads: [
      {
        ...OVER_ELEMENTS,
        coerce: ({ types }) => [asListType(types[0]), BOOLEAN],
        returns: firstType,
        prepareBatch: () => filter,
      },
    ],
  }),
  scalar({
    name: 'list_reduce',
    aliases: ['array_reduce', 'reduce'],
    parameters: ['list', 'lambda', 'initial'],
    description: 'Folds a list into one value, from the left, with a lambda of the value so far and the next element.',
    example: { sql: 'list_reduce([1, 2, 3], (total, x) -> total + x)', result: '6' },
    overloads: [reducing(['list', 'lambda']), reducing(['list', 'lambda', 'any'])],
  }),
];
