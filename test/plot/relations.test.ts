import { describe, expect, test } from 'vitest';
import { col } from '../../src/index.js';
import { database } from '../helpers.js';
import { db, drawn, pick } from './charts.js';

const sales = db.from({
  city: ['Oslo', 'Rome', 'Rome', 'Bern', 'Rome'],
  kind: ['a', 'a', 'b', 'a', 'b'],
  total: [5, 1, -2, 4, -1],
});

describe('scatter', () => {
  test('draws a stated sample, and fits all the rows', async () => {
    const frame = db.sql(
      'SELECT range AS x, 3 + 2 * range + (range % 4 IN (0, 3))::INTEGER * 2 - 1 AS y FROM range(20000)',
    );
    const { layers, notes } = await drawn(frame.plot.scatter('x', 'y', { fit: true, sample: 10 }));
    expect(layers[0]).toHaveLength(10);
    expect(notes).toEqual(['A random sample of 10 of 20,000 rows', 'Least squares: y = 3 + 2 x, R² = 1']);
    expect(layers[1].map(({ y }) => Number(y.toFixed(6)))).toEqual([3, 40_001]);
  });

  test('fits a power law on logarithmic axes', async () => {
    const frame = db.sql('SELECT range AS x, 10 * range ^ 3 AS y FROM range(9)');
    const { notes } = await drawn(frame.plot.scatter('x', 'y', { fit: true, logX: true, logY: true }));
    expect(notes).toEqual([
      '1 row left out: missing, infinite or not above 0',
      'Least squares: log₁₀ y = 1 + 3 log₁₀ x, R² = 1',
    ]);
  });

  test('columns named like the parts of a plot keep their meaning', async () => {
    const { layers } = await drawn(
      db.from({ x: [1], y: [2], color: [3] }).plot.scatter('y', col('x').add(col('color')), { color: 'x' }),
    );
    expect(layers[0]).toEqual([{ x: 2, y: 4, color: '1' }]);
  });
});

describe('line', () => {
  test('goes in order of x, through the mean of repeats', async () => {
    const { layers, notes } = await drawn(db.from({ t: [2, 1, 2], v: [10, 5, 20] }).plot.line('t', 'v'));
    expect([pick(layers[0], 'x', 'y'), notes]).toEqual([
      [
        [1, 5],
        [2, 15],
      ],
      ['The mean at each t'],
    ]);
  });

  test('a long series keeps its spike', async () => {
    const { layers } = await drawn(
      db.sql('SELECT range AS t, if(t = 777, 50, 1) AS v FROM range(50000)').plot.line('t', 'v'),
    );
    expect([layers[0].length, Math.max(...layers[0].map(({ high }) => high))]).toEqual([1000, 50]);
  });

  test('several columns are coloured by name, and text keeps its order', async () => {
    const { layers } = await drawn(
      db.from({ month: ['Jan', 'Feb'], low: [1, 2], high: [3, 4] }).plot.line('month', ['low', 'high']),
    );
    expect(pick(layers[0], 'x', 'color', 'y')).toEqual([
      ['Jan', 'high', 3],
      ['Jan', 'low', 1],
      ['Feb', 'high', 4],
      ['Feb', 'low', 2],
    ]);
  });

  test("an instant is on the clock of the database's time zone", async () => {
    const frame = database({ timezone: 'Asia/Tokyo' }).sql("SELECT TIMESTAMPTZ '2024-01-01 00:00:00Z' AS t, 1 AS v");
    expect((await drawn(frame.plot.line('t', 'v'))).layers[0][0].x).toBe(Date.UTC(2024, 0, 1, 9));
  });
});

describe('bar', () => {
  test('counts from zero, the commonest first', async () => {
    const { layers } = await drawn(sales.plot.bar('city'));
    expect(pick(layers[0], 'x', 'start', 'end')).toEqual([
      ['Rome', 0, 3],
      ['Bern', 0, 1],
      ['Oslo', 0, 1],
    ]);
  });

  test('keeps the order of a summary, of numbers and of an ENUM', async () => {
    const order = async (sql: string) => pick((await drawn(db.sql(sql).plot.bar('x', 'y'))).layers[0], 'x').flat();
    expect(await order("FROM (VALUES ('b', 1), ('c', 3), ('a', 2)) t(x, y)")).toEqual(['b', 'c', 'a']);
    expect(await order('FROM (VALUES (10, 5), (9, 1), (10, 1)) t(x, y)')).toEqual(['9', '10']);
    expect(await order("SELECT unnest(['hi', 'lo', 'hi'])::ENUM('lo', 'hi') AS x, 1 AS y")).toEqual(['lo', 'hi']);
  });

  test('stacks negative values downwards, and states a limit', async () => {
    const { layers, notes } = await drawn(
      sales.filter(col('city').eq('Rome')).plot.bar('city', 'total', { color: 'kind', stack: true }),
    );
    expect([pick(layers[0], 'start', 'end'), notes]).toEqual([
      [
        [0, 1],
        [0, -3],
      ],
      [],
    ]);
    const limited = await drawn(sales.plot.bar('city', 'total', { aggregate: 'avg', limit: 2 }));
    expect([pick(limited.layers[0], 'x', 'end'), limited.notes]).toEqual([
      [
        ['Oslo', 5],
        ['Bern', 4],
      ],
      ['The largest 2 of 3 values of city'],
    ]);
  });
});

test('pareto gives shares of the whole, even under a limit', async () => {
  const { layers } = await drawn(sales.plot.pareto('city', { limit: 2 }));
  expect(pick(layers[1], 'x', 'share')).toEqual([
    ['Rome', 0.6],
    ['Bern', 0.8],
  ]);
});

test('heatmap bins numbers, averages values, and correlates columns', async () => {
  const frame = db.from({ x: [0, 1, 2, 4], g: ['a', 'a', 'b', 'b'], v: [8, 6, 4, 0] });
  const { layers } = await drawn(frame.plot.heatmap('x', 'g', 'v', { bins: 2 }));
  expect(pick(layers[0], 'x', 'x2', 'y', 'value')).toEqual([
    [0, 2, 'a', 7],
    [2, 4, 'b', 2],
  ]);
  const [cells] = (await drawn(frame.plot.heatmap())).layers;
  expect(cells.map(({ x, y, value }) => `${x} ${y} ${value.toFixed(6)}`)).toEqual([
    'x x 1.000000',
    'v x -1.000000',
    'x v -1.000000',
    'v v 1.000000',
  ]);
});

test('pairs has a panel for each pair, and histograms of all the rows', async () => {
  const { spec } = await drawn(
    db.sql("SELECT range AS a, -range AS b, 't' AS c FROM range(500)").plot.pairs({ sample: 20 }),
  );
  expect([spec.concat.length, spec.data.values.length]).toEqual([4, 20]);
  expect(spec.concat[3].data.values.reduce((sum, { count }) => sum + count, 0)).toBe(500);
});

test('candlestick makes candles from trades in any order', async () => {
  const trades = db.sql(`SELECT TIMESTAMP '2024-01-01' + to_hours(h) AS t, p
    FROM (VALUES (5, 3), (0, 4), (2, 9), (3, 1), (24, 2), (30, 6)) v(h, p)`);
  const { layers } = await drawn(trades.plot.candlestick('t', { price: 'p', every: '1 day' }));
  expect(pick(layers[0], 'x', 'open', 'high', 'low', 'close', 'direction')).toEqual([
    [Date.UTC(2024, 0, 1), 4, 9, 1, 3, 'Down'],
    [Date.UTC(2024, 0, 2), 2, 6, 2, 6, 'Up'],
  ]);
});

test('each facet has its own rows', async () => {
  const { spec } = await drawn(sales.plot.bar('city', { facet: 'kind' }));
  expect(spec.concat.map(({ title, layer }) => [title.text, pick(layer[0].data.values, 'end').flat()])).toEqual([
    ['kind = a', [1, 1, 1]],
    ['kind = b', [2]],
  ]);
});
