// Row objects in and out beside Arquero, and the cost of a point query. Build first: `npm run bundle`.
//   node bench/frames.mjs [rows]
import assert from 'node:assert/strict';
import * as arquero from 'arquero';
import { col, Database, fn } from '../dist/node/index.js';

const ROWS = Number(process.argv[2] ?? 1_000_000);
const ROUNDS = 5;
const POINT_QUERIES = 2000;

const db = new Database({ threads: 1 });
const rows = Array.from({ length: ROWS }, (_, id) => ({
  id,
  city: `city ${(id * 7919) % 500}`,
  price: ((id * 104_729) % 100_000) / 100,
  paid: id % 3 === 0,
  discount: id % 10 === 0 ? null : id % 25,
}));

/** The median over the rounds, in milliseconds. */
async function time(work) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    globalThis.gc?.();
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

async function compare(task, ours, theirs) {
  const [mine, expected] = [await ours(), theirs()];
  assert.deepEqual(
    Array.isArray(mine) ? mine.slice(-100) : mine,
    Array.isArray(expected) ? expected.slice(-100) : expected,
  );
  const [ogive, peer] = [await time(ours), await time(theirs)];
  return {
    task,
    'Ogive ms': Math.round(ogive),
    'Arquero ms': Math.round(peer),
    'Ogive / Arquero': Number((ogive / peer).toFixed(2)),
  };
}

const held = await db.from(rows).collect();
const table = arquero.from(rows);

console.log(`${ROWS.toLocaleString('en-US')} rows of 5 columns, the median of ${ROUNDS} runs`);
console.table([
  await compare(
    'objects in',
    () => db.from(rows).count(),
    () => arquero.from(rows).numRows(),
  ),
  await compare(
    'objects out',
    () => held.toArray(),
    () => table.objects(),
  ),
  await compare(
    'in and out',
    () => db.from(rows).toArray(),
    () => arquero.from(rows).objects(),
  ),
  await compare(
    'in, group and out',
    () =>
      db
        .from(rows)
        .groupBy('city')
        .agg({ top: fn.max('price') })
        .sort('city')
        .toArray(),
    () =>
      arquero
        .from(rows)
        .groupby('city')
        .rollup({ top: arquero.op.max('price') })
        .orderby('city')
        .objects(),
  ),
]);

db.register('small', rows.slice(0, 1000));
const small = db.table('small');

async function pointQuery(form, frameFor) {
  const total = await time(async () => {
    for (let index = 0; index < POINT_QUERIES; index++) {
      const [row] = await frameFor(index % 1000).toArray();
      assert.equal(row.price, rows[index % 1000].price);
    }
  });
  return { form, 'ms a query': Number((total / POINT_QUERIES).toFixed(3)) };
}

console.log('One row from a table of 1,000');
console.table([
  await pointQuery('SQL with a parameter', (id) => db.sql`SELECT city, price FROM small WHERE id = ${id}`),
  await pointQuery('SQL parsed each time', (id) =>
    db.sql(`SELECT city, price FROM small WHERE id = ${id} -- ${performance.now()}`),
  ),
  await pointQuery('verbs', (id) => small.filter(col('id').eq(id)).select('city', 'price')),
]);
