// The expressions that a window node needs from its input, each computed once.
import { type ColumnRef, constant, isVolatile, type Scalar, scalarKey } from '../../planner/expression.js';
import type { Window, WindowCall } from '../../planner/plan.js';
import type { Batch, Column } from '../columns/column.js';
import { concat } from '../columns/concat.js';
import { repeatValue } from '../columns/values.js';

/** A call whose arguments are computed only for the rows that pass its FILTER, so that the others cannot fail. */
export function guardedByFilter(call: WindowCall): WindowCall {
  const { filter } = call;
  if (!filter || isVolatile(filter)) return call;
  const guard = (result: Scalar): Scalar => {
    if (result.kind === 'column' || result.kind === 'constant') return result;
    const { type } = result;
    return { kind: 'case', type, branches: [{ when: filter, result }], otherwise: constant(null, type) };
  };
  return {
    ...call,
    args: call.args.map(guard),
    orderBy: call.orderBy.map((key) => ({ ...key, value: guard(key.value) })),
  };
}

export function offsetsOf({ frame }: WindowCall): Scalar[] {
  return [frame.start, frame.end].flatMap((bound) => ('offset' in bound ? [bound.offset] : []));
}

export class Operands {
  /** The columns that pass through, and then the rest. Constants are left out. */
  readonly values: Scalar[] = [];
  readonly #positions = new Map<string | Scalar, number>();

  constructor({ partitionBy, orderBy, calls }: Window, passed: readonly ColumnRef[]) {
    const keys = [...orderBy, ...calls.flatMap((call) => call.orderBy)].map((key) => key.value);
    const ofCalls = calls.flatMap((call) => [...call.args, ...offsetsOf(call), ...(call.filter ? [call.filter] : [])]);
    for (const value of [...passed, ...partitionBy, ...keys, ...ofCalls]) {
      if (value.kind === 'constant' || this.#positions.has(identityOf(value))) continue;
      this.#positions.set(identityOf(value), this.values.push(value) - 1);
    }
  }

  /** An operand's column in a batch of `values`. */
  in(batch: Batch, value: Scalar): Column {
    if (value.kind === 'constant') return repeatValue(value.type, value.value, batch.length);
    return batch.columns[this.#positions.get(identityOf(value))!];
  }

  /** Gives a function from an operand to its column over all the batches. */
  over(batches: readonly Batch[], length: number): (value: Scalar) => Column {
    const known = new Map<string | Scalar, Column>();
    const whole = (value: Scalar): Column => {
      if (value.kind === 'constant') return repeatValue(value.type, value.value, length);
      const parts = batches.map((batch) => this.in(batch, value));
      return concat(value.type, parts);
    };
    return (value) => {
      const column = known.get(identityOf(value)) ?? whole(value);
      known.set(identityOf(value), column);
      return column;
    };
  }
}

/** Two calls of a volatile function are two values. */
function identityOf(value: Scalar): string | Scalar {
  return isVolatile(value) ? value : scalarKey(value);
}
