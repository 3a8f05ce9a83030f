import { BIGINT } from '../../../planner/types.js';
import { type Column, numberColumn } from '../../columns/column.js';
import { grown } from '../../columns/grow.js';
import { type Accumulator, aggregate } from '../definition.js';

class Count implements Accumulator<Float64Array> {
  #counts = new Float64Array(0);
  #groupCount = 0;

  grow(groupCount: number): void {
    this.#counts = grown(this.#counts, groupCount);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const counts = this.#counts;
    const validity = args.length > 0 ? args[0].validity : null;
    if (validity) for (let row = 0; row < groups.length; row++) counts[groups[row]] += validity[row];
    else if (this.#groupCount === 1) counts[0] += groups.length;
    else for (let row = 0; row < groups.length; row++) counts[groups[row]]++;
  }

  state(): Float64Array {
    return this.#counts;
  }

  merge(state: Float64Array, from: Int32Array, into: Int32Array): void {
    const counts = this.#counts;
    for (let index = 0; index < from.length; index++) counts[into[index]] += state[from[index]];
  }

  finish(groupCount: number): Column {
    return numberColumn(BIGINT, this.#counts.subarray(0, groupCount));
  }
}

export const count = aggregate({
  name: 'count',
  parameters: ['x'],
  description: 'The number of rows in which x is not NULL. count(*) counts all rows.',
  example: { sql: 'count(x) FROM (VALUES (1), (NULL), (3)) t(x)', result: '2' },
  ofNothing: 0,
  simple: 'count',
  overloads: [
    { args: [], returns: BIGINT, prepareAccumulator: () => new Count() },
    { args: ['any'], returns: BIGINT, takesNulls: true, prepareAccumulator: () => new Count() },
  ],
});
