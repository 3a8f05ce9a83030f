// What is known at each place in a query while it is being bound.
import type { Expression, Query, Select } from '../../grammar/tree.js';
import type { BindingEnvironment, Eventually } from '../catalog.js';
import type { ColumnRef, Scalar } from '../expression.js';
import type { Relation } from '../plan.js';
import type { Field } from '../types.js';
import { Scope } from './scope.js';
import { Stage } from './stage.js';

/** A table's column that a query's values are to be stored in. */
export interface Target extends Field {
  readonly default?: Expression;
}

/** One statement's binding. The clauses reach each other through it, since queries and expressions nest. */
export interface Binder {
  readonly environment: BindingEnvironment;
  /** How many names have resolved to a column of an enclosing query. If a subquery adds none, it is not correlated. */
  outerReferences: number;
  query(query: Query, surroundings: Surroundings, targets?: readonly Target[]): Relation;
  expression(expression: Expression, context: Context): Scalar;
  /** The answer to a request that may take a while, such as opening a file. */
  wait<Answer>(request: () => Eventually<Answer>): Answer;
}

/** A WITH query, linked to those that were in sight where it was defined. */
export interface CommonRelation {
  readonly id: number;
  readonly name: string;
  readonly columns: readonly ColumnRef[];
  /** Absent within a recursive query's own step. */
  readonly definition?: Relation;
  readonly previous?: CommonRelation;
  used: boolean;
}

/** What a query can see from outside itself. */
export interface Surroundings {
  readonly binder: Binder;
  readonly common?: CommonRelation;
  readonly outer?: Context;
}

export type Feature = 'aggregate' | 'window' | 'unnest';

/** The aliases of a select list, as one clause sees them. */
export interface Aliases {
  names(): readonly string[];
  find(name: string, context: Context): Scalar | undefined;
  /** Whether an alias is meant where this column has its name too. */
  hides?(column: ColumnRef): boolean;
}

/** What an expression can see and use. */
export interface Context extends Surroundings {
  readonly scope: Scope;
  readonly stage: Stage;
  /** Completes "An aggregate cannot be used in …". */
  readonly place: string;
  readonly allows: readonly Feature[];
  readonly aliases?: Aliases;
  readonly windows?: Select['windows'];
  /** The parameters of the enclosing lambdas, innermost first. */
  readonly parameters?: readonly ColumnRef[];
}

/** A context without aggregates, windows or aliases. */
export function plainContext(
  { binder, common, outer }: Surroundings,
  place: string,
  scope = Scope.EMPTY,
  stage = new Stage(),
): Context {
  return { binder, common, outer, scope, stage, place, allows: [] };
}

/** The surroundings of a query that stands within this context. */
export function within(context: Context): Surroundings {
  return { binder: context.binder, common: context.common, outer: context };
}

export function bind(expression: Expression, context: Context): Scalar {
  return context.binder.expression(expression, context);
}

export function bindAll(expressions: readonly Expression[], context: Context): Scalar[] {
  return expressions.map((expression) => context.binder.expression(expression, context));
}
