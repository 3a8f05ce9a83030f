import { MILLIS_PER_DAY } from '../../../exec/temporal/calendar.js';
import { OgiveError } from '../../../grammar/errors.js';
import { typeName } from '../../../planner/types.js';
import { col, expr } from '../../frame/expression/constructors.js';
import { isTime, type Job, loadColumns } from '../columns.js';
import { type Data, keysOf, observe, perGroup } from '../data.js';
import { countText } from '../numbers.js';
import { along, axisTitle, BLUE, type Chart, type Layer, ORANGE, panels, panelWidth } from '../spec.js';

const PRICES = ['open', 'high', 'low', 'close'] as const;
const USUAL_CANDLES = 150;
const MOST_CANDLES = 5000;

// biome-ignore format: a line for each unit
const PERIODS: readonly (readonly [string, number])[] = [
  ['1 millisecond', 1], ['100 milliseconds', 100],
  ['1 second', 1000], ['15 seconds', 15_000],
  ['1 minute', 60_000], ['5 minutes', 300_000], ['15 minutes', 900_000],
  ['1 hour', MILLIS_PER_DAY / 24], ['4 hours', MILLIS_PER_DAY / 6],
  ['1 day', MILLIS_PER_DAY], ['1 week', 7 * MILLIS_PER_DAY],
  ['1 month', 30 * MILLIS_PER_DAY], ['3 months', 91 * MILLIS_PER_DAY],
  ['1 year', 365 * MILLIS_PER_DAY], ['10 years', 3652 * MILLIS_PER_DAY], ['100 years', Infinity],
];

type Candle = Record<'opening' | 'highest' | 'lowest' | 'closing', number>;

export async function candlestick(job: Job): Promise<Chart> {
  const { price, logY } = job.options;
  if (price !== undefined && PRICES.some((part) => job.options[part] !== undefined)) {
    throw new OgiveError('bind', 'candlestick takes price, or open, high, low and close, but not both.');
  }
  const prices =
    price === undefined
      ? PRICES.map((part) => [part, job.options[part] ?? part] as const)
      : [['price', price] as const];
  const table = await loadColumns(job, { x: job.columns[0], ...Object.fromEntries(prices) });
  const { label, type } = table.columns.x;
  if (!isTime(type)) {
    throw new OgiveError('type', `candlestick needs dates or times, but "${label}" is ${typeName(type)}.`);
  }
  const data = await observe(job, table, { x: false, ...Object.fromEntries(prices.map(([part]) => [part, logY])) });
  const every = job.options.every ?? usualPeriod(job, data);
  const rows = await candlesOf(data, every);
  const times = [...new Set(rows.map(({ x }) => x))].sort((a, b) => a - b);
  const gap = times.slice(1).reduce((least, time, index) => Math.min(least, time - times[index]), Infinity);
  const margin = times.length > 1 ? gap : MILLIS_PER_DAY;
  const domain = [times[0] - margin, times.at(-1)! + margin];
  const thickness = Math.min(16, Math.max(1, (0.7 * panelWidth(job, data) * margin) / (domain[1] - domain[0])));
  const x = along('x', data.measures.x, axisTitle(job, 'x', label), { domain });
  const measure = data.measures.price ?? { ...data.measures.low, label: 'Price', max: data.measures.high.max };
  const y = along('low', measure, axisTitle(job, 'y', measure.label));
  const color = {
    field: 'direction',
    type: 'nominal',
    title: null,
    scale: { domain: ['Up', 'Down'], range: [BLUE, ORANGE] },
  };
  const layers: Layer[] = [
    { rows, mark: { type: 'rule' }, encoding: { x, y, y2: { field: 'high' }, color } },
    {
      rows,
      // The outline keeps a candle that closed where it opened in sight.
      mark: { type: 'bar', size: thickness - 0.5, strokeWidth: 0.5, orient: 'vertical' },
      encoding: { x, y: { ...y, field: 'open' }, y2: { field: 'close' }, color, stroke: color },
    },
  ];
  return { body: panels(job, data, layers), notes: [...data.notes, ...(every ? [`Each candle spans ${every}`] : [])] };
}

/** Few rows that are candles already are drawn as they are. */
function usualPeriod({ options }: Job, { groups, measures: { x } }: Data): string | undefined {
  if (options.price === undefined && groups.every(({ count }) => count <= USUAL_CANDLES)) return undefined;
  return PERIODS.find(([, length]) => (x.max - x.min) / length <= USUAL_CANDLES)![0];
}

async function candlesOf(data: Data, every: string | undefined): Promise<({ x: number } & Record<string, unknown>)[]> {
  const start = expr`epoch_ms(time_bucket(${every ?? null}::INTERVAL, epoch_ms(x::BIGINT)))`;
  const [open, high, low, close] = PRICES.map((part) => col(data.measures.price ? 'price' : part));
  const candles = await perGroup<Candle>(
    data,
    {
      opening: expr`arg_min(${open}, x)`,
      highest: expr`max(${high})`,
      lowest: expr`min(${low})`,
      closing: expr`arg_max(${close}, x)`,
    },
    every === undefined ? col('x') : start,
  );
  if (candles.length > MOST_CANDLES) {
    throw new OgiveError('limit', `That makes ${countText(candles.length, 'candle')}. Give a longer time as every.`);
  }
  return candles.map(({ within: x, opening, highest, lowest, closing, ...group }) => ({
    ...keysOf(group),
    x,
    open: opening,
    high: highest,
    low: lowest,
    close: closing,
    direction: closing < opening ? 'Down' : 'Up',
  }));
}
