// The time from 10 million rows in memory to a picture, for each kind of plot, on one thread.
//
//   node bench/plots.mjs
//
// Times are the lesser processor time of two runs.
import { Database } from '../dist/node/index.js';

const db = new Database({ threads: 1, seed: 1 });
await db.exec(`
  CREATE TABLE samples AS
  SELECT norm_rand() AS x, random() AS y, ['a', 'b', 'c'][range % 3 + 1] AS g, epoch_ms(range * 1000) AS t
  FROM range(10_000_000)`);

const { plot } = db.table('samples');
const plots = {
  histogram: plot.histogram('x'),
  ecdf: plot.ecdf('x'),
  density: plot.density('x'),
  box: plot.box('x', { by: 'g' }),
  violin: plot.violin('x', { by: 'g' }),
  qq: plot.qq('x'),
  scatter: plot.scatter('x', 'y', { fit: true }),
  line: plot.line('t', 'x'),
  bar: plot.bar('g', 'y'),
  pareto: plot.pareto('g'),
  heatmap: plot.heatmap('x', 'y'),
  pairs: plot.pairs(['x', 'y']),
  candlestick: plot.candlestick('t', { price: 'x' }),
};

async function secondsToDraw(each) {
  const before = process.cpuUsage();
  await each.toSVG();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

for (const [kind, each] of Object.entries(plots)) {
  const seconds = Math.min(await secondsToDraw(each), await secondsToDraw(each));
  console.log(`${kind.padEnd(12)} ${seconds.toFixed(2)} s`);
}
