// The time from starting a process to its first answer.
import { execFileSync } from 'node:child_process';
import { markdownTable, REFERENCE } from './report.mjs';

const RUNS = 15;

function timeToAnswer(engine) {
  const program = `
    const { open } = await import(${JSON.stringify(new URL(`engines/${engine}.mjs`, import.meta.url).href)});
    const [[answer]] = await (await open(1)).rows('SELECT sum(x) FROM (VALUES (40), (2)) t(x)');
    console.log(String(answer));`;
  const start = performance.now();
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', program], { encoding: 'utf8' });
  if (output.trim() !== '42') throw new Error(`${engine} answered ${output}`);
  return performance.now() - start;
}

/** The engines take turns, and each has its median time. */
export function startUpTable(engines) {
  const rounds = Array.from({ length: RUNS }, () => engines.map(timeToAnswer));
  const medians = engines.map((_, at) => rounds.map((times) => times[at]).sort((a, b) => a - b)[RUNS >> 1]);
  const reference = medians[engines.indexOf(REFERENCE)];
  return markdownTable([
    ['', ...engines],
    ['ms (÷ duckdb)', ...medians.map((time) => `${time.toFixed(0)} (${(time / reference).toFixed(2)})`)],
  ]);
}
