import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitBatch, takeBatch } from '../../exec/columns/take.js';
import { columnOf, valuesOf } from '../../exec/columns/values.js';
import { VARCHAR } from '../../planner/types.js';
import { compactBatch, textUseOf } from '../../src/storage/compact.js';
import { sourceOfTable } from '../../src/storage/stored-table.js';
import { database, failure } from '../helpers.js';

type Row = [key: number, text: string | null];

const key = fc.integer({ min: 0, max: 30 });
const text = fc.constantFrom(null, '', 'a', 'żółw', 'b');
const change = fc.oneof(
  fc.record({
    kind: fc.constant('insert' as const),
    added: fc.array(fc.tuple(key, text), { minLength: 1, maxLength: 4 }),
  }),
  fc.record({ kind: fc.constant('update' as const), below: key, shift: fc.integer({ min: 0, max: 3 }), text }),
  fc.record({ kind: fc.constant('delete' as const), key }),
);

test('any run of changes leaves what an array would hold', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 25, size: 'max' }), async (changes) => {
      const db = database({ tuning: { batchSize: 3 } });
      await db.exec('CREATE TABLE t (k INT PRIMARY KEY, s TEXT)');
      let model: Row[] = [];
      for (const each of changes) {
        let next: Row[];
        let run: Promise<unknown>;
        if (each.kind === 'insert') {
          next = [...model, ...each.added];
          run = db.exec(`INSERT INTO t VALUES ${each.added.map(() => '(?, ?)').join()}`, each.added.flat());
        } else if (each.kind === 'update') {
          next = model.map(([k, s]) => (k < each.below ? [k + each.shift, each.text] : [k, s]));
          run = db.exec`UPDATE t SET k = k + ${each.shift}, s = ${each.text} WHERE k < ${each.below}`;
        } else {
          next = model.filter(([k]) => k % 7 !== each.key % 7);
          run = db.exec`DELETE FROM t WHERE k % 7 = ${each.key % 7}`;
        }
        if (new Set(next.map(([k]) => k)).size === next.length) model = await run.then(() => next);
        else expect((await failure(run)).code).toBe('constraint');
        expect(await db.table('t').toRows()).toEqual(model);
      }
    }),
    { numRuns: 30, seed: 1 },
  );
});

test('rows inserted one by one end up in few batches', async () => {
  const db = database();
  await db.exec('CREATE TABLE t (n INT, s TEXT)');
  for (let n = 0; n < 5000; n++) await db.exec('INSERT INTO t VALUES (?, ?)', [n, `v${n % 3}`]);
  expect(db.session.schema.storedTable(['t']).rows.batches.length).toBeLessThanOrEqual(2);
  expect(await db.sql`SELECT sum(n), count(DISTINCT s) FROM t`.toRows()).toEqual([[12497500, 3]]);
});

test('text that repeats has a dictionary, and the optimizer gets estimates', async () => {
  const db = database();
  await db.exec(
    "CREATE TABLE t AS SELECT 'g' || range % 50 AS few, 'u' || range AS many, range AS n FROM range(50000)",
  );
  const source = sourceOfTable(db.session.schema.storedTable(['t']));
  expect(
    source.resident!()
      .at(-1)!
      .columns.map((column) => column.form),
  ).toEqual(['dictionary', 'bytes', 'numbers']);
  expect(source.estimatedRows).toBe(50000);
  expect(source.statistics!(0)!.distinct).toBe(50);
  expect(source.statistics!(1)!.distinct).toBeGreaterThan(40000);
  expect(source.statistics!(2)!.maximum).toBeGreaterThan(49000);
});

test('changes across many batches keep the order of the rows', async () => {
  const db = database();
  await db.exec(`
    CREATE TABLE t AS SELECT range AS n, 'u' || range AS s FROM range(30000);
    DELETE FROM t WHERE n BETWEEN 100 AND 20000;
    UPDATE t SET s = NULL WHERE n % 2 = 1`);
  const kept = Array.from({ length: 30000 }, (_, n) => n).filter((n) => n < 100 || n > 20000);
  expect(await db.table('t').toRows()).toEqual(kept.map((n) => [n, n % 2 === 1 ? null : `u${n}`]));
});

test('a sample of a long column tells distinct text from text that repeats in runs or in cycles', async () => {
  const db = database();
  await db.exec(`CREATE TABLE t AS
    SELECT 'r' || range // 20 AS runs, 'c' || range % 9000 AS cycles, 'u' || range AS many FROM range(300000)`);
  const { columns } = sourceOfTable(db.session.schema.storedTable(['t'])).resident!().at(-1)!;
  expect(columns.map((column) => column.form)).toEqual(['dictionary', 'dictionary', 'bytes']);
  const counts =
    await db.sql`SELECT count(DISTINCT runs), count(DISTINCT cycles), count(DISTINCT many) FROM t`.toRows();
  expect(counts).toEqual([[15_000, 9000, 300_000]]);
});

const ALL_ROWS = Array.from({ length: 1000 }, (_, row) => row);

test.each([
  ['shares text of which it keeps most', ALL_ROWS.filter((row) => row % 10 > 0), true],
  ['copies text of which it keeps little', ALL_ROWS.filter((row) => row % 10 === 0), false],
  ['copies text that it keeps in another order', ALL_ROWS.toReversed(), false],
])('a new table %s', (_, kept, isShared) => {
  const source = columnOf(
    VARCHAR,
    ALL_ROWS.map((row) => `the text of row ${row}`),
  );
  const batches = [...splitBatch(takeBatch({ length: 1000, columns: [source] }, Int32Array.from(kept)), 50)];
  const stored = batches.map((batch) => compactBatch(batch, textUseOf(batches)).columns[0]);
  expect(stored.flatMap(valuesOf)).toEqual(kept.map((row) => `the text of row ${row}`));
  expect(stored.map(({ bytes }) => bytes.buffer === source.bytes.buffer)).toEqual(stored.map(() => isShared));
});
