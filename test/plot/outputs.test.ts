import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { col, type DataFrame, type Plot } from '../../src/index.js';
import type { PlotKind } from '../../src/plot/request.js';
import { ROOT, runNode } from '../docs/project.js';
import { database, failure, temporaryFolder } from '../helpers.js';
import { db } from './charts.js';

const [X, Y, G] = ['Solar.R', 'a[0]', 'it\'s "<g>"\\'];
const LABELS = ['__proto__', 'constructor', '<script>&\x1b[31m'];

function sample(count: number): DataFrame {
  return db.sql`SELECT 1 + random() AS x, 1 + random() AS y, ${LABELS}[range % 3 + 1] AS g, DATE '2024-01-01' + range::INTEGER AS t FROM range(${count})`.rename(
    { x: X, y: Y, g: G },
  );
}

const EVERY_KIND: Record<PlotKind, (frame: DataFrame) => Plot> = {
  histogram: ({ plot }) => plot.histogram(X, { color: G, logY: true }),
  ecdf: ({ plot }) => plot.ecdf(X, { color: G, logX: true }),
  density: ({ plot }) => plot.density(X, { color: G }),
  box: ({ plot }) => plot.box(X, { by: G, color: G }),
  violin: ({ plot }) => plot.violin(X, { color: G }),
  qq: ({ plot }) => plot.qq(X, { facet: G }),
  scatter: ({ plot }) => plot.scatter(X, Y, { color: G, fit: true }),
  line: ({ plot }) => plot.line('t', X, { color: G }),
  bar: ({ plot }) => plot.bar(col(Y).gt(1.5), X, { color: G, horizontal: true }),
  pareto: ({ plot }) => plot.pareto(G, X),
  heatmap: ({ plot }) => plot.heatmap(X, G, Y),
  pairs: ({ plot }) => plot.pairs([X, Y], { color: G }),
  candlestick: ({ plot }) => plot.candlestick('t', { price: X, facet: G }),
};

describe.each(Object.entries(EVERY_KIND))('%s', (kind, plotOf) => {
  test('is drawn, and any name or label stays text', async () => {
    const svg = await plotOf(sample(12)).toSVG();
    const texts = [...svg.matchAll(/<text[^>]*>([^<]+)/g)].map((match) => match[1]).join('\n');
    for (const text of [X, '__proto__', 'constructor', '&lt;script&gt;']) expect(texts).toContain(text);
    expect(svg).not.toMatch(/<script|NaN|undefined|\p{Cc}/u);
  });

  test('does not hold the rows of a large frame', async () => {
    expect(JSON.stringify(await plotOf(sample(30_000)).toSpec()).length).toBeLessThan(800_000);
  });

  test('draws a single row, unless it must fit a distribution', async () => {
    const outcome = await plotOf(sample(1))
      .toSVG()
      .catch((error) => error.message);
    expect(outcome).toMatch(kind === 'qq' ? /does not vary/ : /^<svg(?!.*(NaN|Infinity))/s);
  });
});

test('a series named __proto__ has its line', async () => {
  expect((await EVERY_KIND.line(sample(60)).toSVG()).match(/class="mark-line role-mark/g)).toHaveLength(3);
});

describe('as text', () => {
  const frame = db.from({ name: ['up', '下', 'nil'], value: [3, -1, 0] });

  test('bars go both ways from zero', async () => {
    expect((await frame.plot.bar('name', 'value', { title: 'T' }).toText({ width: 25 })).split('\n')).toEqual([
      'T',
      'name      value',
      '  up     │████████████ 3',
      '  下 ████│ -1',
      ' nil     │ 0',
    ]);
  });

  test('a box', async () => {
    const text = await db
      .from({ x: [0, 4, 6, 8, 10, 12, 20, 40] })
      .plot.box('x')
      .toText({ width: 43 });
    expect(text.split('\n')[0]).toBe(' │├─────▒▒▒█▒▒▒▒▒─────┤                   •');
  });

  test('points land in the corners, and a line joins them', async () => {
    const { plot } = db.from({ x: [0, 1], y: [0, 1] });
    const size = { width: 20, height: 2 };
    expect((await plot.scatter('x', 'y').toText(size)).split('\n').slice(1, 3)).toEqual([
      `1 ┤${' '.repeat(16)}⠈`,
      '0 ┤⡀',
    ]);
    expect((await plot.line('x', 'y').toText(size)).match(/[⠁-⣿]/g).length).toBeGreaterThanOrEqual(17);
  });

  test.each(['histogram', 'box', 'scatter', 'line', 'bar'])(
    '%s fits its width, and has no control characters',
    async (kind) => {
      const lines = (await EVERY_KIND[kind](sample(30)).toText({ width: 60 })).split('\n');
      expect(Math.max(...lines.filter((line) => /[│┤]/.test(line)).map((line) => line.length))).toBeLessThanOrEqual(60);
      expect(lines.join('')).toContain('\\x1b');
      expect(lines.join('')).not.toMatch(/\p{Cc}/u);
    },
  );
});

test('write gives a picture or a page, where the access option allows', async () => {
  const folder = temporaryFolder();
  const plot = sample(5).plot.histogram(X, { title: '</title>' });
  await Promise.all(['p.svg', 'p.html'].map((name) => plot.write(join(folder, name))));
  expect(readFileSync(join(folder, 'p.svg'), 'utf8')).toMatch(/^<svg xmlns/);
  expect(readFileSync(join(folder, 'p.html'), 'utf8')).toMatch(
    /^<!doctype html>.*<title>&lt;\/title&gt;<\/title>.*<svg/s,
  );
  const locked = database({ access: { files: false } }).from({ x: [1] });
  expect((await failure(locked.plot.bar('x').write(join(folder, 'q.json')))).code).toBe('denied');
});

test('frames and plots display in a notebook', async () => {
  const display = (shown) => shown[Symbol.for('Jupyter.display')]();
  const table = await display(db.sql("SELECT '<b>' AS a FROM range(100)"));
  expect(table['text/html']).toMatch(/&lt;b&gt;<\/td>.*100 rows \(20 shown\)/s);
  expect((await display(sample(5).plot.ecdf(X)))['image/svg+xml']).toMatch(/^<svg/);
});

test('without vega, only pictures fail, and they say what to install', async () => {
  const script = `
    import { from } from './node/index.js';
    const plot = from({ x: [1] }).plot.bar('x');
    console.log((await plot.toSpec()).$schema, await plot.toText(), await plot.toSVG().catch((error) => error.message));
    console.log(Object.keys(await plot[Symbol.for('Jupyter.display')]()));`;
  const folder = temporaryFolder({ 'package.json': '{ "type": "module" }', 'main.js': script });
  cpSync(join(ROOT, 'dist/node'), join(folder, 'node'), { recursive: true });
  expect((await runNode(['main.js'], folder)).stdout).toMatch(
    /vega-lite\/v6.*█.*npm install vega vega-lite.*vnd\.vegalite/s,
  );
});

test.each<[string, (plot) => Promise<unknown>, string, string]>([
  ['a wrong column', (plot) => plot.histogram('Solar.r2').toSpec(), 'bind', 'Solar.R'],
  ['a wrong option', (plot) => plot.histogram(X, { colour: G }).toSpec(), 'bind', '"color"'],
  ['a wrong value', (plot) => plot.histogram(X, { bins: [2, 1] }).toSpec(), 'type', 'ascending'],
  ['too few columns', (plot) => plot.scatter(X).toSpec(), 'bind', 'X Y'],
  ['text for numbers', (plot) => plot.histogram(G).toSpec(), 'type', 'bar plot'],
  ['too many colours', (plot) => plot.density(X, { color: Y }).toSpec(), 'limit', '30 values'],
  ['the logarithm of a date', (plot) => plot.line('t', X, { logX: true }).toSpec(), 'type', 'no logarithm'],
  ['a kind without text', (plot) => plot.qq(X).show(), 'bind', "write('qq.svg')"],
  ['an unknown format', (plot) => plot.qq(X).write('x.png'), 'bind', '.svg'],
  ['no rows', () => sample(0).plot.box(X).toSpec(), 'data', 'no rows'],
  ['a signal', (plot) => plot.qq(X).toSpec({ signal: AbortSignal.abort() }), 'cancelled', 'cancelled'],
])('%s fails clearly', async (_, work, code, text) => {
  expect(await failure(work(sample(30).plot))).toMatchObject({ code, message: expect.stringContaining(text) });
});
