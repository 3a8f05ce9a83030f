import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { database, failure, rows, temporaryFolder } from '../helpers.js';
import { manyLines } from './reading.js';

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

describe('several files', () => {
  test('a pattern reads them in order, by name, with types that hold for all', async () => {
    const folder = temporaryFolder({
      '1.csv': 'a,b,c\n1,1.50,\n',
      '2.csv': 'b;a;c\nx;2.5;7\n',
      '3.csv': '',
      '4.txt': 'z\n',
    });
    const db = database();
    expect(await db.sql(`FROM read_csv('${folder}/*.csv', filename => true)`).toArray()).toEqual([
      { a: 1, b: '1.50', c: null, filename: `${folder}/1.csv` },
      { a: 2.5, b: 'x', c: 7, filename: `${folder}/2.csv` },
    ]);
    expect(db.warnings).toEqual([expect.stringContaining('"b"')]);
  });

  test('other columns are an error without union_by_name', async () => {
    const folder = temporaryFolder({ '1.csv': 'a\n1\n' });
    mkdirSync(`${folder}/deep`);
    writeFileSync(`${folder}/deep/2.csv`, 'b\n2\n');
    expect((await failure(`FROM '${folder}/**/*.csv'`)).message).toContain('union_by_name');
    expect(await rows(`FROM read_csv('${folder}/**/?.csv', union_by_name => true)`)).toEqual([
      [1, null],
      [null, 2],
    ]);
    expect((await failure(`FROM '${folder}/*.json'`)).code).toBe('io');
  });

  test('a late value in one of them widens the column', async () => {
    const folder = temporaryFolder({ '1.csv': 'a\n1\n', '2.csv': `a\n${manyLines(() => '100000')}0.5\n` });
    expect(await rows(`SELECT min(a) FROM '${folder}/*.csv'`)).toEqual([[0.5]]);
  });
});

test('a stream of text may be cut in the middle of a character', async () => {
  const stream = Readable.from('face\n😀\n'.split(''));
  expect(await database().read(stream).toArray()).toEqual([{ face: '😀' }]);
});

test('a stream can be queried twice, and a Blob too', async () => {
  for (const source of [Readable.from(['a,b\n1,', '2\n']), new Blob(['a,b\n1,2\n'])]) {
    const frame = database().read(source);
    expect([await frame.toRows(), await frame.count()]).toEqual([[[1, 2]], 1]);
  }
});

describe('URLs', () => {
  test('are read afresh, through redirects', async () => {
    let count = 0;
    const url = await serve((request, response) => {
      if (request.url === '/moved') response.writeHead(302, { location: '/a.csv' }).end();
      else response.end(count++ === 0 ? 'a\n1\n' : 'b\nx\n');
    });
    const db = database();
    expect(await db.sql(`FROM '${url}/moved'`).toArray()).toEqual([{ a: 1 }]);
    expect(await db.sql(`FROM '${url}/moved'`).toArray()).toEqual([{ b: 'x' }]);
  });

  test('a refusal is an error that leaves the query string out', async () => {
    const url = await serve((_, response) => response.writeHead(404).end('a\n1\n'));
    const error = await failure(`FROM '${url}/a.csv?key=secret'`);
    expect(error).toMatchObject({ code: 'io', message: expect.stringContaining('404') });
    expect(error.message).not.toContain('secret');
  });

  test.each([{ 'content-length': 100 }, {}])('a body that is cut off is an error (%j)', async (headers) => {
    const url = await serve((_, response) =>
      response.writeHead(200, headers).write('a\n1\n', () => response.destroy()),
    );
    expect((await failure(`FROM '${url}/a.csv'`)).code).toBe('io');
  });

  test('a stalled body can be cancelled', async () => {
    const controller = new AbortController();
    const url = await serve((_, response) => response.write('a\n1\n', () => controller.abort()));
    const rows = database().sql(`FROM '${url}/a.csv'`).toRows({ signal: controller.signal });
    expect((await failure(rows)).code).toBe('cancelled');
  });
});

describe('the access option', () => {
  const routesTo = (path: string) => [
    `FROM '${path}'`,
    ...['read_csv', 'read_json', 'read_xlsx', 'read_parquet', 'read_arrow', 'sniff_csv'].map(
      (name) => `FROM ${name}('${path}')`,
    ),
    `FROM read_csv(['${path}'])`,
    `DESCRIBE FROM '${path}'`,
    `ATTACH '${path}' AS other`,
    `COPY (SELECT 1) TO '${path}'`,
    `COPY (SELECT 1) TO '${path}' (FORMAT sqlite, TABLE 't')`,
    `CREATE TABLE t (a INTEGER); INSERT INTO t FROM '${path}'`,
  ];

  async function expectDenied(access: object, paths: string[]) {
    for (const text of paths.flatMap(routesTo)) {
      expect((await failure(database({ access }).exec(text))).code, text).toBe('denied');
    }
  }

  test('without files, no statement reaches one', async () => {
    const folder = temporaryFolder({ 'a.csv': 'a\n1\n' });
    await expectDenied({ files: false }, [`${folder}/a.csv`, `${folder}/*.csv`, pathToFileURL(`${folder}/a.csv`).href]);
  });

  test('without the network, no request is made', async () => {
    let requests = 0;
    const url = await serve((_, response) => response.end(`a\n${++requests}\n`));
    await expectDenied({ network: false }, [`${url}/a.csv`]);
    expect(requests).toBe(0);
  });

  test('a list of folders holds against .., links and names that begin alike', async () => {
    const root = temporaryFolder({ 'outside.csv': 'a\n1\n' });
    const allowed = `${root}/data`;
    for (const folder of [allowed, `${allowed}2`]) {
      mkdirSync(folder);
      writeFileSync(`${folder}/a.csv`, 'a\n2\n');
    }
    symlinkSync(`${root}/outside.csv`, `${allowed}/link.csv`);
    symlinkSync(`${allowed}2`, `${allowed}/folder`);
    symlinkSync(`${root}/new.csv`, `${allowed}/dangling`);
    const access = { files: [allowed] };
    const outside = [
      '../outside.csv',
      'link.csv',
      'folder/a.csv',
      'folder/../outside.csv',
      'none/../link.csv',
      '../*.csv',
      '../absent.csv',
    ];
    await expectDenied(access, [...outside.map((path) => `${allowed}/${path}`), `${allowed}2/a.csv`]);
    const db = database({ access });
    expect((await failure(db.exec(`FROM '${allowed}/*.csv'`))).code).toBe('denied');
    expect(await db.sql(`FROM '${allowed}/a.csv'`).toRows()).toEqual([[2]]);
    await db.exec(`COPY (SELECT 1) TO '${allowed}/dangling'`);
    expect(existsSync(`${root}/new.csv`)).toBe(false);
  });
});
