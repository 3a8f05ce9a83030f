// A GROUP BY over CSV files of growing size: the time should grow linearly, and the memory not at all.
// Each query runs in a new process. The file is made in the temporary folder, and removed. Build first: `npm run bundle`.
//   node bench/csv-scale.mjs [megabytes ...]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { markdownTable } from './report.mjs';

const MOST_MEGABYTES = 400;
const GROUPS = 1000;
const BLOCK_ROWS = 100_000;

const unitsOf = (row) => (row * 31) % 97;

function line(row) {
  const day = new Date(Date.UTC(2020, 0, 1 + (row % 1500))).toISOString().slice(0, 10);
  return `${row},city ${(row * 7919) % GROUPS},${day},${unitsOf(row)},${((row * 613) % 99_991) / 100},"note, ${row}"\n`;
}

async function measure(file) {
  const { Database } = await import('../dist/node/index.js');
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const rows = await new Database()
    .sql('SELECT city, sum(units), avg(price) FROM read_csv(?) GROUP BY city', [file])
    .toRows();
  const { user, system } = process.cpuUsage(cpuStart);
  return {
    groups: rows.length,
    units: rows.reduce((sum, [, units]) => sum + units, 0),
    seconds: (performance.now() - start) / 1e3,
    cpuSeconds: (user + system) / 1e6,
    peak: (process.resourceUsage().maxRSS * 1024) / 1e6,
  };
}

function compareSizes(sizes, file) {
  const block = Buffer.from(Array.from({ length: BLOCK_ROWS }, (_, row) => line(row)).join(''));
  const blockUnits = Array.from({ length: BLOCK_ROWS }, (_, row) => unitsOf(row)).reduce((sum, units) => sum + units);
  writeFileSync(file, 'id,city,day,units,price,note\n');
  let blocks = 0;
  return sizes.map((size) => {
    for (; blocks * block.length < size * 1e6; blocks++) appendFileSync(file, block);
    const result = JSON.parse(execFileSync(process.execPath, [process.argv[1], '--measure', file]));
    assert.deepEqual([result.groups, result.units], [GROUPS, blocks * blockUnits]);
    return { ...result, megabytes: (blocks * block.length) / 1e6 };
  });
}

function report(results) {
  const rows = results.map(({ megabytes, seconds, cpuSeconds, peak }) => [
    megabytes.toFixed(0),
    ...[seconds, cpuSeconds, (seconds * 1000) / megabytes].map((value) => value.toFixed(2)),
    peak.toFixed(0),
  ]);
  console.log(markdownTable([['File, MB', 'Seconds', 'CPU seconds', 'Seconds a GB', 'Peak memory, MB'], ...rows]));
  for (const { peak } of results) assert.ok(peak < MOST_MEGABYTES, `The peak is above ${MOST_MEGABYTES} MB.`);
}

if (process.argv[2] === '--measure') {
  console.log(JSON.stringify(await measure(process.argv[3])));
} else {
  const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [200, 2000];
  const folder = mkdtempSync(join(tmpdir(), 'ogive-'));
  try {
    report(
      compareSizes(
        sizes.sort((a, b) => a - b),
        join(folder, 'scale.csv'),
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
