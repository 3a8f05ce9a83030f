import type { SqlType } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { columnOf, valueAt } from '../../columns/values.js';
import type { Accumulator } from '../definition.js';

type Sums<Total> = Readonly<{ totals: (Total | null)[]; counts: number[] }>;

/** Running sums of values that no typed array holds: intervals, and instants whose total passes 2^53. */
export class BoxedSum<Total extends Value> implements Accumulator<Sums<Total>> {
  readonly #sums: Sums<Total> = { totals: [], counts: [] };

  constructor(
    readonly type: SqlType,
    readonly add: (a: Total, b: Total) => Total,
    readonly result: (total: Total, count: number) => Value,
  ) {}

  grow(groupCount: number): void {
    const { totals, counts } = this.#sums;
    while (totals.length < groupCount) {
      totals.push(null);
      counts.push(0);
    }
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    for (let row = 0; row < groups.length; row++) this.#include(groups[row], valueAt(column, row) as Total, 1);
  }

  state(): Sums<Total> {
    return this.#sums;
  }

  merge({ totals, counts }: Sums<Total>, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      const total = totals[from[index]];
      if (total !== null) this.#include(into[index], total, counts[from[index]]);
    }
  }

  finish(groupCount: number): Column {
    const { totals, counts } = this.#sums;
    const resultOf = (total: Total | null, group: number): Value =>
      total === null ? null : this.result(total, counts[group]);
    return columnOf(this.type, totals.slice(0, groupCount).map(resultOf));
  }

  #include(group: number, value: Total, count: number): void {
    const { totals, counts } = this.#sums;
    const total = totals[group];
    totals[group] = total === null ? value : this.add(total, value);
    counts[group] += count;
  }
}
