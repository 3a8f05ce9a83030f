// A function is defined once: its signatures, kernels, description and example stand together.
import type { Settings } from '../../planner/catalog.js';
import type { BoundCall } from '../../planner/expression.js';
import type { CallShape, FunctionCatalog, FunctionInfo, Signature } from '../../planner/signature.js';
import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import type { Column } from '../columns/column.js';
import type { Random } from '../numeric/random.js';
import type { MemoryAccount } from '../runtime/memory.js';
import type { MaybeWork } from '../runtime/work.js';
import type { WindowInput } from '../window/input.js';

export interface FunctionContext {
  readonly settings: Settings;
  readonly functions: FunctionRegistry;
  readonly memory: MemoryAccount;
  readonly random: Random;
  /** When the statement began, in microseconds since 1970. */
  readonly now: number;
  warn(message: string): void;
}

export interface TypedCall extends CallShape {
  readonly returns: SqlType;
}

/** Builds a kernel once for each use of a function in a query. */
export type Prepare<Kernel> = (call: TypedCall, context: FunctionContext) => Kernel;

/** Takes and gives `Value`s. Annotate the parameters with the types that the signature promises. */
export type RowFunction = (...values: never[]) => Value;

/** Computes a lambda's body for `rows.length` sets of parameters. `rows` has the batch's row that each belongs to. */
export type LambdaKernel = (parameters: readonly Column[], rows: Int32Array) => Column;

/** It deals with NULLs itself. A constant argument comes as a full column, and a lambda's place holds a filler. */
export type BatchKernel = (args: readonly Column[], length: number, lambda?: LambdaKernel) => Column;

/**
 * `row` gets a loop of its own, so it is as quick as a hand-written one for numbers. Use `prepareRow` when it depends
 * on types, constants or settings, and `prepareBatch` to work on buffers. Each runs once for a dictionary's entry.
 */
export type ScalarOverload = Signature &
  ({ row: RowFunction } | { prepareRow: Prepare<RowFunction> } | { prepareBatch: Prepare<BatchKernel> });

/** An aggregate's state for many groups, numbered from 0. GROUP BY, windows and threads all use this. */
export interface Accumulator<State = unknown> {
  /** Makes room for this many groups. New ones are empty. It is called before they are used, and some may never be. */
  grow(groupCount: number): void;
  /** Adds row i of `args` to group `groups[i]`. Unless the signature takes NULLs, no argument has a validity. `groups` is only lent. */
  update(groups: Int32Array, args: readonly Column[]): void;
  /** Plain data that can be posted to a thread. It may share memory with the accumulator. */
  state(): State;
  /**
   * Adds group `from[i]` of a state to group `into[i]`, in order of i, as if its rows came after those already there.
   * The state is left as it was. It may be this accumulator's own, and groups may repeat on either side.
   */
  merge(state: State, from: Int32Array, into: Int32Array): void;
  finish(groupCount: number): MaybeWork<Column>;
}

/**
 * Computes an aggregate from all the rows of one group, of which there is at least one, in input order.
 * It may reorder the `values` of a column whose form is `numbers`, which are its own. Arguments that the signature requires to be constant are
 * in the call's `constants`: their places in `args` hold a filler.
 */
export type GroupFunction = (args: readonly Column[], length: number) => MaybeWork<Value>;

/** Computes an aggregate from order statistics: `nth(k)` is the first argument's k-th smallest value, from 0. */
export type RankedFunction = (count: number, nth: (rank: number) => Value) => Value;

/** What is known of how often each value of the first argument occurs in a frame, which has at least one row. */
export interface Frequencies {
  /** The first to appear of the most frequent values. */
  mode(): Value;
  /** All of those, in any order. */
  modes(): Value[];
  /** In bits. */
  entropy(): number;
}

/** With `prepareRanked` or `ofFrequencies` as well, a moving window costs O(log n) a row. */
export type AggregateOverload = Signature &
  (
    | { prepareAccumulator: Prepare<Accumulator> }
    | {
        prepareGroup: Prepare<GroupFunction>;
        prepareRanked?: Prepare<RankedFunction>;
        ofFrequencies?: (frequencies: Frequencies) => Value;
      }
  );

/** Gives a value for every row, in the input's sorted order. It sees NULLs. */
export type WindowOverload = Signature & {
  prepareWindow: Prepare<(input: WindowInput) => MaybeWork<Column>>;
  /** The values of the rows from `start` up to `end` under `OVER ()`, if they are known before any later row is read. */
  ofPositions?: (start: number, end: number) => Column;
};

interface Documented extends Omit<FunctionInfo, 'kind' | 'overloads'> {
  /** Names for the positional arguments. */
  readonly parameters: readonly string[];
  readonly description: string;
  /** `SELECT ${sql}` is run as a test. `result` is the first value that it gives, cast to VARCHAR. */
  readonly example: Readonly<{ sql: string; result: string | null }>;
}

type Definition<Kind, Overload> = Documented & Readonly<{ kind: Kind; overloads: readonly Overload[] }>;

export type ScalarFunction = Definition<'scalar', ScalarOverload>;
export type AggregateFunction = Definition<'aggregate', AggregateOverload>;
export type WindowFunction = Definition<'window', WindowOverload>;
export type SqlFunction = ScalarFunction | AggregateFunction | WindowFunction;

export interface FunctionRegistry extends FunctionCatalog {
  find(name: string): SqlFunction | undefined;
  all(): readonly SqlFunction[];
}

export function scalar(definition: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return { kind: 'scalar', ...definition };
}

export function aggregate(definition: Omit<AggregateFunction, 'kind'>): AggregateFunction {
  return { kind: 'aggregate', ...definition };
}

export function windowFunction(definition: Omit<WindowFunction, 'kind'>): WindowFunction {
  return { kind: 'window', ...definition };
}

export function typedCall({ name, args, names, options }: BoundCall, returns: SqlType): TypedCall {
  const types = args.map((argument) => argument.type);
  const constants = args.map((argument) => (argument.kind === 'constant' ? argument.value : undefined));
  return { name, types, constants, names, options, returns };
}

/** The `returns` of a function whose result has the type of its first argument. */
export function firstType({ types }: CallShape): SqlType {
  return types[0];
}
