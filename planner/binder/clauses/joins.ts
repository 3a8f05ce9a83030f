// Joins of two bound sides.
import { OgiveError } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import type { Join } from '../../../grammar/tree.js';
import { freeColumns } from '../../decorrelation/free-columns.js';
import { and, columnsRead, conjunctsOf, idsOf, newColumn, type Scalar, TRUE } from '../../expression.js';
import type { Assignment, JoinType, Plan } from '../../plan.js';
import { extended, joinOf } from '../../plan-rewrite.js';
import { outputsOf } from '../../plan-walk.js';
import { type Binder, type Context, plainContext, type Surroundings } from '../context.js';
import { comparison } from '../expressions/comparisons.js';
import { bindCondition, coalesceOf } from '../expressions/conditionals.js';
import { hintAmong } from '../expressions/names.js';
import { entryOf, Scope, type ScopeEntry } from '../scope.js';
import type { Stage } from '../stage.js';
import { planAsofJoin, planNearestJoin } from './closest-joins.js';
import type { Source } from './tables.js';

export type Sides = Readonly<{ left: Source; right: Source; mayBeLateral: boolean }>;

type Pair = Readonly<{ left: ScopeEntry; right: ScopeEntry }>;

export function bindJoin(node: Join, sides: Sides, surroundings: Surroundings): Source {
  const { left, right } = sides;
  const { type, at } = node;
  const { binder } = surroundings;
  refuseMixedKinds(node);
  const scope = left.scope.beside(right.scope);
  const lateral = sides.mayBeLateral && readsFrom(right.plan, left.plan);
  if (lateral && (type === 'right' || type === 'full' || type === 'positional' || node.asof || node.nearest)) {
    throw new OgiveError('bind', 'The right side of this kind of join cannot read the left side.', { at });
  }
  if (type === 'positional') return { plan: { kind: 'positionalJoin', left: left.plan, right: right.plan }, scope };
  if (type === 'cross') return { plan: { ...joinOf('inner', left.plan, right.plan), dependent: lateral }, scope };

  const context = plainContext(surroundings, 'a join condition', scope);
  const pairs = usingPairs(node, sides);
  const conditions = pairs.map((pair, index) => {
    const operator = node.asof && index === pairs.length - 1 ? '>=' : '=';
    return comparison(operator, pair.left.column, pair.right.column, binder, at);
  });
  const condition = node.on ? bindCondition(node.on, context) : and(conditions);
  let plan: Plan;
  if (node.nearest) plan = planNearestJoin(node, left.plan, right.plan, context);
  else if (node.asof) plan = planAsofJoin(node, left.plan, right.plan, condition, context);
  else plan = planJoin({ type, left: left.plan, right: right.plan, condition, lateral }, context, node);
  if (type === 'semi' || type === 'anti') return { plan, scope: left.scope };
  return pairs.length > 0 ? mergePairs({ plan, scope }, pairs, node, binder) : { plan, scope };
}

function refuseMixedKinds({ type, natural, asof, nearest, on, using, at }: Join): void {
  if (nearest && (asof || on || using)) {
    const advice = 'Filter the right side in a subquery, or take more neighbours and filter them in WHERE.';
    throw new OgiveError('bind', `A NEAREST join takes no ON, USING or ASOF. ${advice}`, { at });
  }
  if ((natural || asof) && (type === 'cross' || type === 'positional')) {
    throw new OgiveError('bind', `A ${type.toUpperCase()} JOIN cannot be NATURAL or ASOF.`, { at });
  }
}

function readsFrom(reader: Plan, source: Plan): boolean {
  const offered = idsOf(outputsOf(source));
  return freeColumns(reader).some(({ id }) => offered.has(id));
}

type Draft = Readonly<{ type: JoinType; left: Plan; right: Plan; condition: Scalar; lateral: boolean }>;

function planJoin(draft: Draft, { stage, binder }: Context, node: Join): Plan {
  const { type, left, right, condition, lateral } = draft;
  if (!stage.hasPending) return { ...joinOf(type, left, right, condition), dependent: lateral };
  const conditions = conjunctsOf(condition);
  const waits = (part: Scalar): boolean => columnsRead([part]).some((column) => stage.pendingFor(column));
  const plain = and(conditions.filter((part) => !waits(part)));
  const waiting = and(conditions.filter(waits));
  if (type === 'inner') return filtered({ ...joinOf(type, left, right, plain), dependent: lateral }, waiting, stage);

  // A subquery that reads one side is computed on that side.
  const subqueries = columnsRead([waiting]).filter((column) => stage.pendingFor(column));
  const reads = (subquery: Scalar, side: Plan): boolean =>
    stage.reach([subquery]).some(({ id }) => outputsOf(side).some((column) => column.id === id));
  const ofRight = subqueries.filter((subquery) => !reads(subquery, left));
  const ofLeft = subqueries.filter((subquery) => !ofRight.includes(subquery) && !reads(subquery, right));
  if (ofLeft.length + ofRight.length === subqueries.length) {
    const join = joinOf(type, prepared(left, ofLeft, stage), prepared(right, ofRight, stage), condition);
    return { ...join, dependent: lateral };
  }
  if (type === 'full') {
    throw new OgiveError('bind', 'A subquery in the condition of a FULL JOIN cannot read both sides.', { at: node.at });
  }
  // One that reads both makes the join lateral.
  binder.outerReferences++;
  const [kept, other] = type === 'right' ? [right, left] : [left, right];
  const matches = filtered({ kind: 'filter', input: other, condition: plain }, waiting, stage);
  return { ...joinOf(type === 'right' ? 'left' : type, kept, matches, TRUE), dependent: true };
}

function prepared(input: Plan, scalars: readonly Scalar[], stage: Stage): Plan {
  stage.plan = input;
  stage.prepare(scalars);
  return stage.plan;
}

function filtered(input: Plan, condition: Scalar, stage: Stage): Plan {
  return { kind: 'filter', input: prepared(input, [condition], stage), condition };
}

function usingPairs({ natural, using, at }: Join, { left, right }: Sides): Pair[] {
  const find = (name: string, { scope }: Source, side: string): ScopeEntry => {
    const entry = scope.find(name, undefined, at);
    if (entry) return entry;
    const names = scope.visible().map(({ column }) => column.name);
    const message = `USING names "${name}", but the ${side} side has no such column.${hintAmong(name, names)}`;
    throw new OgiveError('bind', message, { at });
  };
  let names = using ?? [];
  if (natural) {
    const offered = new Set(right.scope.visible().map(({ key }) => key));
    names = left.scope.visible().flatMap(({ key }) => (offered.has(key) ? [key] : []));
    if (names.length === 0) throw new OgiveError('bind', 'The sides of a NATURAL JOIN share no column name.', { at });
  }
  const unique = names.filter((name, index) => names.findIndex((other) => sameName(other, name)) === index);
  return unique.map((name) => ({ left: find(name, left, 'left'), right: find(name, right, 'right') }));
}

/** Each pair of USING columns is shown as one, in the place of the left. */
function mergePairs({ plan, scope }: Source, pairs: readonly Pair[], { type, at }: Join, binder: Binder): Source {
  const items: Assignment[] = [];
  const shownFor = ({ left, right }: Pair): ScopeEntry => {
    if (type !== 'full') return entryOf({ ...(type === 'right' ? right : left).column, name: left.column.name });
    const value = coalesceOf([left.column, right.column], binder, at);
    const column = newColumn(left.column.name, value.type);
    items.push({ column, value });
    return entryOf(column);
  };
  const entries = scope.entries.flatMap((entry): ScopeEntry[] => {
    const pair = pairs.find(({ left, right }) => left === entry || right === entry);
    if (!pair) return [entry];
    const merged: ScopeEntry = { ...entry, visibility: 'merged' };
    return pair.left === entry ? [shownFor(pair), merged] : [merged];
  });
  return { plan: extended(plan, items), scope: new Scope(entries) };
}
