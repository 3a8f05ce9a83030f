// The playground, driven as a visitor would, under a policy that forbids eval.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { EXAMPLES } from '../../examples/playground/examples.js';
import { ROOT } from '../docs/project.js';
import { sqliteBytes } from '../io/sqlite/databases.js';
import { launch, STRICT_POLICY, visit } from './chromium.js';

const outDir = mkdtempSync(join(tmpdir(), 'ogive-'));
let browser: Browser;

beforeAll(async () => {
  browser = await launch();
  await build({ root: join(ROOT, 'examples/playground'), logLevel: 'error', build: { outDir } });
});
afterAll(async () => {
  await browser?.close();
  rmSync(outDir, { recursive: true, force: true });
});

const settled = (page: Page) => page.locator('#stop').waitFor({ state: 'hidden', timeout: 120_000 });

async function open() {
  const visited = await visit(browser, outDir, STRICT_POLICY);
  await visited.page.locator('#plot img').waitFor();
  await settled(visited.page);
  return visited;
}

async function start(page: Page, text: string) {
  await page.getByLabel('SQL', { exact: true }).fill(text);
  await page.keyboard.press('Control+Enter');
}

async function run(page: Page, text: string) {
  await start(page, text);
  await settled(page);
}

async function drop(page: Page, name: string, content: Uint8Array | string) {
  const file = { name, bytes: [...Buffer.from(content)] };
  await page.evaluate(({ name, bytes }) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, file);
  await settled(page);
}

const cells = (page: Page) => page.locator('#rows td').allTextContents();
const plotWidth = (page: Page) =>
  page.locator('#plot img').evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth));

test('it opens on a table and a plot, with the engine in a worker', async () => {
  const { page, errors } = await open();
  expect(page.workers()).toHaveLength(1);
  expect((await cells(page)).slice(0, 4)).toEqual(['Gentoo', 'Biscoe', '221', '6300']);
  expect(await plotWidth(page)).toBeGreaterThan(300);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await page.locator('select[name=kind]').selectOption('histogram');
  await page.getByAltText('A histogram plot of flipper').waitFor();
  expect(errors).toEqual([]);
});

test('every example gives rows and a plot', async () => {
  const { page } = await open();
  for (const name of Object.keys(EXAMPLES)) {
    await page.getByRole('button', { name }).click();
    await settled(page);
    expect(await page.locator('#error').textContent(), name).toBe('');
    expect(await page.locator('#plot').textContent(), name).toBe('');
    expect(await plotWidth(page)).toBeGreaterThan(300);
  }
});

test('a CSV file and a SQLite file are dropped and joined, and their text stays text', async () => {
  const { page, errors } = await open();
  await drop(page, '2024 sales.csv', 'town,<i>total</i>\n1,5.5\n2,\n1,4\n');
  expect(await cells(page)).toEqual(['1', '5.5', '2', 'NULL', '1', '4.0']);
  await drop(
    page,
    'shop.db',
    sqliteBytes("CREATE TABLE towns (id, name); INSERT INTO towns VALUES (1, '<b>Oslo</b>')"),
  );
  expect(await page.locator('#tables button').allTextContents()).toEqual(['data_2024_sales', 'penguins', 'shop.towns']);
  await run(page, 'SELECT name, sum("<i>total</i>") FROM data_2024_sales JOIN shop.towns ON id = town GROUP BY name');
  expect(await cells(page)).toEqual(['<b>Oslo</b>', '9.5']);
  expect(await page.locator('#plot img').getAttribute('alt')).toContain('A bar plot');
  expect(await page.locator('i, b').count()).toBe(0);
  expect(errors).toEqual([]);
});

test('a mistake is shown, a long query is stopped, and work goes on', async () => {
  const { page } = await open();
  await run(page, 'SELECT speces FROM penguins');
  expect(await page.getByRole('alert').textContent()).toContain('Did you mean');
  await start(page, 'SELECT sum(sin(i)) FROM range(100000000000) t(i)');
  await page.getByRole('button', { name: 'Stop' }).click();
  await settled(page);
  expect(await page.getByRole('alert').textContent()).toContain('cancelled');
  await run(page, 'CREATE TABLE made AS SELECT 42 AS x');
  await page.getByRole('button', { name: 'made' }).click();
  await settled(page);
  expect(await cells(page)).toEqual(['42']);
});
