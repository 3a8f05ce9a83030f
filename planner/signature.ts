// What the planner knows of a function. exec/functions/definition.ts adds the kernels.
import type { SqlType } from './types.js';
import type { Value } from './values.js';

/**
 * A type that the argument is implicitly cast to, or a family whose members are taken as they are.
 * `numeric` is INTEGER, BIGINT, DECIMAL or DOUBLE. `features` is a number or a list of numbers, and arrives as DOUBLE[].
 * A bare NULL fits every family, and arrives with the NULL type unless `coerce` gives it another.
 */
export type Parameter = SqlType | 'any' | 'numeric' | 'decimal' | 'enum' | 'list' | 'struct' | 'features' | 'lambda';

/** A named argument, written `name => value`. */
export interface Option {
  readonly type: Parameter;
  readonly default?: Value;
  /** It may differ from row to row (`weights`, `by`). If given, it follows the positional arguments. */
  readonly perRow?: boolean;
}

/** One use of a function. The three arrays run in parallel, over positional and then per-row named arguments. */
export interface CallShape {
  readonly name: string;
  readonly types: readonly SqlType[];
  /** An argument's value where it is constant. */
  readonly constants: readonly (Value | undefined)[];
  readonly names: readonly (string | undefined)[];
  readonly options: Readonly<Record<string, Value>>;
}

/** Of the signatures that fit, the binder takes the one with the cheapest implicit casts, and the first on a tie. */
export interface Signature {
  readonly args: readonly Parameter[];
  /** Any number of further arguments. */
  readonly rest?: Parameter;
  /** The further arguments all have names of the caller's choice, as in `struct_pack(a := 1)`. */
  readonly restNamed?: boolean;
  /** The positions of arguments that must be constant. */
  readonly constant?: readonly number[];
  readonly options?: Readonly<Record<string, Option>>;
  /** Positions of arguments (or `all`) that are brought to one common type, by the rules for CASE branches. */
  readonly unify?: readonly number[] | 'all';
  /** The types to cast the arguments to, once they fit `args`. Undefined means that they do not fit after all. */
  readonly coerce?: (call: CallShape) => readonly SqlType[] | undefined;
  /** The types of a lambda's parameters, from those of the arguments (NULL for itself) and the number of parameters written. */
  readonly lambda?: (types: readonly SqlType[], count: number) => readonly SqlType[];
  /** A function sees the arguments after their casts, and may throw to refuse a constant or an option. */
  readonly returns: SqlType | ((call: CallShape) => SqlType);
  /**
   * The kernel sees NULL arguments. Otherwise a scalar function gives NULL for them,
   * and an aggregate skips the rows that have one.
   */
  readonly takesNulls?: boolean;
  /** Names for the arguments, where they differ from the function's. */
  readonly parameters?: readonly string[];
}

export interface FunctionInfo {
  readonly kind: 'scalar' | 'aggregate' | 'window';
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly overloads: readonly Signature[];
  /** Two calls with the same arguments may differ, so it is never folded, repeated or moved. */
  readonly volatile?: boolean;
  /** A program's own JavaScript function, which exists only on the thread that added it. */
  readonly local?: boolean;
  /** For an aggregate: its result over no rows, if that is not NULL. */
  readonly ofNothing?: Value;
  /** For an aggregate: its result depends on the order of its rows. */
  readonly orderSensitive?: boolean;
  /** For an aggregate: what it computes of one argument, if the optimizer or moving windows have a shortcut for that. */
  readonly simple?: 'count' | 'sum' | 'mean' | 'min' | 'max';
  /** For a window function: one more than the number of rows before this one, with or without its ties. */
  readonly ranks?: boolean;
  /** For a scalar function: the Euclidean distance of two DOUBLE lists, which a join can answer from a k-d tree. */
  readonly euclidean?: boolean;
}

export interface FunctionCatalog {
  /** By lower-case name or alias. */
  find(name: string): FunctionInfo | undefined;
  names(): Iterable<string>;
}
