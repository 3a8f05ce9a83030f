// One engine on one suite, in a process of its own. It takes its orders as a message, and sends back what it measured.
import { once } from 'node:events';

const [{ engine: engineName, threads, runs, clock, suite }] = await once(process, 'message');
const engine = await (await import(`./engines/${engineName}.mjs`)).open(threads);

function now() {
  if (clock === 'wall') return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function time(work) {
  const start = now();
  await work();
  return now() - start;
}

for (const [table, file] of Object.entries(suite.tables)) await engine.load(table, file, suite.columns?.[table]);

// Every question runs once before any runs again, so the best time is that of a process that has seen them all.
const results = {};
for (let run = 0; run < runs; run++) {
  for (const question of suite.questions) {
    const answer = (question.engines?.includes(engineName) ?? true) && engine.prepare(question);
    if (!answer) continue;
    results[question.name] ??= { times: [] };
    results[question.name].times.push(await time(answer));
    if (run === runs - 1) results[question.name].checksum = await engine.checksum(question);
    await engine.discard();
  }
}
process.send({ results, peakBytes: process.resourceUsage().maxRSS * 1024 }, () => process.exit());
