// Runs the benchmarks and prints Markdown. See docs/performance.md.
import { fork, spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { disagreements, geometricMean, markdownTable, REFERENCE, suiteTable } from './report.mjs';
import { startUpTable } from './start-up.mjs';
import { SUITES } from './suites/index.mjs';

const SQL_ENGINES = ['ogive', 'duckdb', 'duckdb-wasm'];
const ONE_THREAD_ENGINES = ['duckdb-wasm', 'arquero'];
/** The suites for which the dataframe libraries have chains. */
const FRAME_SUITES = ['groupby', 'join', 'csv'];
/** These have peers and reports of their own. */
const SCRIPTS = ['statistics', 'frames', 'sqlite', 'csv-scale', 'plots'];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engines: { type: 'string', default: 'ogive,duckdb,duckdb-wasm,polars,arquero' },
    threads: { type: 'string', default: '1,2' },
    rows: { type: 'string', default: '1e7' },
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string', default: '' },
    clock: { type: 'string', default: 'wall' },
  },
});
const engines = options.engines.split(',');
const size = { rows: Number(options.rows), scale: Number(options.scale) };

async function suiteOf(name, ofSize) {
  const suite = await SUITES[name](ofSize, async (engine) => (await import(`./engines/${engine}.mjs`)).open(1));
  return { ...suite, questions: suite.questions.filter((question) => new RegExp(options.only).test(question.name)) };
}

/** A peer that fails, most often for want of memory, is left out of the table. */
function measure(engine, threads, suite) {
  const execArgv = engine === 'arquero' ? ['--max-old-space-size=16000'] : process.execArgv;
  const child = fork(new URL('measure.mjs', import.meta.url), { execArgv });
  child.send({ engine, threads, suite, runs: Number(options.runs), clock: options.clock });
  return new Promise((resolve) => {
    let measured;
    child.once('message', (message) => {
      measured = message;
    });
    child.once('close', () => resolve(measured));
  });
}

async function measureAll(names, threads, suite) {
  const measured = {};
  for (const engine of names) {
    const result = await measure(engine, threads, suite);
    if (result) measured[engine] = result;
    else console.log(`${engine} did not finish.\n`);
    if (!result && engine === 'ogive') process.exitCode = 1;
  }
  for (const line of disagreements(measured)) {
    console.log(`${line}\n`);
    process.exitCode = 1;
  }
  return measured;
}

async function runSuite(name) {
  const suite = await suiteOf(name, size);
  for (const threads of options.threads.split(',').map(Number)) {
    const takesPart = (engine) =>
      (threads === 1 || !ONE_THREAD_ENGINES.includes(engine)) &&
      (SQL_ENGINES.includes(engine) || FRAME_SUITES.includes(name));
    console.log(`## ${name}, ${threads} ${threads === 1 ? 'thread' : 'threads'}\n`);
    console.log(`${suiteTable(suite.questions, await measureAll(engines.filter(takesPart), threads, suite))}\n`);
  }
}

/** How much longer db-benchmark takes on ten times the rows, on one thread. */
async function runGrowth() {
  const pair = ['ogive', REFERENCE];
  const rows = [];
  for (const name of ['groupby', 'join']) {
    const small = await measureAll(pair, 1, await suiteOf(name, { rows: size.rows / 10 }));
    const large = await measureAll(pair, 1, await suiteOf(name, size));
    const growthOf = (engine, question) =>
      Math.min(...large[engine].results[question].times) / Math.min(...small[engine].results[question].times);
    rows.push(
      ...Object.keys(large.ogive.results).map((question) => [
        question,
        ...pair.map((engine) => growthOf(engine, question)),
      ]),
    );
  }
  rows.push(['geometric mean', ...pair.map((_, at) => geometricMean(rows.map((row) => row[at + 1])))]);
  const cells = rows.map(([label, ...ratios]) => [label, ...ratios.map((ratio) => ratio.toFixed(1))]);
  console.log(`## growth\n\n${markdownTable([['time on 10× the rows', ...pair], ...cells])}\n`);
}

function runScript(name) {
  console.log(`## ${name}\n`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.mjs`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}

const JOBS = {
  ...Object.fromEntries(Object.keys(SUITES).map((name) => [name, runSuite])),
  growth: runGrowth,
  'start-up': () =>
    console.log(`## start-up\n\n${startUpTable(engines.filter((engine) => SQL_ENGINES.includes(engine)))}\n`),
  ...Object.fromEntries(SCRIPTS.map((name) => [name, runScript])),
};

const chosen = positionals.length > 0 ? positionals : Object.keys(JOBS);
const unknown = chosen.find((name) => !(name in JOBS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". They are: ${Object.keys(JOBS).join(', ')}.`);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB\n`);
for (const name of chosen) await JOBS[name](name);
