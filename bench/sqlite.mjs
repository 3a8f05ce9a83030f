// Queries over an attached SQLite table, beside fetching the same columns with sql.js by hand.
// Each run starts from the file's bytes. Build first: `npm run bundle`.
//   node bench/sqlite.mjs [rows] [wall|cpu]
import assert from 'node:assert/strict';
import initSqlJs from 'sql.js';
import { Database } from '../dist/node/index.js';
import { markdownTable } from './report.mjs';

const ROWS = Number(process.argv[2] ?? 1_000_000);
const CLOCK = process.argv[3] ?? 'wall';
const ROUNDS = 3;

const sqlite = await initSqlJs();

function using(connection, work) {
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

const bytes = using(new sqlite.Database(), (connection) => {
  connection.run('CREATE TABLE sales (id INTEGER PRIMARY KEY, city TEXT, day DATE, units INTEGER, price REAL, note)');
  connection.run(
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ?)
     INSERT INTO sales SELECT i, 'city ' || (i * 7919 % 500), date('2020-01-01', (i % 1500) || ' days'),
       i % 20, i * 104729 % 100000 / 4.0, 'order number ' || i FROM n`,
    [ROWS],
  );
  return connection.export();
});

const QUESTIONS = [
  { name: 'sum of a column', columns: 'price', sql: 'SELECT sum(price) FROM sales' },
  {
    name: 'GROUP BY text',
    columns: 'city, units, price',
    sql: 'SELECT city, sum(units * price) FROM sales GROUP BY city ORDER BY city',
  },
  {
    name: 'filter on dates',
    columns: 'day, units',
    sql: "SELECT count(*), sum(units) FROM sales WHERE day >= '2023-01-01'",
  },
];

async function withOgive({ sql }) {
  const db = new Database({ threads: 1 });
  await db.attach(bytes, 'shop');
  await db.exec('USE shop');
  const rows = await db.sql(sql).toRows();
  await db.close();
  return rows;
}

/** The rows are only fetched, and not kept or aggregated. */
function fetchByHand({ columns }) {
  using(new sqlite.Database(bytes), (connection) => {
    const statement = connection.prepare(`SELECT ${columns} FROM sales`);
    while (statement.step()) statement.get();
  });
}

function insideSqlite({ sql }) {
  return using(new sqlite.Database(bytes), (connection) => connection.exec(sql)[0].values);
}

function now() {
  if (CLOCK === 'wall') return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function bestTime(work) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = now();
    await work();
    best = Math.min(best, now() - start);
  }
  return best;
}

const table = [['query', 'Ogive ms', 'sql.js fetch ms', 'sql.js query ms', 'Ogive / fetch']];
for (const question of QUESTIONS) {
  assert.deepEqual(await withOgive(question), insideSqlite(question));
  const times = [];
  for (const way of [withOgive, fetchByHand, insideSqlite]) times.push(await bestTime(() => way(question)));
  table.push([question.name, ...times.map((time) => time.toFixed(0)), (times[0] / times[1]).toFixed(2)]);
}
console.log(`${ROWS.toLocaleString('en-US')} rows, the best of ${ROUNDS} runs, ${CLOCK} time\n`);
console.log(markdownTable(table));
