// One plan node as one line.
import { words } from '../../grammar/printer/names.js';
import type { FrameBound } from '../../grammar/tree.js';
import { conjunctsOf, type Scalar } from '../expression.js';
import type { Aggregate, AggregateCall, Assignment, Join, KeyPair, Plan, Scan, SortKey, Window } from '../plan.js';
import type { PlanNames } from './names.js';
import { argumentsText, scalarText } from './scalars.js';

export function describeNode(plan: Plan, names: PlanNames): string {
  const list = (scalars: readonly Scalar[]): string => listText(scalars, names);
  const pair = ({ left, right }: KeyPair, operator: string): string => `${list([left])} ${operator} ${list([right])}`;
  switch (plan.kind) {
    case 'scan':
      return describeScan(plan, names);
    case 'values':
      return `Values (${list(plan.columns)}) ${plan.rows.length} ${plan.rows.length === 1 ? 'row' : 'rows'}`;
    case 'filter':
      return `Filter ${list([plan.condition])}`;
    case 'project':
      return `Project ${itemsText(plan.items, names)}`;
    case 'aggregate':
      return describeAggregate(plan, names);
    case 'window':
      return describeWindow(plan, names);
    case 'join':
      return describeJoin(plan, names);
    case 'asofJoin': {
      const tests = [...plan.keys.map((key) => pair(key, '=')), pair(plan.order, plan.operator)];
      return `Join ${plan.type} asof on ${tests.join(' AND ')}`;
    }
    case 'nearestJoin':
      return `Join ${plan.type} nearest ${plan.count} by ${pair(plan.points, 'to')}`;
    case 'positionalJoin':
      return 'Join positional';
    case 'sort':
      return `Sort ${keysText(plan.keys, names)}`;
    case 'topN':
      return words(`Top ${plan.count}`, plan.offset > 0 && `offset ${plan.offset}`, `by ${keysText(plan.keys, names)}`);
    case 'limit':
      return words(`Limit ${plan.count === Infinity ? 'all' : plan.count}`, plan.offset > 0 && `offset ${plan.offset}`);
    case 'distinct':
      return `Distinct ${list(plan.keys)}`;
    case 'union':
      return `Union all (${list(plan.columns)})`;
    case 'setOperation':
      return words(plan.operator === 'except' ? 'Except' : 'Intersect', plan.all && 'all', `(${list(plan.columns)})`);
    case 'unnest':
      return `Unnest ${itemsText(plan.lists, names)}`;
    case 'sample':
      return words(`Sample ${plan.size} ${plan.unit}`, plan.seed !== undefined && `seed ${plan.seed}`);
    case 'materialize':
      return `Materialize ${names.relation(plan.id)} (${list(plan.definition.columns)})`;
    case 'recursive':
      return words(`Recursive ${names.relation(plan.id)}`, plan.distinct && 'distinct', `(${list(plan.columns)})`);
    default:
      return `Read ${names.relation(plan.id)} (${list(plan.columns)})`;
  }
}

function listText(scalars: readonly Scalar[], names: PlanNames): string {
  return scalars.map((scalar) => scalarText(scalar, names)).join(', ');
}

function describeScan(scan: Scan, names: PlanNames): string {
  const nameOf = (position: number): string => scan.table.columns[position].name;
  const tested = [...new Set(scan.filters.map(({ position }) => nameOf(position)))];
  return words(
    `Scan ${names.table(scan)} (${scan.positions.map(nameOf).join(', ')})`,
    tested.length > 0 && `with filters on ${tested.join(', ')}`,
    scan.limit !== undefined && `limit ${scan.limit}`,
  );
}

function describeAggregate({ calls, groups, grouping }: Aggregate, names: PlanNames): string {
  return words(
    'Aggregate',
    calls.map((call) => `${callText(call, names)} AS ${names.column(call.column)}`).join(', '),
    groups.length > 0 && `by ${itemsText(groups, names)}`,
    grouping && `in ${grouping.sets.length} grouping sets`,
  );
}

function describeJoin({ type, condition, mark, smallLeft }: Join, names: PlanNames): string {
  const hasCondition = conjunctsOf(condition).length > 0;
  return words(
    `Join ${type === 'inner' && !hasCondition ? 'cross' : type}`,
    hasCondition && `on ${scalarText(condition, names)}`,
    mark && `any(${scalarText(mark.test, names)}) AS ${names.column(mark.column)}`,
    smallLeft && '(left side first)',
  );
}

function describeWindow({ calls, partitionBy, orderBy, keep }: Window, names: PlanNames): string {
  const bound = (edge: FrameBound<Scalar>): string =>
    words('offset' in edge && scalarText(edge.offset, names), edge.kind);
  const texts = calls.map((call) => {
    const { unit, start, end } = call.frame;
    const frame = `[${unit} from ${bound(start)} to ${bound(end)}]`;
    return words(callText(call, names), call.ignoreNulls && 'IGNORE NULLS', frame, `AS ${names.column(call.column)}`);
  });
  return words(
    `Window ${texts.join(', ')}`,
    partitionBy.length > 0 && `partition by ${listText(partitionBy, names)}`,
    orderBy.length > 0 && `order by ${keysText(orderBy, names)}`,
    keep !== undefined && `keep ${keep}`,
  );
}

function callText(call: AggregateCall, names: PlanNames): string {
  const order = call.orderBy.length > 0 && `ORDER BY ${keysText(call.orderBy, names)}`;
  const filter = call.filter && `FILTER (${scalarText(call.filter, names)})`;
  return words(`${call.name}(${words(call.distinct && 'DISTINCT', argumentsText(call, names), order)})`, filter);
}

function itemsText(items: readonly Assignment[], names: PlanNames): string {
  const texts = items.map(({ column, value }) => {
    const [text, name] = [scalarText(value, names), names.column(column)];
    return text === name ? name : `${text} AS ${name}`;
  });
  return texts.join(', ');
}

function keysText(keys: readonly SortKey[], names: PlanNames): string {
  const texts = keys.map(({ value, collation, descending, nullsFirst }) =>
    words(
      scalarText(value, names),
      collation && `COLLATE "${collation}"`,
      descending && 'DESC',
      nullsFirst && 'NULLS FIRST',
    ),
  );
  return texts.join(', ');
}
