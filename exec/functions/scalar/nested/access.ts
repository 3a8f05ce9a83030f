// Making lists, and taking elements and slices out of them.
import { BIGINT, listOf, NULL, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { loopFor } from '../../../casts/map-rows.js';
import {
  allValid,
  type Column,
  type ListColumn,
  listColumn,
  type NumberArray,
  type NumberColumn,
  numberColumn,
  rangesOf,
} from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { take, takeOrNull } from '../../../columns/take.js';
import { arrayFor, columnOf } from '../../../columns/values.js';
import { arrayKind } from '../../../runtime/specialise.js';
import { firstType, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, numbersOf } from '../arguments.js';
import { characterAt, textSlice } from '../text/slices.js';
import { chooseElements, elementType, NO_ELEMENT, onList } from './positions.js';
import { fieldByName, fieldByPosition } from './structs.js';

function spread(target: NumberArray, values: NumberArray, first: number, stride: number): void {
  for (let row = 0; row < values.length; row++) target[first + row * stride] = values[row];
}

function interleaveNumbers(type: SqlType, items: readonly NumberColumn[], length: number): Column {
  const values = arrayFor(type, length * items.length);
  const validity = items.some((item) => item.validity) ? new Uint8Array(values.length).fill(1) : null;
  items.forEach((item, position) => {
    const loop = loopFor(spread, `${arrayKind(values)}${arrayKind(item.values)}`, length);
    loop(values, item.values, position, items.length);
    if (validity && item.validity) loopFor(spread, 'validity', length)(validity, item.validity, position, items.length);
  });
  return numberColumn(type, values, validity);
}

function interleave(items: readonly Column[], length: number): Column {
  if (items.length < 2) return items[0] ?? columnOf(NULL, []);
  const { type } = items[0];
  if (items.every((item) => item.form === 'numbers')) return interleaveNumbers(type, items, length);
  const positions = new Int32Array(length * items.length);
  for (let at = 0; at < positions.length; at++) {
    positions[at] = (at % items.length) * length + Math.floor(at / items.length);
  }
  return take(concat(type, items), positions);
}

/** For each row, the list of that row's items. */
export function listOfItems(items: readonly Column[], length: number): ListColumn {
  const offsets = new Int32Array(length + 1);
  for (let row = 1; row <= length; row++) offsets[row] = row * items.length;
  const elements = interleave(items, length);
  return listColumn(listOf(elements.type), elements, rangesOf(offsets));
}

/** Where in the elements a list has a position that counts from 1, or back from -1. */
export function locate({ starts, ends }: ListColumn, row: number, position: number): number {
  const at = position < 0 ? ends[row] + position : starts[row] + position - 1;
  return at >= starts[row] && at < ends[row] ? at : NO_ELEMENT;
}

function extract(list: ListColumn, validity: Uint8Array | null, positionAt: (row: number) => number): Column {
  const positions = new Int32Array(list.length);
  for (let row = 0; row < positions.length; row++) {
    positions[row] = validity === null || validity[row] === 1 ? locate(list, row, positionAt(row)) : NO_ELEMENT;
  }
  return takeOrNull(list.elements, positions);
}

function extractEach(args: readonly Column[]): Column {
  const positions = numbersOf(args[1]);
  return extract(args[0] as ListColumn, allValid(args), (row) => positions[row]);
}

function elementAt(position: number): ScalarOverload[] {
  return [onList([], elementType, (list) => extract(list, list.validity, () => position))];
}

/** The elements from one position to another, both included, as a range within the list. */
function clampedRange({ starts, ends }: ListColumn, row: number, first: number, last: number): [number, number] {
  const clamp = (at: number): number => Math.min(Math.max(at, starts[row]), ends[row]);
  const start = clamp(first < 0 ? ends[row] + first : starts[row] + first - 1);
  return [start, Math.max(start, clamp(last < 0 ? ends[row] + last + 1 : starts[row] + last))];
}

function sliceLists(list: ListColumn, args: readonly Column[]): Column {
  const [firsts, lasts] = args.slice(1).map(numbersOf);
  const ranges = { starts: new Int32Array(list.length), ends: new Int32Array(list.length) };
  for (let row = 0; row < list.length; row++) {
    [ranges.starts[row], ranges.ends[row]] = clampedRange(list, row, firsts[row], lasts[row]);
  }
  return listColumn(list.type, list.elements, ranges, allValid(args));
}

function sliceInSteps(list: ListColumn, args: readonly Column[]): Column {
  const [firsts, lasts, steps] = args.slice(1).map(numbersOf);
  return chooseElements(list.elements, { length: list.length, validity: allValid(args) }, (row, builder) => {
    const step = steps[row];
    if (step === 0) invalid('The step of a slice cannot be zero.');
    const [low, high] = step > 0 ? [firsts[row], lasts[row]] : [lasts[row], firsts[row]];
    const [start, end] = clampedRange(list, row, low, high);
    for (let at = step > 0 ? start : end - 1; at >= start && at < end; at += step) builder.add(at);
  });
}

function dropping(fromFront: number, fromBack: number): ScalarOverload[] {
  const overload = onList([], firstType, (list) => {
    const starts = list.starts.map((start, row) => Math.min(start + fromFront, list.ends[row]));
    const ends = list.ends.map((end, row) => Math.max(end - fromBack, starts[row]));
    return listColumn(list.type, list.elements, { starts, ends }, list.validity);
  });
  return [overload];
}

export const listLength = onList([], BIGINT, ({ starts, ends, validity }) => {
  const lengths = ends.map((end, row) => end - starts[row]);
  return numberColumn(BIGINT, lengths, validity);
});

export const accessFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'list_value',
    aliases: ['list_pack', 'array_value'],
    parameters: ['element'],
    description: 'A list of its arguments. Also written `[a, b]`.',
    example: { sql: 'list_value(4, 5, 6)', result: '[4, 5, 6]' },
    overloads: [
      {
        args: [],
        rest: 'any',
        unify: 'all',
        returns: ({ types }) => listOf(types[0] ?? NULL),
        takesNulls: true,
        prepareBatch: () => listOfItems,
      },
    ],
  }),
  scalar({
    name: 'list_extract',
    aliases: ['list_element', 'array_extract'],
    parameters: ['list', 'position'],
    description: 'An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`.',
    example: { sql: '[4, 5, 6][-1]', result: '6' },
    overloads: [
      onList([BIGINT], elementType, (_, args) => extractEach(args)),
      { ...characterAt, parameters: ['text', 'position'] },
      { ...fieldByName, args: ['struct', VARCHAR], parameters: ['struct', 'name'] },
      { ...fieldByPosition, parameters: ['struct', 'position'] },
    ],
  }),
  scalar({
    name: 'list_slice',
    aliases: ['array_slice'],
    parameters: ['list', 'first', 'last', 'step'],
    description: 'The elements or characters between two positions, both included. Also written `list[first:last]`.',
    example: { sql: '[4, 5, 6][2:3]', result: '[5, 6]' },
    overloads: [
      onList([BIGINT, BIGINT], firstType, sliceLists),
      onList([BIGINT, BIGINT, BIGINT], firstType, sliceInSteps),
      { ...textSlice, parameters: ['text', 'first', 'last'] },
    ],
  }),
  scalar({
    name: 'list_first',
    parameters: ['list'],
    description: 'The first element.',
    example: { sql: 'list_first([4, 5, 6])', result: '4' },
    overloads: elementAt(1),
  }),
  scalar({
    name: 'list_last',
    parameters: ['list'],
    description: 'The last element.',
    example: { sql: 'list_last([4, 5, 6])', result: '6' },
    overloads: elementAt(-1),
  }),
  scalar({
    name: 'array_pop_front',
    parameters: ['list'],
    description: 'A list without its first element.',
    example: { sql: 'array_pop_front([4, 5, 6])', result: '[5, 6]' },
    overloads: dropping(1, 0),
  }),
  scalar({
    name: 'array_pop_back',
    parameters: ['list'],
    description: 'A list without its last element.',
    example: { sql: 'array_pop_back([4, 5, 6])', result: '[4, 5]' },
    overloads: dropping(0, 1),
  }),
  scalar({
    name: 'array_length',
    parameters: ['list', 'dimension'],
    description: 'The number of elements in a list. The dimension can only be 1.',
    example: { sql: 'array_length([4, NULL])', result: '2' },
    overloads: [
      listLength,
      {
        ...listLength,
        args: ['list', BIGINT],
        constant: [1],
        returns: ({ constants }) => (constants[1] === 1 ? BIGINT : invalid('array_length takes only the dimension 1.')),
      },
    ],
  }),
];
