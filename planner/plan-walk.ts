// Generic access to a plan node's inputs, expressions and columns.
import type { Frame, FrameBound } from '../grammar/tree.js';
import type { ColumnRef, Scalar } from './expression.js';
import type { AggregateCall, Assignment, KeyPair, Plan, Relation, SortKey } from './plan.js';

export function inputsOf(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'reference':
      return [];
    case 'join':
    case 'asofJoin':
    case 'nearestJoin':
    case 'positionalJoin':
      return [plan.left, plan.right];
    case 'union':
      return plan.inputs.map((input) => input.plan);
    case 'setOperation':
      return [plan.left.plan, plan.right.plan];
    case 'materialize':
      return [plan.definition.plan, plan.input];
    case 'recursive':
      return [plan.anchor.plan, plan.step.plan];
    default:
      return [plan.input];
  }
}

/** The node over changed inputs, which are visited in the order of `inputsOf`. */
export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  const relation = (input: Relation): Relation => ({ plan: change(input.plan), columns: input.columns });
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'reference':
      return plan;
    case 'join':
    case 'asofJoin':
    case 'nearestJoin':
    case 'positionalJoin':
      return { ...plan, left: change(plan.left), right: change(plan.right) };
    case 'union':
      return { ...plan, inputs: plan.inputs.map(relation) };
    case 'setOperation':
      return { ...plan, left: relation(plan.left), right: relation(plan.right) };
    case 'materialize':
      return { ...plan, definition: relation(plan.definition), input: change(plan.input) };
    case 'recursive':
      return { ...plan, anchor: relation(plan.anchor), step: relation(plan.step) };
    default:
      return { ...plan, input: change(plan.input) };
  }
}

const outputs = new WeakMap<Plan, readonly ColumnRef[]>();

/** The columns that a node gives. */
export function outputsOf(plan: Plan): readonly ColumnRef[] {
  let columns = outputs.get(plan);
  if (!columns) {
    columns = findOutputs(plan);
    outputs.set(plan, columns);
  }
  return columns;
}

function findOutputs(plan: Plan): readonly ColumnRef[] {
  const made = (items: readonly { column: ColumnRef }[]): ColumnRef[] => items.map((item) => item.column);
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'reference':
    case 'union':
    case 'setOperation':
    case 'recursive':
      return plan.columns;
    case 'project':
      return made(plan.items);
    case 'aggregate':
      return made([...plan.groups, ...plan.calls, ...(plan.grouping ? [plan.grouping] : [])]);
    case 'window':
      return [...outputsOf(plan.input), ...made(plan.calls)];
    case 'unnest':
      return [...outputsOf(plan.input), ...made(plan.lists)];
    case 'join':
      if (plan.mark) return [...outputsOf(plan.left), plan.mark.column];
      if (plan.type === 'semi' || plan.type === 'anti') return outputsOf(plan.left);
      return [...outputsOf(plan.left), ...outputsOf(plan.right)];
    case 'asofJoin':
    case 'nearestJoin':
    case 'positionalJoin':
      return [...outputsOf(plan.left), ...outputsOf(plan.right)];
    default:
      return outputsOf(plan.input);
  }
}

type Change = (scalar: Scalar) => Scalar;

/** The node with its own expressions changed. Its inputs, and the columns of its relations, stay as they are. */
export function mapScalars(plan: Plan, change: Change): Plan {
  const all = (scalars: readonly Scalar[]): Scalar[] => scalars.map((scalar) => change(scalar));
  const pair = ({ left, right }: KeyPair): KeyPair => ({ left: change(left), right: change(right) });
  switch (plan.kind) {
    case 'values':
      return { ...plan, rows: plan.rows.map(all) };
    case 'filter':
      return { ...plan, condition: change(plan.condition) };
    case 'project':
      return { ...plan, items: mapValues(plan.items, change) };
    case 'aggregate':
      return {
        ...plan,
        groups: mapValues(plan.groups, change),
        calls: plan.calls.map((call) => mapCall(call, change)),
      };
    case 'window': {
      const calls = plan.calls.map((call) => ({ ...mapCall(call, change), frame: mapFrame(call.frame, change) }));
      return { ...plan, partitionBy: all(plan.partitionBy), orderBy: mapValues(plan.orderBy, change), calls };
    }
    case 'join': {
      const mark = plan.mark && { column: plan.mark.column, test: change(plan.mark.test) };
      return { ...plan, condition: change(plan.condition), mark };
    }
    case 'asofJoin':
      return { ...plan, keys: plan.keys.map(pair), order: pair(plan.order) };
    case 'nearestJoin':
      return { ...plan, points: pair(plan.points) };
    case 'sort':
    case 'topN':
      return { ...plan, keys: mapValues(plan.keys, change) };
    case 'distinct':
      return { ...plan, keys: all(plan.keys) };
    case 'unnest':
      return { ...plan, lists: mapValues(plan.lists, change) };
    default:
      return plan;
  }
}

/** A node's own expressions. */
export function scalarsOf(plan: Plan): Scalar[] {
  const found: Scalar[] = plan.kind === 'filter' && plan.sieves ? plan.sieves.map((sieve) => sieve.column) : [];
  mapScalars(plan, (scalar) => {
    found.push(scalar);
    return scalar;
  });
  return found;
}

function mapValues<Item extends Assignment | SortKey>(items: readonly Item[], change: Change): Item[] {
  return items.map((item) => ({ ...item, value: change(item.value) }));
}

function mapCall<Call extends AggregateCall>(call: Call, change: Change): Call {
  const args = call.args.map((argument) => change(argument));
  return { ...call, args, filter: call.filter && change(call.filter), orderBy: mapValues(call.orderBy, change) };
}

function mapFrame(frame: Frame<Scalar>, change: Change): Frame<Scalar> {
  const bound = (edge: FrameBound<Scalar>): FrameBound<Scalar> =>
    'offset' in edge ? { kind: edge.kind, offset: change(edge.offset) } : edge;
  return { ...frame, start: bound(frame.start), end: bound(frame.end) };
}

/** Items that pass these columns through a projection. */
export function passThrough(columns: readonly ColumnRef[]): Assignment[] {
  return columns.map((column) => ({ column, value: column }));
}
