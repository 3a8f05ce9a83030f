import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BIGINT, DATE, DOUBLE, TIMESTAMP } from '../../planner/types.js';
import { roundEdges } from '../../src/plot/numbers.js';
import { failure } from '../helpers.js';
import { area, db, drawn, pick } from './charts.js';

/** The exact quantiles of the standard normal distribution, and their exponentials. */
const normal = db.sql('SELECT norm_ppf((range + 0.5) / 20000) AS x, exp(x) AS skewed FROM range(20000)');

describe('histogram', () => {
  test('counts as NumPy does, and says what it leaves out', async () => {
    const { layers, notes } = await drawn(
      db.from({ x: [0, 1, 1, 2, 4, null, NaN, -Infinity] }).plot.histogram('x', { bins: 2 }),
    );
    expect(pick(layers[0], 'lo', 'hi', 'y')).toEqual([
      [0, 2, 3],
      [2, 4, 2],
    ]);
    expect(notes).toEqual(['3 rows left out: missing or infinite']);
  });

  test('a few whole numbers get a bar each', async () => {
    const { layers } = await drawn(db.sql('SELECT range % 3 + 1 AS die FROM range(7)').plot.histogram('die'));
    expect(pick(layers[0], 'lo', 'hi', 'y')).toEqual([
      [0.5, 1.5, 3],
      [1.5, 2.5, 2],
      [2.5, 3.5, 2],
    ]);
  });

  test('uneven bins show density, and rows outside them are reported', async () => {
    const { layers, notes } = await drawn(db.from({ x: [0.5, 2, 3, 9] }).plot.histogram('x', { bins: [0, 1, 5] }));
    expect([pick(layers[0], 'y').flat(), notes]).toEqual([[0.25, 0.125], ['1 row outside the bins']]);
  });

  test('a rule gives the bins of hist', async () => {
    expect((await drawn(normal.plot.histogram('x', { bins: 'sturges' }))).layers[0]).toHaveLength(16);
  });

  test.each([
    ['x', { fit: true }],
    ['x', { fit: 'norm', density: true }],
    ['skewed', { fit: 'lognorm', logX: true }],
  ] as const)('the fitted curve of %s with %j is as high as the bars', async (column, options) => {
    const { layers } = await drawn(normal.plot.histogram(column, options));
    const [bars, curve] = layers.map((rows) => Math.max(...rows.map(({ y }) => y)));
    expect(curve / bars).toBeCloseTo(1, 1);
  });

  test.each(['norm', 'lognorm', 'expon', 'uniform', 'pareto'] as const)(
    '%s has the estimates of kstest',
    async (fit) => {
      const frame = db.from({ x: [1.5, 2, 3.25, 9] });
      const [[parameters]] = await db.sql`SELECT (kstest(x, ${fit})).params FROM ${frame}`.toRows();
      const { notes } = await drawn(frame.plot.histogram('x', { fit }));
      const stated = [...notes[0].matchAll(/= ([\d.]+)/g)].map((match) => Number(match[1]));
      expect(stated).toEqual((parameters as number[]).map((value) => Number(value.toPrecision(4))));
    },
  );

  test('round edges ascend and cover the data', () => {
    const wide = fc
      .double({ min: -1e30, max: 1e30, noNaN: true })
      .filter((value) => value === 0 || Math.abs(value) > 1e-30);
    fc.assert(
      fc.property(wide, wide, fc.constantFrom(DOUBLE, BIGINT, DATE, TIMESTAMP), (a, b, type) => {
        const [min, max] = [Math.min(a, b), Math.max(a, b)].map((value) =>
          type === DOUBLE ? value : Math.round(value),
        );
        const edges = roundEdges({ label: '', type, isLog: false, min, max }, 20);
        const ascends = edges.every((edge, index) => index === 0 || edge > edges[index - 1]);
        return ascends && edges[0] <= min && edges.at(-1) >= max && edges.length <= 24;
      }),
      { numRuns: 2000 },
    );
  });
});

test('ecdf steps at each value, and is exact at its steps for many rows', async () => {
  const { layers } = await drawn(db.from({ x: [3, 1, 1, 2] }).plot.ecdf('x'));
  expect(pick(layers[0], 'x', 'y')).toEqual([
    [1, 0],
    [1, 0.5],
    [2, 0.75],
    [3, 1],
    [3, 1],
  ]);
  const many = await drawn(db.sql('SELECT range / 9999 AS x FROM range(10000)').plot.ecdf('x', { fit: 'uniform' }));
  for (const { x, y } of many.layers.flat()) expect(y).toBeCloseTo(x, 3);
});

test('density is the sum of the kernels', async () => {
  const values = [0, 1, 1.5, 4];
  const { layers } = await drawn(db.from({ x: values }).plot.density('x', { bandwidth: 0.5 }));
  for (const { x, y } of layers[0]) {
    const sum = values.reduce((total, value) => total + Math.exp(-2 * (x - value) ** 2), 0);
    expect(y).toBeCloseTo(sum / 4 / 0.5 / Math.sqrt(2 * Math.PI), 2);
  }
  expect(area((await drawn(normal.plot.density('skewed', { logX: true }))).layers[0], Math.log10)).toBeCloseTo(1, 3);
});

test('box and violin have the quartiles of each group', async () => {
  const frame = db.from({ x: [1, 2, 3, 4, 100, 7], g: ['a', 'a', 'a', 'a', 'a', null] });
  const { layers } = await drawn(frame.plot.box('x', { by: 'g' }));
  expect(pick(layers[0], 'lane', 'lower', 'q1', 'median', 'q3', 'upper')).toEqual([
    ['a', 1, 2, 3, 4, 4],
    ['(missing)', 7, 7, 7, 7, 7],
  ]);
  expect(pick(layers[3], 'lane', 'value')).toEqual([['a', 100]]);
  expect(pick((await drawn(frame.plot.violin('x', { color: 'g' }))).layers[1], 'q1', 'median', 'q3')[0]).toEqual([
    2, 3, 4,
  ]);
});

test('qq puts a normal sample on the diagonal, out to its extremes', async () => {
  const points = (await drawn(normal.plot.qq('x'))).layers[1];
  for (const { x, y } of points) expect(y).toBeCloseTo(x, 3);
  expect([points[0].y, points.at(-1).y]).toEqual((await db.sql`SELECT min(x), max(x) FROM ${normal}`.toRows())[0]);
  const few = await drawn(db.from({ x: [4, 0] }).plot.qq('x', { distribution: 'uniform' }));
  expect(pick(few.layers[1], 'x', 'y')).toEqual([
    [1, 0],
    [3, 4],
  ]);
});

test('a distribution that cannot fit says why', async () => {
  expect((await failure(normal.plot.qq('x', { distribution: 'lognorm' }).toSpec())).message).toContain(
    'only values above 0',
  );
  expect(
    (
      await failure(
        db
          .from({ x: [1, 1] })
          .plot.ecdf('x', { fit: true })
          .toSpec(),
      )
    ).message,
  ).toContain('does not vary');
});
