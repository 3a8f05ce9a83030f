import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Database, from, sql } from '../../src/index.js';
import { database, failure, rows, temporaryFolder } from '../helpers.js';

describe('parameters', () => {
  test('are given by position or by name', async () => {
    expect(await rows('SELECT ?, ?', [1, 'a'])).toEqual([[1, 'a']]);
    expect(await rows('SELECT $2, $1, $2', [1, 'a'])).toEqual([['a', 1, 'a']]);
    expect(await rows('SELECT $id + 1', { id: 7 })).toEqual([[8]]);
  });

  test('must match the text', async () => {
    expect((await failure(rows('SELECT $name', { nmae: 1 }))).message).toContain('Did you mean "nmae"');
    expect((await failure(rows('SELECT ?'))).code).toBe('bind');
    expect((await failure(rows('SELECT ?', [1, 2]))).message).toContain('2 were given');
    expect((await failure(rows('SELECT $toString', {}))).code).toBe('bind');
  });

  test('are those of the call, however late the frame runs', async () => {
    const db = database();
    const values = [1];
    const first = db.sql('SELECT ?', values);
    values[0] = 2;
    expect(await db.sql('SELECT ?', values).toRows()).toEqual([[2]]);
    expect(await first.toRows()).toEqual([[1]]);
  });
});

describe('the sql template', () => {
  test('never treats a value as text', async () => {
    const text = "'; DROP TABLE t; --";
    expect(await sql`SELECT ${text} AS text`.toArray()).toEqual([{ text }]);
    expect((await failure(sql`SELECT '${text}'`.toArray())).message).toContain('inside quotes');
  });

  test('takes a frame as a table and an array as a set', async () => {
    const numbers = from({ n: [1, 2, 3] });
    expect(await sql`SELECT n FROM ${numbers} WHERE n IN ${[1, 3]}`.toRows()).toEqual([[1], [3]]);
    expect(await sql`SELECT n FROM ${numbers} WHERE n IN (${[2]})`.toRows()).toEqual([[2]]);
    expect(await sql`SELECT count(*) FROM ${numbers} WHERE n NOT IN ${[]}`.toRows()).toEqual([[3]]);
  });

  test("runs another database's frame where its names have meaning", async () => {
    const other = database().register('t', [{ n: 1 }]);
    const db = database().register('t', [{ n: 2 }]);
    expect(await db.sql`SELECT a.n, t.n FROM ${other.table('t')} a, t`.toRows()).toEqual([[1, 2]]);
  });
});

describe('results', () => {
  const pairs = sql`SELECT range AS id, range * 2 AS id FROM range(2)`;

  test('keep columns with the same name', async () => {
    expect(await pairs.toColumns()).toEqual({ id: [0, 1], id_1: [0, 2] });
    expect(await pairs.toArray()).toEqual([
      { id: 0, id_1: 0 },
      { id: 1, id_1: 2 },
    ]);
    expect(await pairs.schema()).toEqual([
      { name: 'id', type: 'BIGINT' },
      { name: 'id_1', type: 'BIGINT' },
    ]);
  });

  test('come as a count, as text and as Arrow', async () => {
    const frame = sql`SELECT range AS n FROM range(3)`;
    expect(await frame.count()).toBe(3);
    expect(await frame.toCSV({ header: false })).toBe('0\n1\n2\n');
    expect([...(await frame.toArrow()).getChild('n')!]).toEqual([0n, 1n, 2n]);
  });

  test('refuse an option that they lack', async () => {
    expect((await failure(pairs.toArray({ bigInt: true } as never))).message).toContain('Did you mean "bigint"');
    expect((await failure(() => new Database({ acess: {} } as never))).message).toContain('Did you mean "access"');
  });

  test('are not computed for console.log', () => {
    expect(inspect(sql`nonsense`)).toContain('show()');
  });

  test('need a query', async () => {
    expect((await failure(sql`CREATE TABLE t (a INT)`.toArray())).message).toContain('exec()');
  });

  test('report progress that ends at 1', async () => {
    const heard: number[] = [];
    await pairs.toRows({ onProgress: (fraction) => heard.push(fraction) });
    expect(heard.at(-1)).toBe(1);
  });
});

describe('register', () => {
  test('lets a frame take the name that it reads', async () => {
    const db = database().register('t', { n: [1, 2, 3] });
    db.register('t', db.sql`SELECT t.n * 10 AS n FROM t WHERE n > 1`);
    db.register('t', db.sql`SELECT n + 1 AS n FROM t`);
    expect(await db.table('t').toRows()).toEqual([[21], [31]]);
  });

  test('reports frames that refer to each other', async () => {
    const db = database();
    db.register('a', db.table('b')).register('b', db.table('a'));
    expect((await failure(db.table('a').toRows())).code).toBe('limit');
  });

  test('gives data that cannot be changed, but can be dropped', async () => {
    const db = database().register('my.data', { n: [1] });
    expect(await db.table('my.data').toRows()).toEqual([[1]]);
    expect((await failure(db.exec('DELETE FROM "my.data"'))).message).toContain('registered data');
    await db.exec('DROP VIEW "my.data"');
    expect(await db.sql`SHOW TABLES`.toRows()).toEqual([]);
  });
});

describe('table functions', () => {
  test.each([
    ['range(3)', [0, 1, 2]],
    ['range(5, 0, -2)', [5, 3, 1]],
    ['range(3, 1)', []],
    ['range(NULL)', []],
    ['generate_series(2)', [0, 1, 2]],
    ['generate_series(1, 0, 2)', []],
    ['generate_series(0, 1, 0.5)', [0, 0.5, 1]],
    ['range(2147483647, 2147483649)', [2147483647, 2147483648]],
    ['generate_series(9223372036854775806, 9223372036854775807)', [2n ** 63n - 2n, 2n ** 63n - 1n]],
    [
      "generate_series(DATE '2024-01-31', DATE '2024-03-31', INTERVAL 1 MONTH)",
      ['2024-01-31', '2024-02-29', '2024-03-29'].map((day) => new Date(day)),
    ],
  ])('%s', async (call, expected) => {
    expect((await rows(`FROM ${call}`)).flat()).toEqual(expected);
  });

  test('refuse what makes no series', async () => {
    expect((await failure('FROM range(0, 1, 0)')).message).toContain('zero');
    expect((await failure('FROM range(true)')).code).toBe('type');
    expect((await failure('FROM rnage(1)')).message).toContain('Did you mean "range"');
  });

  test('ogive_functions lists signatures', async () => {
    const [[kind, signature]] = await rows("SELECT kind, signature FROM ogive_functions() WHERE name = 'lstsq'");
    expect(kind).toBe('aggregate');
    expect(signature).toContain('intercept => BOOLEAN');
  });
});

describe('a text file whose last line widens a type', () => {
  function lateMisfit() {
    const numbers = Array.from({ length: 300_000 }, (_, index) => index);
    return join(temporaryFolder({ 'late.csv': `code\n${numbers.join('\n')}\nx1\n` }), 'late.csv');
  }

  test('is read again, with one warning', async () => {
    const db = database();
    await db.exec(`CREATE TABLE t AS FROM '${lateMisfit()}'`);
    expect(await db.sql`SELECT count(*), max(code) FROM t`.toRows()).toEqual([[300_001, 'x1']]);
    expect(db.warnings).toHaveLength(1);
  });

  test('has its final type in schema() and in the first batch', async () => {
    expect(await database().read(lateMisfit()).schema()).toEqual([{ name: 'code', type: 'VARCHAR' }]);
    const stream = database().read(lateMisfit()).batches();
    expect((await stream.next()).value.getChild('code').get(0)).toBe('0');
    await stream.return(undefined);
  });

  test('binds a query that needs the wider type', async () => {
    expect(await rows(`SELECT upper(code) FROM '${lateMisfit()}' WHERE code LIKE 'x%'`)).toEqual([['X1']]);
  });
});

test('a signal in the place of the parameters is refused, since it would never cancel anything', async () => {
  const error = await failure(database().exec('SELECT 1', { signal: new AbortController().signal }));
  expect([error.code, error.message]).toEqual(['type', expect.stringContaining('exec(text, [], { signal })')]);
});
