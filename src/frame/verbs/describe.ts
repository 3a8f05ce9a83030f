// A row for each statistic and a column for each column, as pandas lays it out.
import { call, cast, column, literal, namedType } from '../../../grammar/build.js';
import type { Expression } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { isNumeric } from '../../../planner/types.js';
import { item } from '../nodes.js';
import type { Step } from '../stage.js';

type Statistics = Readonly<Record<string, (values: Expression) => Expression>>;

function percentile(share: number): (values: Expression) => Expression {
  return (values) => call('quantile', [values, valueExpression(share)]);
}

const OF_NUMBERS: Statistics = {
  count: (values) => call('count', [values]),
  mean: (values) => call('avg', [values]),
  std: (values) => call('stddev', [values]),
  min: (values) => call('min', [values]),
  '25%': percentile(0.25),
  '50%': percentile(0.5),
  '75%': percentile(0.75),
  max: (values) => call('max', [values]),
};

const OF_OTHERS: Statistics = {
  count: OF_NUMBERS.count,
  unique: (values) => ({ ...call('count', [values]), distinct: true }),
  top: (values) => call('mode', [values]),
};

export const describe: Step = async (input) => {
  const fields = await input.fields();
  if (fields.length === 0) return input;
  const numeric = fields.filter(({ type }) => isNumeric(type));
  const [chosen, statistics, type] =
    numeric.length > 0 ? [numeric, OF_NUMBERS, 'DOUBLE'] : [fields, OF_OTHERS, 'VARCHAR'];
  const lists = chosen.map(({ name }) => {
    const values = numeric.length > 0 ? cast(column(name), namedType(type)) : column(name);
    const items = Object.values(statistics).map((statistic) => cast(statistic(values), namedType(type)));
    return item({ kind: 'list', items }, name);
  });
  const labels: Expression = { kind: 'list', items: Object.keys(statistics).map((label) => literal(label)) };
  return input
    .withItems(lists)
    .withItems([
      item(call('unnest', [labels]), 'statistic'),
      ...chosen.map(({ name }) => item(call('unnest', [column(name)]), name)),
    ]);
};
