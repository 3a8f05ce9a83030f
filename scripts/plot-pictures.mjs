// Draws the pictures of docs/plots.md from the built package. The data is that of the vega-datasets package.
import { mkdirSync, writeFileSync } from 'node:fs';
import { col, read } from 'ogive';
import { datasetPath } from '../examples/datasets.mjs';

const folder = process.argv[2] ?? 'docs/plots';
const penguins = read(datasetPath('penguins.json'));
const weather = read(datasetPath('seattle-weather.csv'));
const stocks = read(datasetPath('stocks.csv'));
const prices = read(datasetPath('ohlc.json'));
const mass = 'Body Mass (g)';
const flipper = 'Flipper Length (mm)';
const beak = 'Beak Length (mm)';

const plots = {
  histogram: weather.plot.histogram('wind', { fit: 'lognorm', title: 'Wind in Seattle', xLabel: 'Wind (m/s)' }),
  ecdf: penguins.plot.ecdf(flipper, { color: 'Species', fit: 'norm' }),
  density: penguins.plot.density(mass, { color: 'Species' }),
  box: weather.plot.box('wind', { by: 'weather' }),
  violin: penguins.plot.violin(mass, { color: 'Species' }),
  qq: weather.plot.qq('wind'),
  scatter: penguins.plot.scatter(flipper, mass, { color: 'Species', fit: true }),
  line: stocks.plot.line('date', 'price', { color: 'symbol', logY: true }),
  bar: penguins.plot.bar('Island', { color: 'Species', stack: true }),
  pareto: weather.plot.pareto('weather'),
  heatmap: weather.plot.heatmap(col('date').month().as('month'), 'weather'),
  correlations: weather.plot.heatmap(),
  pairs: penguins.plot.pairs([beak, flipper, mass], { color: 'Species', sample: 60 }),
  candlestick: prices.plot.candlestick('date'),
  facets: penguins.plot.histogram(mass, { facet: 'Species', width: 180, height: 130 }),
};

/** A tenth of a pixel is fine enough, and classes are for styling that nothing does. */
function shrink(svg) {
  const rounded = (numbers) =>
    numbers.replace(/\d+\.\d{2,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(1))));
  return svg.replace(/ (d|transform)="[^"]*"/g, rounded).replace(/ (class|pointer-events|aria-hidden)="[^"]*"/g, '');
}

mkdirSync(folder, { recursive: true });
for (const [name, plot] of Object.entries(plots)) {
  writeFileSync(`${folder}/${name}.svg`, `${shrink(await plot.toSVG())}\n`);
}
