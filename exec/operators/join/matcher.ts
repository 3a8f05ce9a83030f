// How a join finds candidate pairs. The join itself applies the rest of the condition, and all the join types.
import type { Scalar } from '../../../planner/expression.js';
import type { Batch } from '../../columns/column.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { MaybeWork } from '../../runtime/work.js';

/** Row `left[i]` of a probe batch goes with row `right[i]` of the build side. */
export interface Pairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface Matcher {
  /** The pairs for a batch of `leftValues`, by ascending left row, in pieces of about the batch size at most. */
  pairs(probe: Batch): Iterable<Pairs>;
  /** A byte for each row: whether it has any pair. Semi, anti and mark joins use it when there is no residual. */
  exists?(probe: Batch): Uint8Array;
}

/** Having seen the right side, a method may leave other conditions to be checked than it first said. */
export type BuiltMatcher = Matcher & { readonly residual?: readonly Scalar[] };

export interface MatchMethod {
  readonly leftValues: readonly Scalar[];
  readonly rightValues: readonly Scalar[];
  /** The conditions that the pairs have yet to be checked against. */
  readonly residual: readonly Scalar[];
  /** Indexes the `rightValues` of the whole right side. */
  build(right: Batch, context: ExecutionContext): MaybeWork<BuiltMatcher>;
}

/** Which inputs of the join an expression reads. A volatile expression counts as reading both. */
export type SideOf = (scalar: Scalar) => 'left' | 'right' | 'both' | 'neither';

/** Gives undefined if it has no use for any of the conditions. */
export type MatchStrategy = (
  conditions: readonly Scalar[],
  sideOf: SideOf,
  context: ExecutionContext,
) => MatchMethod | undefined;
