// Shows where Ogive spends its time on each question of a suite: node bench/profile.mjs groupby --only id3
import { Session } from 'node:inspector/promises';
import { parseArgs } from 'node:util';
import { open } from './engines/ogive.mjs';
import { SUITES } from './suites/index.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: '1e7' },
    scale: { type: 'string', default: '1' },
    threads: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    top: { type: 'string', default: '10' },
    plan: { type: 'boolean', default: false },
  },
});
const RUNS = 3;

const suite = await SUITES[positionals[0]]({ rows: Number(options.rows), scale: Number(options.scale) });
const engine = open(Number(options.threads));
for (const [table, file] of Object.entries(suite.tables)) await engine.load(table, file, suite.columns?.[table]);
const questions = suite.questions.filter(({ name }) => new RegExp(options.only).test(name));

async function answer(question) {
  await engine.prepare(question)();
  await engine.discard();
}

function sharesOf({ nodes }) {
  const hits = new Map();
  for (const { callFrame, hitCount } of nodes) {
    const name = callFrame.functionName || `line ${callFrame.lineNumber + 1}`;
    hits.set(name, (hits.get(name) ?? 0) + hitCount);
  }
  const total = nodes.reduce((sum, node) => sum + node.hitCount, 0);
  const ranked = [...hits].sort((a, b) => b[1] - a[1]).slice(0, Number(options.top));
  return ranked.map(([name, count]) => `${name} ${Math.round((100 * count) / total)}%`);
}

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.setSamplingInterval', { interval: 500 });
for (const question of questions) await answer(question);
for (const question of questions) {
  await session.post('Profiler.start');
  const start = performance.now();
  for (let run = 0; run < RUNS; run++) await answer(question);
  const milliseconds = (performance.now() - start) / RUNS;
  const { profile } = await session.post('Profiler.stop');
  console.log(`${question.name}, ${milliseconds.toFixed(0)} ms: ${sharesOf(profile).join(', ')}`);
  if (options.plan) console.log((await engine.rows(`EXPLAIN ANALYZE ${question.sql}`)).join('\n'));
}
