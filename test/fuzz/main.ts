// The long run: npm run fuzz -- --queries N --seed S. docs/testing.md describes its options.
import { parseArgs } from 'node:util';
import { runCampaign } from './campaign.js';
import { runMutations } from './mutations.js';
import type { Size } from './schemas.js';

const { values } = parseArgs({
  options: {
    queries: { type: 'string', default: '10000' },
    seed: { type: 'string', default: String(Date.now() % 1_000_000) },
    rotate: { type: 'boolean' },
    size: { type: 'string' },
    from: { type: 'string', default: '0' },
    mutate: { type: 'boolean' },
  },
});

const PROGRESS_EVERY = 2000;

function timeTaken() {
  const { user, system } = process.cpuUsage();
  return `${Math.round(performance.now() / 1000)} s (${Math.round((user + system) / 1e6)} s of CPU)`;
}

function report(text: string) {
  console.log(`\n${text}`);
  process.exitCode = 1;
}

function compare(seed: number, queries: number) {
  let reported = 0;
  return runCampaign({
    seed,
    queries,
    rotate: values.rotate,
    size: values.size as Size | undefined,
    from: Number(values.from),
    onDifference: report,
    onProgress(tally, nextSchema) {
      if (tally.queries < reported + PROGRESS_EVERY) return;
      reported += PROGRESS_EVERY;
      console.error(
        `${tally.queries} queries, ${tally.differences} differences, at schema ${nextSchema}, ${timeTaken()}`,
      );
    },
  });
}

const [seed, queries] = [Number(values.seed), Number(values.queries)];
console.log(`Seed ${seed}`);
console.log(await (values.mutate ? runMutations(seed, queries, report) : compare(seed, queries)), timeTaken());
