import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { database, failure, temporaryFolder } from '../helpers.js';

async function accounts() {
  const db = database();
  await db.exec(`
    CREATE TABLE accounts (id INT PRIMARY KEY, email TEXT UNIQUE, holder TEXT NOT NULL, balance DECIMAL(8, 2) DEFAULT 0.10);
    INSERT INTO accounts VALUES (1, 'a@x', 'Al', 5), (2, NULL, 'Bo', DEFAULT), (3, NULL, 'Cy', NULL)`);
  return db;
}

describe('a statement that fails changes nothing', () => {
  test.each([
    ["INSERT INTO accounts VALUES (4, 'd@x', 'Di', 0), (1, NULL, 'Ed', 0)", 'constraint', 'id = 1'],
    ["INSERT INTO accounts VALUES (4, 'd@x', 'Di', 0), (5, 'd@x', 'Ed', 0)", 'constraint', 'email = d@x'],
    ['INSERT INTO accounts (id) VALUES (4)', 'constraint', 'holder'],
    ["INSERT INTO accounts (id, hodler) VALUES (4, 'Di')", 'bind', 'Did you mean "holder"'],
    ['INSERT INTO accounts (id, ID) VALUES (4, 4)', 'bind', 'twice'],
    ['INSERT INTO accounts VALUES (4)', 'bind', '4'],
    ['UPDATE accounts SET balance = sum(balance)', 'bind', 'sum cannot be used in UPDATE'],
    ['UPDATE accounts SET balance = unnest([1, 2])', 'bind', 'unnest cannot be used in UPDATE'],
    ["CREATE TYPE int AS ENUM ('a')", 'bind', 'built-in'],
    ['UPDATE accounts SET id = 4', 'constraint', 'PRIMARY KEY'],
    ["UPDATE accounts SET holder = nullif(holder, 'Cy')", 'constraint', 'holder'],
    ['UPDATE accounts SET balance = holder', 'conversion', 'Al'],
    ['DELETE FROM accounts WHERE holder::INT > 0', 'conversion', 'Al'],
    ['CREATE OR REPLACE TABLE accounts AS SELECT holder::INT FROM accounts', 'conversion', 'Al'],
    ['CREATE TABLE accounts (a INT)', 'bind', 'already exists'],
    ['DROP VIEW accounts', 'bind', 'is a table'],
  ])('%s', async (statement, code, mention) => {
    const db = await accounts();
    const before = await db.table('accounts').toRows();
    const error = await failure(db.exec(statement));
    expect(error.code).toBe(code);
    expect(error.message).toContain(mention);
    expect(await db.table('accounts').toRows()).toEqual(before);
    expect(await db.exec("INSERT INTO accounts VALUES (4, 'd@x', 'Di', 0)")).toEqual({ rowsChanged: 1 });
  });
});

describe('changes', () => {
  test('INSERT fills in defaults, row by row', async () => {
    const db = database();
    await db.exec(`
      CREATE TABLE t (a INT, b TEXT DEFAULT 'none', draw DOUBLE DEFAULT random());
      INSERT INTO t DEFAULT VALUES;
      INSERT INTO t BY NAME SELECT 'x' AS b, 1 AS a;
      INSERT INTO t (a) FROM range(20000)`);
    expect(await db.sql`SELECT a, b FROM t LIMIT 3`.toRows()).toEqual([
      [null, 'none'],
      [1, 'x'],
      [0, 'none'],
    ]);
    expect(await db.sql`SELECT count(DISTINCT draw) FROM t`.toRows()).toEqual([[20002]]);
  });

  test('UPDATE checks keys at its end', async () => {
    const db = await accounts();
    expect(await db.exec('UPDATE accounts SET id = id + 1, balance = DEFAULT')).toEqual({ rowsChanged: 3 });
    expect(await db.sql`SELECT id, balance FROM accounts`.toRows()).toEqual([
      [2, 0.1],
      [3, 0.1],
      [4, 0.1],
    ]);
  });

  test('a row that a join matches twice changes once', async () => {
    const db = (await accounts()).register('hits', { id: [1, 1, 3] });
    const update = 'UPDATE accounts a SET balance = coalesce(balance, 0) + 1 FROM hits WHERE hits.id = a.id';
    expect(await db.exec(update)).toEqual({ rowsChanged: 2 });
    expect(await db.sql`SELECT balance FROM accounts`.toRows()).toEqual([[6], [0.1], [1]]);
    expect(await db.exec('DELETE FROM accounts USING hits WHERE hits.id = accounts.id')).toEqual({ rowsChanged: 2 });
  });

  test('a column may be called rowid', async () => {
    const db = database();
    await db.exec('CREATE TABLE t AS SELECT 9 - range AS rowid FROM range(3); DELETE FROM t WHERE rowid = 9');
    expect(await db.table('t').toRows()).toEqual([[8], [7]]);
  });

  test('CREATE TABLE AS gives every column a name and a type of its own', async () => {
    const db = database();
    await db.exec('CREATE TABLE t (first) AS SELECT 1, NULL AS a, [] AS "A"');
    expect(await db.table('t').schema()).toEqual([
      { name: 'first', type: 'INTEGER' },
      { name: 'a', type: 'INTEGER' },
      { name: 'A_1', type: 'INTEGER[]' },
    ]);
  });

  test('a stream sees the table as it was when it began', async () => {
    const db = database();
    await db.exec('CREATE TABLE t AS FROM range(30000)');
    let seen = 0;
    for await (const batch of db.table('t').batches()) {
      if (seen === 0) await db.exec('INSERT INTO t VALUES (1); DELETE FROM t WHERE range > 5; DROP TABLE t');
      seen += batch.numRows;
    }
    expect(seen).toBe(30000);
  });
});

describe('definitions', () => {
  test('a unique index holds until it or its table is dropped', async () => {
    const db = await accounts();
    const twin = "INSERT INTO accounts (id, holder) VALUES (4, 'Al')";
    await db.exec('CREATE UNIQUE INDEX one ON accounts (holder)');
    expect((await failure(db.exec(twin))).code).toBe('constraint');
    await db.exec(`DROP INDEX one; ${twin}`);
    expect((await failure(db.exec('CREATE UNIQUE INDEX one ON accounts (holder)'))).code).toBe('constraint');
    await db.exec('CREATE INDEX one ON accounts (holder); DROP TABLE accounts');
    expect((await failure(db.exec('DROP INDEX one'))).code).toBe('bind');
  });

  test('a view cannot refer to itself', async () => {
    const db = database();
    await db.exec('CREATE VIEW a AS SELECT 1 AS n; CREATE VIEW b (m) AS FROM a');
    expect((await failure(db.exec('CREATE OR REPLACE VIEW a AS FROM b'))).message).toContain('itself');
    expect(await db.table('b').toArray()).toEqual([{ m: 1 }]);
  });

  test('an ENUM type orders its column', async () => {
    const db = database();
    await db.exec(
      "CREATE TYPE size AS ENUM ('s', 'm', 'l'); CREATE TABLE t (x size); INSERT INTO t VALUES ('l'), ('s')",
    );
    expect(await db.sql`FROM t ORDER BY x`.toRows()).toEqual([['s'], ['l']]);
  });

  test('DESCRIBE shows constraints', async () => {
    const db = await accounts();
    expect(await db.sql`SELECT "null", key, "default" FROM (DESCRIBE accounts)`.toRows()).toEqual([
      ['NO', 'PRI', null],
      ['YES', 'UNI', null],
      ['NO', null, null],
      ['YES', null, '0.10'],
    ]);
  });
});

describe('commands', () => {
  test('SET seed makes draws repeat', async () => {
    const db = database();
    const draws = async () => {
      await db.exec('SET seed = 7');
      return [await db.sql`SELECT random()`.toRows(), await db.sql`SELECT random()`.toRows()];
    };
    const first = await draws();
    expect(await draws()).toEqual(first);
    expect(first[0]).not.toEqual(first[1]);
  });

  test('RESET goes back to the option', async () => {
    const db = database({ timezone: 'Asia/Tokyo' });
    await db.exec("SET timezone = 'UTC'; RESET timezone");
    expect(await db.sql`SELECT TIMESTAMPTZ '2020-01-01 09:00'`.toRows()).toEqual([[new Date('2020-01-01')]]);
    expect((await failure(db.exec('SET treads = 1'))).message).toContain('Did you mean "threads"');
  });

  test('COPY writes a file and counts its rows', async () => {
    const db = await accounts();
    const path = join(temporaryFolder(), 'out.csv');
    expect(await db.exec`COPY accounts (id, holder) TO ${path} (DELIM ';', HEADER false)`).toEqual({ rowsChanged: 3 });
    expect(readFileSync(path, 'utf8')).toBe('1;Al\n2;Bo\n3;Cy\n');
  });

  test('ATTACH, USE and DETACH', async () => {
    const db = await accounts();
    const path = join(temporaryFolder(), 'shop.sqlite');
    await db.exec`COPY (SELECT 7 AS n) TO ${path} (TABLE 'accounts'); ATTACH ${path}`;
    await db.exec('USE shop; CREATE VIEW theirs AS FROM accounts');
    expect((await failure(db.exec('DELETE FROM accounts'))).code).toBe('denied');
    await db.exec`USE memory; COPY (SELECT 8 AS n) TO ${path} (TABLE 'later')`;
    expect(await db.sql`FROM theirs, shop.later`.toRows()).toEqual([[7, 8]]);
    await db.exec('DETACH shop');
    expect((await failure(db.table('shop.later').toRows())).message).toContain('no database "shop"');
  });
});
