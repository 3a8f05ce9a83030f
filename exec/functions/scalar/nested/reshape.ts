// Joining, ordering and rearranging lists.
import type { CallShape } from '../../../../planner/signature.js';
import { BIGINT, BOOLEAN, INTEGER, listOf, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { isNullAt, ownElements } from '../../../casts/map-rows.js';
import {
  allValid,
  type Column,
  type ListColumn,
  listColumn,
  numberColumn,
  structColumn,
} from '../../../columns/column.js';
import { take } from '../../../columns/take.js';
import { valueAt } from '../../../columns/values.js';
import { complete } from '../../../runtime/work.js';
import { type SortOrder, sortRows } from '../../../sort/sort-rows.js';
import { type FunctionContext, firstType, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { checkSize, invalid, numbersOf } from '../arguments.js';
import { listOfItems, locate } from './access.js';
import { ELEMENT_BYTES, joinLists, listConcatenation } from './concat.js';
import { asListType, chooseElements, elementType, NO_ELEMENT, onList, ownerRows } from './positions.js';
import { withElement } from './search.js';

function adding(listAt: 0 | 1): ScalarOverload[] {
  return [
    {
      args: listAt === 0 ? ['list', 'any'] : ['any', 'list'],
      coerce: withElement(listAt),
      returns: ({ types }) => types[listAt],
      takesNulls: true,
      prepareBatch: (_, context) => (args, length) => {
        const lists = args.map((column, at) =>
          at === listAt ? (column as ListColumn) : listOfItems([column], length),
        );
        return joinLists(lists, null, context);
      },
    },
  ];
}

function keyword(text: unknown, choices: readonly string[]): string | undefined {
  if (typeof text !== 'string') return undefined;
  const word = text
    .trim()
    .toUpperCase()
    .replace(/[\s_]+/, ' ');
  return choices.includes(word) ? word : invalid(`A list's order is ${choices.join(' or ')}, not '${text}'.`);
}

function sortOrder(direction: unknown, nulls: unknown, { settings }: FunctionContext): SortOrder {
  const descending = keyword(direction, ['ASC', 'DESC']) === 'DESC';
  const placing = keyword(nulls, ['NULLS FIRST', 'NULLS LAST']);
  const { defaultNullOrder } = settings;
  const byDefault = defaultNullOrder === 'nulls_first' || (defaultNullOrder !== 'nulls_last' && !descending);
  return { descending, nullsFirst: placing ? placing === 'NULLS FIRST' : byDefault };
}

/** All the lists are sorted at once, by their row and then by element. */
function sortedPositions(list: ListColumn, order: SortOrder): Int32Array {
  const owners = { column: numberColumn(INTEGER, ownerRows(list)), descending: false, nullsFirst: false };
  return complete(sortRows([owners, { ...order, column: list.elements }], list.elements.length));
}

function sortedElements(list: ListColumn, positions: Int32Array): Column {
  return take(list.elements, positions);
}

function sortedRanks(list: ListColumn, positions: Int32Array): Column {
  const owners = ownerRows(list);
  const ranks = positions.map((position) => position - list.starts[owners[position]] + 1);
  return numberColumn(BIGINT, ranks);
}

/** Without a fixed `direction`, it is the second argument. Where NULLs go is the argument after that. */
function sorting(
  returns: ScalarOverload['returns'],
  arrange: typeof sortedElements,
  direction?: string,
): ScalarOverload[] {
  const forms = direction ? [[], [VARCHAR]] : [[], [VARCHAR], [VARCHAR, VARCHAR]];
  return forms.map((others) => ({
    args: ['list', ...others],
    constant: [1, 2],
    coerce: ({ types }) => [asListType(types[0])],
    returns,
    prepareBatch: (call, context) => {
      const [first, second] = call.constants.slice(1);
      const order = direction ? sortOrder(direction, first, context) : sortOrder(first, second, context);
      return (args) => {
        const list = ownElements(args[0] as ListColumn);
        return listColumn(call.returns, arrange(list, sortedPositions(list, order)), list, allValid(args));
      };
    },
  }));
}

function reverse(list: ListColumn): Column {
  return chooseElements(list.elements, list, (row, builder) => {
    for (let at = list.ends[row] - 1; at >= list.starts[row]; at--) builder.add(at);
  });
}

function flatten(outer: ListColumn): Column {
  const inner = outer.elements as ListColumn;
  return chooseElements(inner.elements, outer, (row, builder) => {
    for (let at = outer.starts[row]; at < outer.ends[row]; at++) {
      if (!isNullAt(inner, at)) builder.addRange(inner.starts[at], inner.ends[at]);
    }
  });
}

function listOfLists(call: CallShape): SqlType[] | undefined {
  const element = elementType(call);
  return element.kind === 'list' || element.kind === 'null' ? [listOf(asListType(element))] : undefined;
}

/** Each list cut, or padded with NULLs, to a size. */
function resized(
  list: ListColumn,
  sizes: ArrayLike<number>,
  validity: Uint8Array | null,
  context: FunctionContext,
): ListColumn {
  let total = 0;
  return chooseElements(list.elements, { length: list.length, validity }, (row, builder) => {
    if (sizes[row] < 0) invalid(`A list cannot have ${sizes[row]} elements.`);
    total += sizes[row];
    checkSize(total * ELEMENT_BYTES, context);
    for (let position = 1; position <= sizes[row]; position++) {
      builder.add(isNullAt(list, row) ? NO_ELEMENT : locate(list, row, position));
    }
  });
}

function zippedType({ types }: CallShape): SqlType {
  return { kind: 'struct', fields: types.map((type) => ({ name: '', type: asListType(type).element })) };
}

function zip(lists: readonly ListColumn[], type: SqlType, context: FunctionContext): Column {
  const sizes = lists[0].starts.map((_, row) =>
    Math.max(...lists.map((list) => (isNullAt(list, row) ? 0 : list.ends[row] - list.starts[row]))),
  );
  const padded = lists.map((list) => resized(list, sizes, null, context));
  const fields = padded.map((list) => list.elements);
  return listColumn(listOf(type), structColumn(type, fields, fields[0].length), padded[0]);
}

/** `choose` turns each element of the second list into a position in the first, or undefined to skip it. */
function selecting(
  selector: SqlType,
  choose: (value: unknown, position: number) => number | undefined,
): ScalarOverload[] {
  const overload = onList([listOf(selector)], firstType, (list, args) => {
    const { starts, ends, elements, length } = args[1] as ListColumn;
    return chooseElements(list.elements, { length, validity: allValid(args) }, (row, builder) => {
      for (let at = starts[row]; at < ends[row]; at++) {
        const value = valueAt(elements, at) ?? invalid('A list that selects elements cannot have a NULL in it.');
        const position = choose(value, at - starts[row] + 1);
        if (position !== undefined) builder.add(position < 0 ? NO_ELEMENT : locate(list, row, position));
      }
    });
  });
  return [overload];
}

function joinElements(list: readonly (string | null)[] | null, separator: string | null): string | null {
  const present = list?.filter((element) => element !== null);
  return present && (present.length > 0 || list?.length === 0) ? present.join(separator ?? ',') : null;
}

export const listShapeFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'list_concat',
    aliases: ['list_cat', 'array_concat', 'array_cat'],
    parameters: ['list'],
    description: 'Joins lists, leaving out those that are NULL.',
    example: { sql: 'list_concat([1, 2], NULL, [3])', result: '[1, 2, 3]' },
    overloads: [listConcatenation({ args: ['list'], rest: 'list', takesNulls: true })],
  }),
  scalar({
    name: 'list_append',
    aliases: ['array_append', 'array_push_back'],
    parameters: ['list', 'element'],
    description: 'A list with one more element at its end.',
    example: { sql: 'list_append([1, 2], 3)', result: '[1, 2, 3]' },
    overloads: adding(0),
  }),
  scalar({
    name: 'list_prepend',
    aliases: ['array_prepend'],
    parameters: ['element', 'list'],
    description: 'A list with one more element at its start.',
    example: { sql: 'list_prepend(0, [1, 2])', result: '[0, 1, 2]' },
    overloads: adding(1),
  }),
  scalar({
    name: 'list_sort',
    aliases: ['array_sort'],
    parameters: ['list', 'direction', 'nulls'],
    description: "Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`.",
    example: { sql: 'list_sort([3, NULL, 1])', result: '[1, 3, NULL]' },
    overloads: sorting(firstType, sortedElements),
  }),
  scalar({
    name: 'list_reverse_sort',
    aliases: ['array_reverse_sort'],
    parameters: ['list', 'nulls'],
    description: 'Sorts a list from its largest element down.',
    example: { sql: 'list_reverse_sort([1, NULL, 3])', result: '[3, 1, NULL]' },
    overloads: sorting(firstType, sortedElements, 'DESC'),
  }),
  scalar({
    name: 'list_grade_up',
    aliases: ['array_grade_up', 'grade_up'],
    parameters: ['list', 'direction', 'nulls'],
    description: 'The positions of the elements, in the order that sorts them.',
    example: { sql: 'list_grade_up([30, 10, 20])', result: '[2, 3, 1]' },
    overloads: sorting(listOf(BIGINT), sortedRanks),
  }),
  scalar({
    name: 'list_reverse',
    aliases: ['array_reverse'],
    parameters: ['list'],
    description: 'A list backwards.',
    example: { sql: 'list_reverse([1, 2, 3])', result: '[3, 2, 1]' },
    overloads: [onList([], firstType, reverse)],
  }),
  scalar({
    name: 'flatten',
    parameters: ['lists'],
    description: 'Joins the lists in a list.',
    example: { sql: 'flatten([[1, 2], [3]])', result: '[1, 2, 3]' },
    overloads: [{ ...onList([], elementType, flatten), coerce: listOfLists }],
  }),
  scalar({
    name: 'list_resize',
    aliases: ['array_resize'],
    parameters: ['list', 'size'],
    description: 'A list cut, or padded with NULLs, to a size.',
    example: { sql: 'list_resize([1, 2], 3)', result: '[1, 2, NULL]' },
    overloads: [
      onList([BIGINT], firstType, (list, args, context) => resized(list, numbersOf(args[1]), allValid(args), context)),
    ],
  }),
  scalar({
    name: 'list_zip',
    aliases: ['array_zip'],
    parameters: ['list'],
    description: 'Pairs the elements of lists by position. Shorter lists are padded with NULLs.',
    example: { sql: "list_zip([1, 2], ['a'])", result: '[(1, a), (2, NULL)]' },
    overloads: [
      {
        args: ['list'],
        rest: 'list',
        coerce: ({ types }) => types.map(asListType),
        returns: (call) => listOf(zippedType(call)),
        takesNulls: true,
        prepareBatch: (call, context) => (args) => zip(args as ListColumn[], zippedType(call), context),
      },
    ],
  }),
  scalar({
    name: 'list_select',
    aliases: ['array_select'],
    parameters: ['list', 'positions'],
    description: 'The elements at some positions.',
    example: { sql: 'list_select([10, 20, 30], [3, 1])', result: '[30, 10]' },
    overloads: selecting(BIGINT, Number),
  }),
  scalar({
    name: 'list_where',
    aliases: ['array_where'],
    parameters: ['list', 'mask'],
    description: 'The elements at whose positions a mask is true.',
    example: { sql: 'list_where([10, 20, 30], [true, false, true])', result: '[10, 30]' },
    overloads: selecting(BOOLEAN, (isKept, position) => (isKept ? position : undefined)),
  }),
  scalar({
    name: 'array_to_string',
    parameters: ['list', 'separator'],
    description: 'Joins the elements as text with a separator between them, leaving out NULLs.',
    example: { sql: "array_to_string([1, NULL, 3], '-')", result: '1-3' },
    overloads: [
      {
        args: ['list', VARCHAR],
        coerce: () => [listOf(VARCHAR)],
        returns: VARCHAR,
        takesNulls: true,
        row: joinElements,
      },
    ],
  }),
];
