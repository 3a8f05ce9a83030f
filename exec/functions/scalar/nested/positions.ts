// Most list functions only choose and reorder elements, so they work out positions and move the elements once.
import type { CallShape, Parameter, Signature } from '../../../../planner/signature.js';
import { type ListType, listOf, NULL, type SqlType } from '../../../../planner/types.js';
import { type Column, type ListColumn, listColumn, rangesOf } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { takeOrNull } from '../../../columns/take.js';
import type { FunctionContext, ScalarOverload } from '../../definition.js';

/** Stands for a NULL element. */
export const NO_ELEMENT = -1;

/** Collects, list by list, the positions of the elements that a result takes. */
export class PositionsBuilder {
  #positions = new Int32Array(64);
  #size = 0;
  #rows = 0;
  readonly #offsets: Int32Array;

  constructor(length: number) {
    this.#offsets = new Int32Array(length + 1);
  }

  add(position: number): void {
    if (this.#size === this.#positions.length) this.#positions = grown(this.#positions, this.#size + 1);
    this.#positions[this.#size++] = position;
  }

  addRange(start: number, end: number): void {
    for (let position = start; position < end; position++) this.add(position);
  }

  endList(): void {
    this.#offsets[++this.#rows] = this.#size;
  }

  column(elements: Column, validity: Uint8Array | null): ListColumn {
    const taken = takeOrNull(elements, this.#positions.subarray(0, this.#size));
    return listColumn(listOf(elements.type), taken, rangesOf(this.#offsets), validity);
  }
}

/** Lists of the `elements` that `choose` adds for each row that is valid. */
export function chooseElements(
  elements: Column,
  { length, validity }: Pick<Column, 'length' | 'validity'>,
  choose: (row: number, builder: PositionsBuilder) => void,
): ListColumn {
  const builder = new PositionsBuilder(length);
  for (let row = 0; row < length; row++) {
    if (validity === null || validity[row] === 1) choose(row, builder);
    builder.endList();
  }
  return builder.column(elements, validity);
}

/** The type of an argument that fits the `list` family, which a bare NULL does. */
export function asListType(type: SqlType): ListType {
  return type.kind === 'list' ? type : listOf(NULL);
}

/** The `returns` of a function that gives an element of its first argument. */
export function elementType({ types }: Pick<CallShape, 'types'>): SqlType {
  return asListType(types[0]).element;
}

/** An overload whose first argument is any list. */
export function onList(
  others: readonly Parameter[],
  returns: Signature['returns'],
  compute: (list: ListColumn, args: readonly Column[], context: FunctionContext) => Column,
): ScalarOverload {
  return {
    args: ['list', ...others],
    coerce: ({ types }) => [asListType(types[0])],
    returns,
    prepareBatch: (_, context) => (args) => compute(args[0] as ListColumn, args, context),
  };
}

/** For each element of lists that have just their own (see `ownElements`), the row of its list. */
export function ownerRows({ starts, ends, elements }: ListColumn): Int32Array {
  const rows = new Int32Array(elements.length);
  for (let row = 0; row < starts.length; row++) {
    for (let at = starts[row]; at < ends[row]; at++) rows[at] = row;
  }
  return rows;
}
