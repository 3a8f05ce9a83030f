import type { DataFrame } from './data-frame.js';
import { fn } from './expression/constructors.js';
import type { Flat, Selected, Selection } from './row-types.js';
import type { Step } from './stage.js';

/** How a frame's groups are aggregated, and how a step is added to that frame. */
type Grouping = Readonly<{
  aggregate: (args: readonly unknown[]) => Step;
  extend: <Row>(step: Step) => DataFrame<Row>;
}>;

/** Rows in groups, waiting for their aggregates. `Keys` are the columns that say which group a row of the result is. */
export class Aggregation<Row, Keys> {
  /** @internal */
  protected readonly grouping: Grouping;

  /** @internal */
  constructor(grouping: Grouping) {
    this.grouping = grouping;
  }

  /** A row for each group: its keys, then these aggregates. A selector leaves out the keys. */
  agg<const Items extends readonly Selection<Row>[]>(
    ...items: Items
  ): DataFrame<Flat<Keys & Selected<Row, Items[number]>>> {
    return this.grouping.extend(this.grouping.aggregate(items));
  }

  /** The number of rows in each group, in a column named `count` unless another name is given. */
  count<Name extends string = 'count'>(name?: Name): DataFrame<Flat<Keys & Record<Name, number>>> {
    return this.grouping.extend(this.grouping.aggregate([fn.count().as(name ?? 'count')]));
  }
}

export class Groups<Row, Keys> extends Aggregation<Row, Keys> {
  readonly #head: (count: number) => Step;

  /** @internal */
  constructor(grouping: Grouping, head: (count: number) => Step) {
    super(grouping);
    this.#head = head;
  }

  /** The first rows of each group, with all their columns, in the frame's order. */
  head(count = 5): DataFrame<Row> {
    return this.grouping.extend(this.#head(count));
  }
}
