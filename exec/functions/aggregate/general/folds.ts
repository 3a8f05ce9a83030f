// Aggregates that combine their values by one associative operation.
import { BIGINT, BOOLEAN, DOUBLE, INTEGER, type SqlType } from '../../../../planner/types.js';
import { type Exact, exact, type Value } from '../../../../planner/values.js';
import { type Column, type NumberArray, type NumberColumn, numberColumn } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { arrayFor, columnOf } from '../../../columns/values.js';
import type { MemoryAccount } from '../../../runtime/memory.js';
import { specialise } from '../../../runtime/specialise.js';
import { type Accumulator, type AggregateOverload, aggregate, type SqlFunction } from '../../definition.js';

type Operation = (a: number, b: number) => number;

interface FoldState {
  totals: Float64Array;
  seen: Uint8Array;
}

class FoldAccumulator implements Accumulator<FoldState> {
  readonly #state: FoldState = { totals: new Float64Array(0), seen: new Uint8Array(0) };

  /** `variant` tells this operation and input type from the others. */
  constructor(
    readonly operation: Operation,
    readonly variant: string,
    readonly type: SqlType,
    readonly memory: MemoryAccount,
  ) {}

  grow(groupCount: number): void {
    const state = this.#state;
    if (groupCount <= state.seen.length) return;
    this.memory.reserve(groupCount * 9);
    state.totals = grown(state.totals, groupCount);
    state.seen = grown(state.seen, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    specialise(foldRows, this.variant)(this.#state, groups, (column as NumberColumn).values, this.operation);
  }

  state(): FoldState {
    return this.#state;
  }

  merge(state: FoldState, from: Int32Array, into: Int32Array): void {
    specialise(foldStates, this.variant)(this.#state, state, from, into, this.operation);
  }

  finish(groupCount: number): NumberColumn {
    const values = arrayFor(this.type, groupCount);
    values.set(this.#state.totals.subarray(0, groupCount));
    const seen = this.#state.seen.slice(0, groupCount);
    return numberColumn(this.type, values, seen.includes(0) ? seen : null);
  }
}

function foldRows({ totals, seen }: FoldState, groups: Int32Array, values: NumberArray, operation: Operation): void {
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    totals[group] = seen[group] === 0 ? values[row] : operation(totals[group], values[row]);
    seen[group] = 1;
  }
}

function foldStates(
  target: FoldState,
  source: FoldState,
  from: Int32Array,
  into: Int32Array,
  operation: Operation,
): void {
  const { totals, seen } = target;
  for (let index = 0; index < from.length; index++) {
    if (source.seen[from[index]] === 0) continue;
    const value = source.totals[from[index]];
    const group = into[index];
    totals[group] = seen[group] === 0 ? value : operation(totals[group], value);
    seen[group] = 1;
  }
}

const WORD = 2 ** 32;

/** A bitwise operation on BIGINT, as one on its high and one on its low 32 bits. */
function wideBitAccumulator(high: FoldAccumulator, low: FoldAccumulator): Accumulator<readonly FoldState[]> {
  return {
    grow(groupCount) {
      high.grow(groupCount);
      low.grow(groupCount);
    },
    update(groups, [column]) {
      const values = (column as NumberColumn).values as ArrayLike<Exact | null>;
      const highs = new Int32Array(groups.length);
      const lows = new Int32Array(groups.length);
      for (let row = 0; row < groups.length; row++) {
        const value = values[row] ?? 0;
        highs[row] = typeof value === 'number' ? Math.floor(value / WORD) : Number(value >> 32n);
        lows[row] = typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
      }
      high.update(groups, [numberColumn(INTEGER, highs)]);
      low.update(groups, [numberColumn(INTEGER, lows)]);
    },
    state: () => [high.state(), low.state()],
    merge([highs, lows], from, into) {
      high.merge(highs, from, into);
      low.merge(lows, from, into);
    },
    finish(groupCount) {
      const { totals, seen } = high.state();
      const lows = low.state().totals;
      const valueOf = (group: number): Value => (seen[group] ? joinWords(totals[group], lows[group] >>> 0) : null);
      const results = Array.from({ length: groupCount }, (_, group) => valueOf(group));
      return columnOf(BIGINT, results);
    },
  };
}

function joinWords(high: number, low: number): Exact {
  const joined = high * WORD + low;
  return Number.isSafeInteger(joined) ? joined : exact((BigInt(high) << 32n) + BigInt(low));
}

function foldOverload(type: SqlType, returns: SqlType, operation: Operation): AggregateOverload {
  return {
    args: [type],
    returns,
    prepareAccumulator: (call, context) => new FoldAccumulator(operation, call.name, returns, context.memory),
  };
}

function bitOverloads(operation: Operation): AggregateOverload[] {
  const wide: AggregateOverload = {
    args: [BIGINT],
    returns: BIGINT,
    prepareAccumulator(call, { memory }) {
      const half = (): FoldAccumulator => new FoldAccumulator(operation, call.name, INTEGER, memory);
      return wideBitAccumulator(half(), half());
    },
  };
  return [foldOverload(INTEGER, INTEGER, operation), wide];
}

export const foldAggregates: readonly SqlFunction[] = [
  aggregate({
    name: 'bool_and',
    aliases: ['every'],
    parameters: ['condition'],
    description: 'Whether every value is true.',
    example: { sql: 'bool_and(x > 1) FROM (VALUES (1), (2)) t(x)', result: 'false' },
    overloads: [foldOverload(BOOLEAN, BOOLEAN, (a, b) => a & b)],
  }),
  aggregate({
    name: 'bool_or',
    parameters: ['condition'],
    description: 'Whether any value is true.',
    example: { sql: 'bool_or(x > 1) FROM (VALUES (1), (2)) t(x)', result: 'true' },
    overloads: [foldOverload(BOOLEAN, BOOLEAN, (a, b) => a | b)],
  }),
  aggregate({
    name: 'count_if',
    aliases: ['countif'],
    parameters: ['condition'],
    description: 'The number of rows in which the condition is true. Like sum, it is NULL over no values.',
    example: { sql: 'count_if(x > 1) FROM (VALUES (1), (2), (3)) t(x)', result: '2' },
    overloads: [foldOverload(BOOLEAN, BIGINT, (a, b) => a + b)],
  }),
  aggregate({
    name: 'product',
    parameters: ['x'],
    description: 'The product of the values.',
    example: { sql: 'product(x) FROM (VALUES (2), (3), (4)) t(x)', result: '24.0' },
    overloads: [foldOverload(DOUBLE, DOUBLE, (a, b) => a * b)],
  }),
  aggregate({
    name: 'bit_and',
    parameters: ['x'],
    description: 'The bits that are set in every value.',
    example: { sql: 'bit_and(x) FROM (VALUES (6), (3)) t(x)', result: '2' },
    overloads: bitOverloads((a, b) => a & b),
  }),
  aggregate({
    name: 'bit_or',
    parameters: ['x'],
    description: 'The bits that are set in any value.',
    example: { sql: 'bit_or(x) FROM (VALUES (6), (3)) t(x)', result: '7' },
    overloads: bitOverloads((a, b) => a | b),
  }),
  aggregate({
    name: 'bit_xor',
    parameters: ['x'],
    description: 'The bits that are set in an odd number of values.',
    example: { sql: 'bit_xor(x) FROM (VALUES (6), (3)) t(x)', result: '5' },
    overloads: bitOverloads((a, b) => a ^ b),
  }),
];
