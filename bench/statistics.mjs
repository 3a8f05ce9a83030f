// Ogive's statistics beside NumPy, SciPy and scikit-learn: the same data, one thread each, answers compared.
//
//   node bench/statistics.mjs [task ...]
//
// PYTHON names an interpreter that has SciPy and scikit-learn. Times are the least processor time of a few runs.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Database } from '../dist/node/index.js';

const ROWS = 1_000_000;
const POINTS = 200_000;
const GROUPS = 10_000;
const PEER = fileURLToPath(new URL('statistics_peer.py', import.meta.url));

const FEATURES = Array.from({ length: 8 }, (_, index) => `x${index}`);
const FIT = `lstsq(y, [${FEATURES.join(', ')}]) AS fit`;
const TERMS = ['fit.intercept', ...FEATURES.map((_, index) => `fit.coef[${index + 1}]`)];

/** `tolerance` is the relative difference allowed between the two answers. */
const TASKS = {
  quantiles: {
    title: 'three quantiles of 1M values',
    sql: 'SELECT quantile(noise, [0.25, 0.5, 0.75]) FROM samples',
    tolerance: 1e-12,
    runs: 7,
  },
  kstest: {
    title: 'kstest on 1M values',
    sql: "SELECT test.statistic, test.pvalue FROM (SELECT kstest(noise, 'norm', 0, 1) AS test FROM samples)",
    tolerance: 1e-5,
    runs: 5,
  },
  lstsq: {
    title: 'lstsq on 1M × 8',
    sql: `SELECT ${TERMS.join(', ')} FROM (SELECT ${FIT} FROM samples)`,
    tolerance: 1e-9,
    runs: 5,
  },
  small_fits: {
    title: '10,000 fits of about 100 × 8',
    sql: `SELECT ${TERMS.map((term) => `avg(${term})`).join(', ')} FROM (SELECT ${FIT} FROM samples GROUP BY g)`,
    tolerance: 1e-9,
    runs: 3,
  },
  kmeans: {
    title: 'k-means on 1M × 8, k = 10, 10 restarts',
    sql: `SELECT (kmeans([${FEATURES.join(', ')}], 10, restarts => 10)).wcss FROM samples`,
    tolerance: 1e-3,
    runs: 2,
  },
  neighbours: {
    title: '5 neighbours of 200,000 3-d points',
    sql: `SELECT sum(distance([a.p0, a.p1, a.p2], [b.p0, b.p1, b.p2]))
          FROM points a JOIN points b NEAREST 5 BY distance([a.p0, a.p1, a.p2], [b.p0, b.p1, b.p2])`,
    tolerance: 1e-9,
    runs: 3,
  },
};

/** The features are ten Gaussian clusters, and the groups are interleaved. */
async function createData(db, folder) {
  const centres = FEATURES.map((name) => `norm_rand(0, 3) AS ${name}`);
  const features = FEATURES.map((name) => `${name} + norm_rand() AS ${name}`);
  const response = FEATURES.map((name, index) => `${index + 1} * ${name}`).join(' + ');
  await db.exec(`
    CREATE TABLE centres AS SELECT cluster, ${centres.join(', ')} FROM range(10) t(cluster);
    CREATE TABLE draws AS
      SELECT floor(random() * ${GROUPS})::INTEGER AS g, norm_rand() AS noise, ${features.join(', ')}
      FROM range(${ROWS}) t(i) LEFT JOIN centres ON cluster = i % 10;
    CREATE TABLE samples AS SELECT *, 5 + ${response} + noise AS y FROM draws;
    CREATE TABLE points AS SELECT random() AS p0, random() AS p1, random() AS p2 FROM range(${POINTS})`);
  for (const table of ['samples', 'points']) {
    for (const [name, values] of Object.entries(await db.table(table).toColumns())) {
      writeFileSync(join(folder, name), Float64Array.from(values));
    }
  }
}

async function runOgive(db, { sql, runs }) {
  let best = { milliseconds: Infinity };
  for (let run = 0; run < runs; run++) {
    const start = process.cpuUsage();
    const answer = (await db.sql(sql).toRows()).flat(2);
    const { user, system } = process.cpuUsage(start);
    const milliseconds = (user + system) / 1000;
    if (milliseconds < best.milliseconds) best = { milliseconds, answer };
  }
  return best;
}

function runPeer(folder, name, { runs }) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };
  const python = process.env.PYTHON ?? 'python3';
  return JSON.parse(execFileSync(python, [PEER, folder, name, String(runs)], { env, encoding: 'utf8' }));
}

function report(results) {
  console.log(`Node ${process.versions.node} against ${results[0].peer.versions}\n`);
  console.log('| Task | Ogive (ms) | Python (ms) | Ratio | Answers differ by |\n|---|--:|--:|--:|--:|');
  let logRatios = 0;
  for (const { task, ours, peer } of results) {
    const ratio = ours.milliseconds / peer.milliseconds;
    const difference = Math.max(...peer.answer.map((value, index) => Math.abs(ours.answer[index] / value - 1)));
    const agrees = difference <= task.tolerance;
    const times = [ours, peer].map(({ milliseconds }) => milliseconds.toFixed(0)).join(' | ');
    console.log(
      `| ${task.title} | ${times} | ${ratio.toFixed(2)} | ${difference.toExponential(0)}${agrees ? '' : ' WRONG'} |`,
    );
    logRatios += Math.log(ratio);
    if (!agrees) process.exitCode = 1;
  }
  console.log(`\nGeometric mean of the ratios: ${Math.exp(logRatios / results.length).toFixed(2)}`);
  const [one, many] = [TASKS.lstsq, TASKS.small_fits].map(
    (wanted) => results.find(({ task }) => task === wanted)?.ours,
  );
  if (one && many)
    console.log(`The small fits cost ${(many.milliseconds / one.milliseconds).toFixed(1)}× the large one.`);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TASKS);
if (!names.every((name) => Object.hasOwn(TASKS, name))) {
  console.error(`The tasks are ${Object.keys(TASKS).join(', ')}.`);
  process.exit(2);
}
const db = new Database({ threads: 1, seed: 1 });
const folder = mkdtempSync(join(tmpdir(), 'ogive-statistics-'));
try {
  await createData(db, folder);
  const results = [];
  for (const name of names) {
    const task = TASKS[name];
    results.push({ task, peer: runPeer(folder, name, task), ours: await runOgive(db, task) });
  }
  report(results);
} finally {
  rmSync(folder, { recursive: true });
  await db.close();
}
