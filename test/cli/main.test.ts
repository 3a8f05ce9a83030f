import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { describe, expect, test, vi } from 'vitest';
import { database, temporaryFolder } from '../helpers.js';
import { ENDLESS, ogive, SALES, start } from './command.js';

const withSales = () => temporaryFolder({ 'sales.csv': SALES });

describe('input', () => {
  test('a file is a table named by its stem, and a pipe gets CSV', async () => {
    const result = await ogive(withSales(), [
      'sales.csv',
      'SELECT city, sum(total) AS t FROM sales GROUP BY 1 ORDER BY 1',
    ]);
    expect(result).toMatchObject({ status: 0, stdout: 'city,t\nKraków,40.0\nOslo,19.75\n', stderr: '' });
  });

  test('a SQLite file is attached whatever its name, and a pattern is one table', async () => {
    const folder = temporaryFolder();
    await database().exec(`COPY (SELECT 7 AS id) TO ? (TABLE 'orders')`, [join(folder, 'shop.sqlite')]);
    renameSync(join(folder, 'shop.sqlite'), join(folder, 'shop.bin'));
    mkdirSync(join(folder, 'logs'));
    for (const name of ['a', 'b']) writeFileSync(join(folder, `logs/${name}.csv`), SALES);
    const sql = 'SELECT (FROM shop.orders) AS a, (FROM orders) AS b, count(*) AS n FROM logs';
    expect((await ogive(folder, ['shop.bin', 'logs/*.csv', sql])).stdout).toBe('a,b,n\n7,7,6\n');
  });

  test('stdin is a table, which can be read twice', async () => {
    const sql = 'SELECT count(*) AS n FROM stdin; SELECT max(total) AS m FROM stdin';
    expect((await ogive(temporaryFolder(), [sql], SALES)).stdout).toBe('n\n3\nm\n40.0\n');
  });

  test('without SQL, stdin is a script, which may hold dot commands', async () => {
    const script = ".mode ndjson\nCREATE TABLE t AS SELECT '\n.quit' AS a;\nFROM t;\n.tables\n.quit\nSELECT 1;";
    expect((await ogive(withSales(), ['sales.csv'], script)).stdout).toBe('{"a":"\\n.quit"}\nsales\nt\n');
  });

  test('parameters are values and never SQL', async () => {
    const parameters = ['n=2', 'code=007', "text=x' OR '1", "quoted='5'"].flatMap((each) => ['--param', each]);
    const sql = '-- a comment first\nSELECT $n + 1 AS n, $code AS code, $text AS text, $quoted AS quoted';
    const { stdout } = await ogive(temporaryFolder(), [...parameters, '--format=json', sql]);
    expect(JSON.parse(stdout)).toEqual([{ n: 3, code: '007', text: "x' OR '1", quoted: '5' }]);
  });

  test('the memory limit reaches the engine', async () => {
    const args = ['--threads', '1', '--memory-limit', '1MB', 'SELECT median(random()) FROM range(1000000)'];
    expect(await ogive(temporaryFolder(), args)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/memory/),
    });
  });
});

describe('output', () => {
  test('each text format', async () => {
    const formats = ['tsv', 'markdown', 'html', 'table'];
    const script = formats.map((format) => `.mode ${format}\nSELECT 1 AS a, '<b>' AS b;`).join('\n');
    const { stdout } = await ogive(temporaryFolder(), ['-f', '-'], script);
    for (const part of ['a\tb\n1\t<b>\n', '| 1 | &lt;b&gt; |', '<td>&lt;b&gt;</td>', '│ <b> ']) {
      expect(stdout).toContain(part);
    }
  });

  test('a table in a pipe has every row', async () => {
    const { stdout } = await ogive(temporaryFolder(), ['--format', 'table', 'FROM range(100)']);
    expect(stdout.match(/│ +\d+ │/g)).toHaveLength(100);
  });

  test('Arrow', async () => {
    const { bytes } = await ogive(withSales(), ['--format', 'arrow', "FROM 'sales.csv'"]);
    expect([...tableFromIPC(bytes).getChild('city')]).toEqual(['Oslo', 'Kraków', 'Oslo']);
  });

  test('-o writes the last query in the format of its name', async () => {
    const folder = withSales();
    const result = await ogive(folder, ['sales.csv', '-o', 'out.parquet', 'SELECT 1 AS a; SELECT total FROM sales']);
    expect(result).toMatchObject({ status: 0, stdout: 'a\n1\n' });
    expect(await database().read(join(folder, 'out.parquet')).toRows()).toEqual([[12.5], [40], [7.25]]);
  });

  test('a type that widens late in a file is right from the first row, and warned of once', async () => {
    const folder = temporaryFolder({ 'late.csv': `a\n${'1.50\n'.repeat(600_000)}x\n` });
    const { stdout, stderr } = await ogive(folder, ["FROM 'late.csv'"]);
    expect([...new Set(stdout.split('\n'))]).toEqual(['a', '1.50', 'x', '']);
    expect(stdout).toHaveLength(2 + 5 * 600_000 + 2);
    expect(stderr.match(/Warning: /g)).toHaveLength(1);
  });

  test('rows stream, and a closed pipe ends the command quietly', async () => {
    const { child, ended } = start(temporaryFolder(), ['FROM range(1000000000000)']);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^range\n/), stderr: '' });
  });

  test.skipIf(process.platform === 'win32')('Ctrl-C leaves the old file, and no other', async () => {
    const folder = temporaryFolder({ 'out.csv': 'old' });
    const { child, ended } = start(folder, ['-o', 'out.csv', ENDLESS]);
    await vi.waitUntil(() => readdirSync(folder).length > 1, { timeout: 30_000 });
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, stderr: '' });
    expect(readdirSync(folder)).toEqual(['out.csv']);
    expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('old');
  });

  test('--plot draws text, or a file with -o', async () => {
    const folder = withSales();
    const [text] = await Promise.all([
      ogive(folder, ['--plot', 'bar city total'], SALES),
      ogive(folder, ['--plot', 'histogram total bins=0,20,40 title="Two bins"', '-o', 'p.json', "FROM 'sales.csv'"]),
    ]);
    expect(text.stdout).toMatch(/Kraków │█+ 40\n +Oslo │█+.? 19.75\n$/);
    const spec = JSON.parse(readFileSync(join(folder, 'p.json'), 'utf8'));
    expect([spec.title.text, spec.layer[0].data.values.map(({ count }) => count)]).toEqual(['Two bins', [2, 1]]);
  });
});

describe('exit status', () => {
  test('--help and --version', async () => {
    const [help, version] = await Promise.all(['--help', '--version'].map((flag) => ogive(temporaryFolder(), [flag])));
    expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining('--memory-limit') });
    expect(version.stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  });

  test('a failing statement stops a script with 1, and names its line', async () => {
    const folder = temporaryFolder({
      'r.sql': "SELECT 1 AS a;\n.timer off\nSELECT nmae;\nCOPY (SELECT 1) TO 'x.csv';",
    });
    const result = await ogive(folder, ['-f', 'r.sql']);
    expect(result).toMatchObject({
      status: 1,
      stdout: 'a\n1\n',
      stderr: expect.stringContaining('LINE 3: SELECT nmae'),
    });
    expect(existsSync(join(folder, 'x.csv'))).toBe(false);
  });

  test('a missing file is 1, and wrong usage is 2', async () => {
    const cases: [string[], number, string][] = [
      [['sales 2.csv', 'SELECT 1'], 1, "Cannot open 'sales 2.csv'"],
      [['-f', 'none.sql'], 1, "Cannot read 'none.sql'"],
      [['--fromat', 'csv'], 2, '"--format"'],
      [['SELECT', '1'], 2, 'in quotes'],
      [['--memory-limit', 'lots', 'SELECT 1'], 2, "not 'lots'"],
      [['--plot', 'violin total', 'sales.csv'], 2, '-o violin.svg'],
    ];
    const results = await Promise.all(cases.map(([args]) => ogive(withSales(), args)));
    expect(results).toMatchObject(
      cases.map(([, status, text]) => ({ status, stdout: '', stderr: expect.stringContaining(text) })),
    );
  });
});
