// The accumulator of lstsq. It keeps cross-products, not rows, so its memory does not grow with the input.
import type { Value } from '../../../planner/values.js';
import type { Column, ListColumn } from '../../columns/column.js';
import { columnBytes } from '../../columns/size.js';
import { columnOf } from '../../columns/values.js';
import {
  type CrossProducts,
  CrossProductSums,
  type ProductRecords,
  variableCount,
} from '../../numeric/regression/cross-products.js';
import { RowQueue } from '../../numeric/regression/row-queue.js';
import { complete, type Work } from '../../runtime/work.js';
import type { Accumulator, FunctionContext, TypedCall } from '../definition.js';
import { dataError, doublesOf, finite, namedColumn, spell } from './arguments.js';
import { checkWidth, isComplete } from './features.js';

/** `update` cannot pause, so a batch that needs more products than this is put off until `finish`, which can. */
const PRODUCTS_PER_UPDATE = 10_000_000;
const PRODUCTS_PER_PAUSE = 500_000;
const GROUPS_PER_PAUSE = 64;

interface Rows {
  readonly groups: Int32Array;
  readonly y: Float64Array;
  readonly features: ListColumn;
  readonly weights: Float64Array | undefined;
}

/** The last variable is the response. The first is the intercept's ones, if there is one. */
export class RegressionSums implements Accumulator<ProductRecords> {
  readonly #sums: CrossProductSums;
  readonly #postponed: Rows[] = [];
  /** How many variables there are besides the features. */
  readonly #others: number;
  readonly #queue = new RowQueue(
    (group, block, rows, size) => {
      this.#checkSize(group, size);
      this.#sums.add(group, block, rows, size);
    },
    (bytes) => this.context.memory.reserve(bytes),
  );

  constructor(
    readonly call: TypedCall,
    readonly context: FunctionContext,
    readonly intercept: boolean,
    readonly fit: (products: CrossProducts) => Work<Value>,
  ) {
    this.#sums = new CrossProductSums((bytes) => context.memory.reserve(bytes));
    this.#others = intercept ? 2 : 1;
  }

  grow(groupCount: number): void {
    this.#sums.grow(groupCount);
    this.#queue.grow(groupCount);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const features = args[1] as ListColumn;
    const weights = namedColumn(this.call, args, 'weights');
    const rows = { groups, y: doublesOf(args[0]), features, weights: weights && doublesOf(weights) };
    if (productCount(features) <= PRODUCTS_PER_UPDATE) return complete(this.#addRows(rows));
    this.context.memory.reserve(columnBytes(features));
    this.#postponed.push({ ...rows, groups: groups.slice() });
  }

  state(): ProductRecords {
    complete(this.#catchUp());
    const { records, places } = this.#sums;
    return { records, places };
  }

  merge(state: ProductRecords, from: Int32Array, into: Int32Array): void {
    this.#queue.drain();
    // The state may be this accumulator's own, whose records move when they grow.
    const source = state.places === this.#sums.places ? this.#sums : state;
    for (let index = 0; index < from.length; index++) {
      const size = variableCount(source, from[index]);
      if (size === 0) continue;
      this.#checkSize(into[index], size);
      this.#sums.merge(source, from[index], into[index]);
    }
  }

  *finish(groupCount: number): Work<Column> {
    this.grow(groupCount);
    yield* this.#catchUp();
    const results: Value[] = [];
    for (let group = 0; group < groupCount; group++) {
      results.push(variableCount(this.#sums, group) === 0 ? null : yield* this.fit(this.#sums.read(group)));
      if (group % GROUPS_PER_PAUSE === GROUPS_PER_PAUSE - 1) yield;
    }
    return columnOf(this.call.returns, results);
  }

  *#catchUp(): Work<void> {
    for (const rows of this.#postponed.splice(0)) yield* this.#addRows(rows);
    this.#queue.drain();
  }

  *#addRows(rows: Rows): Work<void> {
    for (let row = 0; row < rows.groups.length; row = this.#addSome(rows, row)) yield;
  }

  /** Returns the row at which it paused. */
  #addSome(rows: Rows, row: number): number {
    const { groups, features } = rows;
    for (let products = 0; row < groups.length && products < PRODUCTS_PER_PAUSE; row++) {
      if (!isComplete(features, row)) continue;
      const size = features.ends[row] - features.starts[row] + this.#others;
      this.#gather(rows, row, this.#queue.push(groups[row], size));
      products += (size * size) / 2;
    }
    return row;
  }

  /** Copies a row's variables into the queue, times the root of its weight. */
  #gather(rows: Rows, row: number, at: number): void {
    const { y, features, weights } = rows;
    const values = doublesOf(features.elements);
    const queued = this.#queue.values;
    const factor = weights === undefined ? 1 : Math.sqrt(weights[row]);
    if (this.intercept) queued[at++] = factor;
    let allFinite = true;
    for (let index = features.starts[row], end = features.ends[row]; index < end; index++) {
      const value = values[index] * factor;
      queued[at++] = value;
      if (!Number.isFinite(value)) allFinite = false;
    }
    queued[at] = y[row] * factor;
    if (!allFinite || !Number.isFinite(queued[at])) this.#refuse(rows, row);
  }

  #refuse({ y, features, weights }: Rows, row: number): never {
    const { call } = this;
    finite(call, 'y', y.subarray(row, row + 1));
    finite(call, 'features', doublesOf(features.elements).subarray(features.starts[row], features.ends[row]));
    const [weight] = finite(call, 'weights', weights!.subarray(row, row + 1));
    if (weight < 0) throw dataError(call, `weights holds ${spell(weight)}, but must not be negative.`);
    throw dataError(call, `weights holds ${spell(weight)}, which is so large that the weighted row overflows.`);
  }

  #checkSize(group: number, size: number): void {
    const known = variableCount(this.#sums, group) || size;
    checkWidth(this.call, known - this.#others, size - this.#others);
  }
}

function productCount({ starts, ends }: ListColumn): number {
  let squares = 0;
  for (let row = 0; row < starts.length; row++) squares += (ends[row] - starts[row]) * (ends[row] - starts[row]);
  return squares / 2;
}
