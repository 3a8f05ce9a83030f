// Lists as sets: finding elements, and comparing those of two lists.
import { commonType, equalityType } from '../../../../planner/binder/coercion.js';
import type { CallShape } from '../../../../planner/signature.js';
import { BIGINT, BOOLEAN, INTEGER, listOf, type SqlType } from '../../../../planner/types.js';
import { type Value, valueKey } from '../../../../planner/values.js';
import { ownElements } from '../../../casts/map-rows.js';
import { allValid, type Column, type ListColumn, type NumberColumn, numberColumn } from '../../../columns/column.js';
import { take } from '../../../columns/take.js';
import { compareColumns } from '../../../expression/compare.js';
import { firstType, type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { asListType, ownerRows } from './positions.js';

/** Brings a list and an element, in either order, to one element type. A text constant is read as the list's type. */
export function withElement(listAt: 0 | 1): (call: CallShape) => SqlType[] | undefined {
  return ({ types, constants }) => {
    const combine = typeof constants[1 - listAt] === 'string' ? equalityType : commonType;
    const element = combine(asListType(types[listAt]).element, types[1 - listAt]);
    return element && types.map((_, position) => (position === listAt ? listOf(element) : element));
  };
}

/** Each row's first position of the value, from 1, or 0. */
function findElements([lists, wanted]: readonly Column[]): Int32Array {
  const list = ownElements(lists as ListColumn);
  const { starts, ends, elements, length } = list;
  const compared = compareColumns('is not distinct from', elements, take(wanted, ownerRows(list)));
  const { values: isEqual } = compared as NumberColumn;
  const positions = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    let at = starts[row];
    while (at < ends[row] && isEqual[at] === 0) at++;
    if (at < ends[row]) positions[row] = at - starts[row] + 1;
  }
  return positions;
}

function isFound(positions: Int32Array): Uint8Array {
  const found = new Uint8Array(positions.length);
  for (let row = 0; row < found.length; row++) found[row] = positions[row] === 0 ? 0 : 1;
  return found;
}

export const listContainment: ScalarOverload = {
  args: ['list', 'any'],
  coerce: withElement(0),
  returns: BOOLEAN,
  prepareBatch: () => (args) => numberColumn(BOOLEAN, isFound(findElements(args)), allValid(args)),
};

type List = readonly Value[];

/** The distinct elements other than NULL, in the order of their first appearance. */
function setOf(list: List): Map<unknown, Value> {
  const set = new Map<unknown, Value>();
  for (const element of list) {
    const key = typeof element === 'object' ? valueKey(element) : element;
    if (element !== null && !set.has(key)) set.set(key, element);
  }
  return set;
}

function intersection(a: List, b: List): Value[] {
  const wanted = setOf(b);
  return Array.from(setOf(a)).flatMap(([key, element]) => (wanted.has(key) ? [element] : []));
}

function onSets(count: 1 | 2, returns: ScalarOverload['returns'], row: RowFunction): ScalarOverload[] {
  const args = count === 1 ? (['list'] as const) : (['list', 'list'] as const);
  return [{ args, unify: 'all', coerce: ({ types }) => types.map(asListType), returns, row }];
}

export const setFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'list_contains',
    aliases: ['list_has', 'array_contains', 'array_has'],
    parameters: ['list', 'element'],
    description: 'Whether a list has an element.',
    example: { sql: 'list_contains([1, 2, NULL], 3)', result: 'false' },
    overloads: [listContainment],
  }),
  scalar({
    name: 'list_position',
    aliases: ['list_indexof', 'array_position', 'array_indexof'],
    parameters: ['list', 'element'],
    description: 'Where a list first has an element, counted from 1, or NULL if nowhere.',
    example: { sql: "list_position(['a', 'b'], 'b')", result: '2' },
    overloads: [
      {
        args: ['list', 'any'],
        coerce: withElement(0),
        returns: INTEGER,
        takesNulls: true,
        prepareBatch: () => (args) => {
          const positions = findElements(args);
          return numberColumn(INTEGER, positions, isFound(positions));
        },
      },
    ],
  }),
  scalar({
    name: 'list_distinct',
    aliases: ['array_distinct'],
    parameters: ['list'],
    description: 'A list without repeats or NULLs, in the order of first appearance.',
    example: { sql: 'list_distinct([3, 1, NULL, 3])', result: '[3, 1]' },
    overloads: onSets(1, firstType, (list: List) => Array.from(setOf(list).values())),
  }),
  scalar({
    name: 'list_unique',
    aliases: ['array_unique'],
    parameters: ['list'],
    description: 'The number of distinct elements other than NULL.',
    example: { sql: 'list_unique([3, 1, NULL, 3])', result: '2' },
    overloads: onSets(1, BIGINT, (list: List) => setOf(list).size),
  }),
  scalar({
    name: 'list_intersect',
    aliases: ['array_intersect'],
    parameters: ['a', 'b'],
    description: 'The distinct elements that are in both lists, in the order of the first.',
    example: { sql: 'list_intersect([1, 2, 3], [4, 3, 2])', result: '[2, 3]' },
    overloads: onSets(2, firstType, intersection),
  }),
  scalar({
    name: 'list_has_any',
    aliases: ['array_has_any'],
    parameters: ['a', 'b'],
    description: 'Whether two lists share an element other than NULL. Also written `a && b`.',
    example: { sql: 'list_has_any([1, 2], [2, 3])', result: 'true' },
    overloads: onSets(2, BOOLEAN, (a: List, b: List) => intersection(a, b).length > 0),
  }),
  scalar({
    name: 'list_has_all',
    aliases: ['array_has_all'],
    parameters: ['a', 'b'],
    description: 'Whether a has every element of b other than NULL. Also written `a @> b`.',
    example: { sql: 'list_has_all([1, 2], [2, 3])', result: 'false' },
    overloads: onSets(2, BOOLEAN, (a: List, b: List) => intersection(a, b).length === setOf(b).size),
  }),
];
