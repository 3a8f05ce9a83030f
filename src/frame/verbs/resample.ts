// Aggregates by time bucket. The buckets that have no rows are added, with what the aggregates give for no rows.
import { call, cast, column, literal, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import type { Expression, Query, Select, SelectItem, TableReference } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { isOnCalendar, typeName } from '../../../planner/types.js';
import { checkOptions } from '../../session/options.js';
import { selectItems } from '../arguments.js';
import { badArgument, columnName, columnNames, type OneOrMore, requireColumns } from '../checks.js';
import { flattenCalls } from '../nested-calls.js';
import { ascending, binary, derived, isNull, item, logical } from '../nodes.js';
import type { Stage, Step } from '../stage.js';
import { aggregateRows, groupingBy } from './aggregate.js';
import { filterRows } from './filter.js';
import { resolveItems } from './select.js';

export interface ResampleOptions<Name extends string = string> {
  /** Each of these groups gets its own run of buckets, from its first time to its last. */
  readonly by?: OneOrMore<Name>;
}

type Buckets = Readonly<{ time: string; width: Expression; by: readonly string[] }>;

const BUCKETS = 'resampled buckets';

export function bucketsOf(time: unknown, every: unknown, options: ResampleOptions): Buckets {
  checkOptions(options, ['by'], 'resample');
  if (typeof every !== 'string') throw badArgument('resample', "an interval such as '1 day'", every);
  const width = cast(literal(every), namedType('INTERVAL'));
  return { time: columnName('resample', time), width, by: columnNames('by', options.by) };
}

export function resample(buckets: Buckets, args: readonly unknown[]): Step {
  const given = selectItems('agg', args);
  const { time, width, by } = buckets;
  const keyNames = [...by, time];
  return async (input) => {
    const isDate = await checkTime(time, input);
    const keys = [...by.map((name) => item(column(name))), item(call('time_bucket', [width, column(time)]), time)];
    const keyValues = keys.map(({ expression }) => expression);
    const { stage, items: results } = await flattenCalls(await resolveItems(given, input, keyNames), input, keyValues);
    const filled = aggregateRows(filterRows(stage, isNull(column(time), true)), keys, results);
    const names = await filled.names();
    const resultNames = names.slice(keys.length);
    const named = results.map(({ expression }, index) => item(expression, resultNames[index]));
    const query: Query = {
      kind: 'select',
      with: { recursive: false, tables: [{ name: BUCKETS, query: filled.query }] },
      items: [...keyNames.map((name) => item(column('grid', name))), ...resultNames.map((name) => cell(name, time))],
      from: withEmpty(gridJoin(buckets, isDate), stage, named),
      orderBy: ascending(keyNames.map((name) => column('grid', name))),
    };
    return input.withQuery(query, names);
  };
}

/** Gives whether the column is a DATE. */
async function checkTime(time: string, input: Stage): Promise<boolean> {
  const fields = await input.fields();
  requireColumns([time], await input.names());
  const { type } = fields.find(({ name }) => sameName(name, time))!;
  if (isOnCalendar(type)) return type.kind === 'date';
  throw new OgiveError('type', `resample takes dates or timestamps, but "${time}" is ${typeName(type)}.`);
}

function cell(name: string, time: string): SelectItem {
  const branches = [{ when: isNull(column('filled', time)), result: column('empty', name) }];
  return item({ kind: 'case', branches, otherwise: column('filled', name) }, name);
}

/** The filled buckets are united with the series, so that none is lost where a change of clocks shifts the series. */
function grid({ time, width, by }: Buckets, isDate: boolean): Query {
  const from: TableReference = { kind: 'table', path: [BUCKETS] };
  const groups = by.map((name) => column(name));
  const select = (value: Expression, source: TableReference): Select => ({
    kind: 'select',
    items: [...groups.map((group) => item(group)), item(value, time)],
    from: source,
  });
  const series = call('generate_series', [call('min', [column(time)]), call('max', [column(time)]), width]);
  const lists = { ...select(series, from), groupBy: by.length > 0 ? groupingBy(groups) : undefined };
  const steps = select(call('unnest', [column(time)]), derived(lists));
  const bucket = call('time_bucket', [width, isDate ? cast(column(time), namedType('DATE')) : column(time)]);
  const [left, right] = [select(bucket, derived(steps)), select(column(time), from)];
  return { kind: 'setOperation', operator: 'union', all: false, byName: false, left, right };
}

function gridJoin(buckets: Buckets, isDate: boolean): TableReference {
  const matches = [...buckets.by, buckets.time].map((name) =>
    binary(column('grid', name), 'is not distinct from', column('filled', name)),
  );
  const right: TableReference = { kind: 'table', path: [BUCKETS], alias: { name: 'filled' } };
  return {
    kind: 'join',
    type: 'left',
    left: derived(grid(buckets, isDate), 'grid'),
    right,
    on: logical('and', matches),
  };
}

function withEmpty(left: TableReference, input: Stage, results: readonly SelectItem[]): TableReference {
  if (results.length === 0) return left;
  const noRows = input.withRows({ ...input.select(), limit: valueExpression(0) });
  return { kind: 'join', type: 'cross', left, right: derived(aggregateRows(noRows, [], results).query, 'empty') };
}
