// What the hypothesis tests share: the significance level, the common result fields and the ways to give two samples.
import type { CallShape, Signature } from '../../../planner/signature.js';
import { BIGINT, DOUBLE, type SqlType } from '../../../planner/types.js';
import { compareValues, type Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { rowsWhere, takeFloat64 } from '../../columns/take.js';
import { valueAt } from '../../columns/values.js';
import { asWork, type MaybeWork, type Work } from '../../runtime/work.js';
import type { AggregateOverload } from '../definition.js';
import { argumentError, checked, dataError, doublesOf, finite, spell } from './arguments.js';
import { type Levels, levelsOf } from './levels.js';

export const TEST_FIELDS = { statistic: DOUBLE, pvalue: DOUBLE, critical: DOUBLE, alpha: DOUBLE, n: BIGINT };

export const ALPHA_OPTION = { alpha: { type: DOUBLE, default: 0.05 } } satisfies Signature['options'];

export function alphaOf(call: CallShape): number {
  const { alpha } = call.options;
  if (typeof alpha === 'number' && alpha > 0 && alpha < 1) return alpha;
  throw argumentError(call, `alpha must be between 0 and 1, but is ${spell(alpha)}.`);
}

/** A critical value takes a search, and many groups have the same size. */
export function remembered(compute: (size: number) => number): (size: number) => number {
  const known = new Map<number, number>();
  return (size) => {
    if (!known.has(size)) known.set(size, compute(size));
    return known.get(size)!;
  };
}

export function factorOf(call: CallShape, what: string, column: Column): Work<Levels> {
  if (column.type.kind === 'double') finite(call, what, doublesOf(column));
  return levelsOf(column);
}

/** Neither sample is empty, and it may reorder them. */
export type TwoSampleTest = (first: Float64Array, second: Float64Array) => MaybeWork<Value>;

/** The overloads `(x, y)` and `(x, by => g)`. */
export function twoSampleOverloads(result: SqlType, prepare: (call: CallShape) => TwoSampleTest): AggregateOverload[] {
  const returns = checked(alphaOf, result);
  return [
    {
      args: [DOUBLE, DOUBLE],
      parameters: ['x', 'y'],
      options: ALPHA_OPTION,
      takesNulls: true,
      returns,
      prepareGroup(call, context) {
        const test = prepare(call);
        if (typeof call.constants[1] === 'number') {
          const hint = call.name === 'ttest' ? ' To test a mean against a number, write ttest(x, mu => …).' : '';
          context.warn(`${call.name}: the second sample is one number, repeated for every row.${hint}`);
        }
        return ([x, y]) => {
          const first = finite(call, 'x', presentValues(x));
          const second = finite(call, 'y', presentValues(y));
          if (first.length > 0 && second.length > 0) return test(first, second);
          if (first.length + second.length === 0) return null;
          throw dataError(call, `two samples are needed, but ${first.length === 0 ? 'x' : 'y'} holds only NULLs.`);
        };
      },
    },
    {
      args: [DOUBLE],
      parameters: ['x'],
      options: { by: { type: 'any', perRow: true }, ...ALPHA_OPTION },
      coerce: ({ names, types }) => (names.includes('by') ? [DOUBLE, types[1]] : undefined),
      returns,
      prepareGroup(call) {
        const test = prepare(call);
        return function* ([x, by]): Work<Value> {
          const [first, second] = yield* splitBy(call, finite(call, 'x', doublesOf(x)), by);
          return yield* asWork(test(first, second));
        };
      },
    },
  ];
}

function presentValues(column: Column): Float64Array {
  return column.validity ? takeFloat64(doublesOf(column), rowsWhere(column.validity)) : doublesOf(column);
}

/** The values of the two groups, the lower group first. */
function* splitBy(call: CallShape, values: Float64Array, by: Column): Work<Float64Array[]> {
  const { codes, firstRows } = yield* factorOf(call, 'by', by);
  if (firstRows.length !== 2) throw dataError(call, `by must have exactly two values, but has ${firstRows.length}.`);
  const isSecond = new Uint8Array(codes);
  const samples = [takeFloat64(values, rowsWhere(isSecond, 0)), takeFloat64(values, rowsWhere(isSecond, 1))];
  return compareValues(valueAt(by, firstRows[0]), valueAt(by, firstRows[1])) < 0 ? samples : samples.reverse();
}
