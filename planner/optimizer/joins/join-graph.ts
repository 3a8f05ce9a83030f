// A run of inner joins as a graph: its inputs, and the conditions that tie them together.
import { and, type ColumnId, columnsRead, compare, type Scalar, scalarKey } from '../../expression.js';
import type { Plan } from '../../plan.js';
import { outputsOf } from '../../plan-walk.js';
import { type Domain, domainOf, estimateRows, sharedDomain, UNKNOWN_SHARE } from '../estimate.js';
import { filtered } from '../rule.js';

/** Expressions that are all equal. Any two of them can join their inputs, whether or not the query compares those two. */
type EqualSet = symbol;

/** Some of the inputs, joined. */
export interface JoinTree {
  readonly plan: Plan;
  readonly rows: number;
  readonly cost: number;
  /** The position, as written, of its earliest input. */
  readonly first: number;
  readonly keys: ReadonlyMap<EqualSet, Readonly<{ value: Scalar; domain: Domain }>>;
  /** The other conditions that read it, with how many of the inputs that they read are in it. */
  readonly conditions: ReadonlyMap<Condition, number>;
}

export interface Condition {
  readonly test: Scalar;
  readonly inputCount: number;
}

/** A tree for each input. Every conjunct reads at least one of them. */
export function leavesOf(inputs: readonly Plan[], conjuncts: readonly Scalar[]): JoinTree[] {
  const inputOf = new Map<ColumnId, number>();
  inputs.forEach((input, position) => outputsOf(input).forEach(({ id }) => inputOf.set(id, position)));
  const inputsRead = (scalar: Scalar): number[] => [
    ...new Set(columnsRead([scalar]).map(({ id }) => inputOf.get(id)!)),
  ];

  const equalities: [Scalar, Scalar][] = [];
  const parts = inputs.map(() => ({
    filters: [] as Scalar[],
    keys: new Map<EqualSet, { value: Scalar; domain: Domain }>(),
    conditions: new Map<Condition, number>(),
  }));
  for (const test of conjuncts) {
    const read = inputsRead(test);
    const sides = test.kind === 'compare' && test.operator === '=' ? ([test.left, test.right] as const) : undefined;
    const condition = { test, inputCount: read.length };
    if (read.length < 2) parts[read[0] ?? 0].filters.push(test);
    else if (sides?.every((side) => inputsRead(side).length === 1)) equalities.push([...sides]);
    else for (const position of read) parts[position].conditions.set(condition, 1);
  }
  for (const members of equalSets(equalities)) {
    const set = Symbol('equal');
    for (const value of members) {
      const [position] = inputsRead(value);
      const { keys, filters } = parts[position];
      const earlier = keys.get(set);
      if (earlier) filters.push(compare('=', earlier.value, value));
      else keys.set(set, { value, domain: domainOf(value, inputs[position]) });
    }
  }
  return parts.map(({ filters, keys, conditions }, first) => {
    const plan = filtered(inputs[first], filters);
    return { plan, rows: estimateRows(plan), cost: 0, first, keys, conditions };
  });
}

function equalSets(equalities: readonly (readonly [Scalar, Scalar])[]): Set<Scalar[]> {
  const setOf = new Map<string, Scalar[]>();
  for (const pair of equalities) {
    const [a, b] = pair.map((value) => setOf.get(scalarKey(value)) ?? [value]);
    const both = a === b ? a : [...a, ...b];
    for (const value of both) setOf.set(scalarKey(value), both);
  }
  return new Set(setOf.values());
}

/** The share of all pairs that a join of the two keeps, or undefined if no condition joins them. */
export function shareOfPairs(a: JoinTree, b: JoinTree): number | undefined {
  let [product, largest, tableRows] = [1, 0, 0];
  for (const [set, { domain }] of b.keys) {
    const other = a.keys.get(set)?.domain;
    if (!other) continue;
    const size = sharedDomain(domain, other);
    product *= size;
    largest = Math.max(largest, size);
    tableRows = Math.max(tableRows, Math.min(domain.rows, other.rows));
  }
  const others = conditionsMet(a, b).length;
  if (largest === 0 && others === 0) return undefined;
  // The columns of a compound key are not independent: together they have no more values than their table has rows.
  return UNKNOWN_SHARE ** others / Math.min(product, Math.max(1, largest, tableRows));
}

function conditionsMet(a: JoinTree, b: JoinTree): Condition[] {
  const met: Condition[] = [];
  for (const [condition, count] of b.conditions) {
    if (count + (a.conditions.get(condition) ?? 0) === condition.inputCount) met.push(condition);
  }
  return met;
}

/** Holding a row in a hash table costs about this many times as much as looking one up. */
const BUILD_COST = 3;

export function rowsOfJoin(a: JoinTree, b: JoinTree, share: number): number {
  return Math.max(1, a.rows * b.rows * share);
}

export function costOfJoin(a: JoinTree, b: JoinTree, share: number): number {
  const work = Math.max(a.rows, b.rows) + BUILD_COST * Math.min(a.rows, b.rows) + rowsOfJoin(a, b, share);
  return a.cost + b.cost + work;
}

/** A side this small is built wherever it was written, so that small joins come out in the order people expect. */
export const TRIVIAL_ROWS = 1000;

export function joinTrees(a: JoinTree, b: JoinTree, share: number): JoinTree {
  const [earlier, later] = a.first < b.first ? [a, b] : [b, a];
  const [left, right] = later.rows > Math.max(earlier.rows, TRIVIAL_ROWS) ? [later, earlier] : [earlier, later];
  const tests: Scalar[] = [];
  const keys = new Map(left.keys);
  for (const [set, key] of right.keys) {
    const other = left.keys.get(set);
    if (other) tests.push(compare('=', other.value, key.value));
    if (!other || key.domain.rows < other.domain.rows) keys.set(set, { ...key, value: (other ?? key).value });
  }
  const conditions = new Map(left.conditions);
  for (const [condition, count] of right.conditions) {
    conditions.set(condition, count + (conditions.get(condition) ?? 0));
  }
  for (const condition of conditionsMet(left, right)) {
    tests.push(condition.test);
    conditions.delete(condition);
  }
  const plan: Plan = { kind: 'join', type: 'inner', left: left.plan, right: right.plan, condition: and(tests) };
  return { plan, rows: rowsOfJoin(a, b, share), cost: costOfJoin(a, b, share), first: earlier.first, keys, conditions };
}
