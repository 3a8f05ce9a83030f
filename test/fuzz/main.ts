// The long run: npm run fuzz -- --queries N --seed S. docs/testing.md describes it.
import { parseArgs } from 'node:util';
import { runCampaign } from './campaign.js';
import type { Size } from './schemas.js';

const { values } = parseArgs({
  options: {
    queries: { type: 'string', default: '10000' },
    seed: { type: 'string', default: String(Date.now() % 1_000_000) },
    size: { type: 'string' },
    from: { type: 'string', default: '0' },
  },
});

const PROGRESS_EVERY = 5000;
let reported = 0;
const seconds = () => Math.round(performance.now() / 1000);

console.log(`Seed ${values.seed}`);
const tally = await runCampaign({
  seed: Number(values.seed),
  queries: Number(values.queries),
  size: values.size as Size | undefined,
  from: Number(values.from),
  onDifference: (report) => console.log(`\n${report}`),
  onProgress({ queries, differences }) {
    if (queries < reported + PROGRESS_EVERY) return;
    reported += PROGRESS_EVERY;
    console.error(`${queries} queries, ${differences} differences, ${seconds()} s`);
  },
});
console.log(tally, `${seconds()} s`);
process.exitCode = tally.differences > 0 ? 1 : 0;
