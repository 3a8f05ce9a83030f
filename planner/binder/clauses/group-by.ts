// GROUP BY, and the rule that what follows it reads only keys and aggregates.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Expression, GroupingElement, Select } from '../../../grammar/tree.js';
import {
  type ColumnId,
  type ColumnRef,
  compare,
  constant,
  idsOf,
  mapOperands,
  newColumn,
  type Scalar,
  scalarKey,
} from '../../expression.js';
import type { Aggregate, AggregateCall, Assignment } from '../../plan.js';
import { outputsOf, scalarsOf } from '../../plan-walk.js';
import { BIGINT, INTEGER } from '../../types.js';
import { bind, type Context } from '../context.js';
import { plainAggregate } from '../expressions/aggregates.js';
import { collationKey } from '../expressions/collation.js';
import type { GroupingCall, Stage } from '../stage.js';
import { type Output, outputByNumber } from './select-list.js';
import { expandExpression } from './star.js';

export interface Groups {
  readonly keys: readonly Scalar[];
  /** Each set lists positions in `keys`. */
  readonly sets: readonly (readonly number[])[];
}

export const NO_GROUPS: Groups = { keys: [], sets: [[]] };

const MAX_SETS = 4096;

export function bindGroupBy(
  groupBy: NonNullable<Select['groupBy']>,
  outputs: readonly Output[],
  context: Context,
): Groups {
  const { stage } = context;
  const keys: Scalar[] = [];
  const positionOf = (key: Scalar): number => {
    const position = keys.findIndex((other) => scalarKey(other) === scalarKey(key));
    return position < 0 ? keys.push(key) - 1 : position;
  };
  if (groupBy === 'all') {
    const own = new Set(context.scope.entries.map(({ column }) => column.id));
    const plain = outputs.filter(
      ({ value }) => stage.reach([value]).some(({ id }) => own.has(id)) && !computedAfter(value, stage),
    );
    return { keys, sets: [[...new Set(plain.map(({ value }) => positionOf(value)))]] };
  }
  const positionsOf = (written: Expression): number[] =>
    expandExpression(written, context).map((expression) => {
      const key = outputByNumber(expression, outputs, 'GROUP BY')?.value ?? bind(expression, context);
      const refused = computedAfter(key, stage);
      if (refused) throw new OgiveError('bind', `${refused} cannot be used in GROUP BY.`, { at: expression.at });
      return positionOf(key);
    });
  const sets = product(groupBy.map((element) => setsOf(element, positionsOf)));
  return { keys, sets: sets.map((set) => [...new Set(set)].sort((a, b) => a - b)) };
}

/** Names the part of an expression that is known only once the rows are grouped, if there is one. */
function computedAfter(scalar: Scalar, stage: Stage): string | undefined {
  const reached = stage.reach([scalar]);
  const results = new Set([...stage.aggregates.values(), ...stage.groupings].map(({ column }) => column.id));
  if (reached.some(({ id }) => results.has(id))) return 'An aggregate';
  return reached.some((column) => stage.pendingFor(column)?.kind === 'window') ? 'A window function' : undefined;
}

function setsOf(element: GroupingElement, positionsOf: (key: Expression) => number[]): number[][] {
  if (element.kind === 'keys') return [element.keys.flatMap(positionsOf)];
  const parts = element.elements.flatMap((part) => setsOf(part, positionsOf));
  if (element.kind === 'sets') return parts;
  if (element.kind === 'cube') return product(parts.map((part) => [part, []]));
  return Array.from({ length: parts.length + 1 }, (_, dropped) => parts.slice(0, parts.length - dropped).flat());
}

/** Every union of one set from each list. */
function product(choices: readonly number[][][]): number[][] {
  let sets: number[][] = [[]];
  for (const choice of choices) {
    if (sets.length * choice.length > MAX_SETS) {
      throw new OgiveError('limit', `GROUP BY has more than ${MAX_SETS} grouping sets.`);
    }
    sets = sets.flatMap((set) => choice.map((more) => [...set, ...more]));
  }
  return sets;
}

/** Puts the aggregation on the plan. */
export function planGroups({ keys, sets }: Groups, context: Context): void {
  const { stage, binder } = context;
  const calls: AggregateCall[] = [...stage.aggregates.values()];
  const replacements = new Map<string, Scalar>();
  const groups = keys.map((key): Assignment => {
    const value = collationKey(key, binder);
    const column = newColumn(key.kind === 'column' ? key.name : 'key', key.type);
    replacements.set(scalarKey(value), column);
    if (value !== key && sets.length === 1) {
      // Texts that a collation puts together are shown as the first of them.
      const shown = plainAggregate('first', key, binder);
      calls.push(shown);
      replacements.set(scalarKey(key), shown.column);
    } else {
      replacements.set(scalarKey(key), column);
    }
    return { column, value };
  });
  const grouping = sets.length > 1 ? { sets, column: newColumn('grouping set', INTEGER) } : undefined;
  for (const call of stage.groupings) {
    replacements.set(scalarKey(call.column), groupingBits(call, { keys, sets }, grouping?.column));
  }
  const draft: Aggregate = { kind: 'aggregate', input: stage.plan, groups, calls, grouping };
  stage.prepare(scalarsOf(draft));
  const ungrouped = idsOf(outputsOf(stage.plan));
  stage.enterGroups(
    { ...draft, input: stage.plan },
    lifter(replacements, grouping ? keys : [], ungrouped, stage.mentions),
  );
}

function lifter(
  replacements: ReadonlyMap<string, Scalar>,
  keys: readonly Scalar[],
  ungrouped: ReadonlySet<ColumnId>,
  mentions: ReadonlyMap<ColumnId, Span | undefined>,
): (scalar: Scalar) => Scalar {
  const lift = (scalar: Scalar): Scalar => {
    // A constant is a key only if GROUP BY named that very item, by its alias or number.
    if (scalar.kind === 'constant' && !keys.includes(scalar)) return scalar;
    const replacement = replacements.size > 0 ? replacements.get(scalarKey(scalar)) : undefined;
    if (replacement) return replacement;
    if (scalar.kind !== 'column' || !ungrouped.has(scalar.id)) return mapOperands(scalar, lift);
    const message = `The column "${scalar.name}" must be in GROUP BY or inside an aggregate such as any_value.`;
    throw new OgiveError('bind', message, { at: mentions.get(scalar.id) });
  };
  return lift;
}

const MAX_GROUPING_ARGUMENTS = 52;

function groupingBits({ args, at }: GroupingCall, { keys, sets }: Groups, setColumn?: ColumnRef): Scalar {
  const positions = args.map((argument) => keys.findIndex((key) => scalarKey(key) === scalarKey(argument)));
  if (positions.includes(-1) || positions.length > MAX_GROUPING_ARGUMENTS) {
    throw new OgiveError('bind', `GROUPING takes up to ${MAX_GROUPING_ARGUMENTS} keys of the GROUP BY.`, { at });
  }
  const results = sets.map((set) => {
    const bits = positions.reduce((earlier, position) => earlier * 2 + Number(!set.includes(position)), 0);
    return constant(bits, BIGINT);
  });
  if (!setColumn) return results[0];
  const branches = results.map((result, index) => ({
    when: compare('=', setColumn, constant(index, INTEGER)),
    result,
  }));
  return { kind: 'case', type: BIGINT, branches: branches.slice(1), otherwise: results[0] };
}
