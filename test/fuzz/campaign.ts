// Runs many queries over a series of schemas, and shrinks those that show a difference.
import fc from 'fast-check';
import type { Taped } from './choices.js';
import { judge, type Verdict } from './compare.js';
import { DuckDb, OTHER_MODES, Ogive } from './engines.js';
import { type Case, queries } from './queries.js';
import { type Schema, type Size, schemas } from './schemas.js';

export interface Campaign {
  readonly seed: number;
  readonly queries: number;
  /** Only schemas of this size. */
  readonly size?: Size;
  /** The number of the first schema, to return to a difference without running all before it. */
  readonly from?: number;
  /** Runs each query in only one of the other modes, taking them in turn, which is about twice as quick. */
  readonly rotate?: boolean;
  readonly onDifference: (report: string) => void;
  readonly onProgress?: (tally: Tally, nextSchema: number) => void;
}

export interface Tally {
  queries: number;
  returnedRows: number;
  differences: number;
  readonly sizes: Record<string, number>;
  readonly outcomes: Record<string, number>;
}

const QUERIES_PER_SCHEMA: Record<Size, number> = { small: 100, medium: 50, large: 20 };
const SHRINKING_MS = 2000;

function sizeOf(round: number): Size {
  if (round % 50 === 25) return 'large';
  return round % 8 === 4 ? 'medium' : 'small';
}

export async function runCampaign(campaign: Campaign): Promise<Tally> {
  const tally: Tally = { queries: 0, returnedRows: 0, differences: 0, sizes: {}, outcomes: {} };
  const [ogive, duck] = [new Ogive(), new DuckDb()];
  try {
    for (let round = campaign.from ?? 0; tally.queries < campaign.queries; round++) {
      const size = campaign.size ?? sizeOf(round);
      const seed = Math.imul(campaign.seed, 1_000_003) + round;
      const [schema] = fc.sample(schemas(size), { seed, numRuns: 1 });
      await Promise.all([duck.load(schema), ogive.load(schema)]);
      const numRuns = Math.min(QUERIES_PER_SCHEMA[size], campaign.queries - tally.queries);
      const trials = fc.sample(queries(schema), { seed: ~seed, numRuns }).map((query, index) => {
        const turn = OTHER_MODES[index % OTHER_MODES.length];
        return { query, modes: campaign.rotate && size !== 'large' ? [turn] : OTHER_MODES };
      });
      for (const [index, verdict] of (await judge(trials, ogive, duck)).entries()) {
        count(tally, size, verdict);
        if (!verdict.difference) continue;
        const modes = OTHER_MODES.filter((mode) => verdict.outcome.endsWith(mode));
        const check = async (query: Case) => (await judge([{ query, modes }], ogive, duck))[0];
        const report = await smallest(schema, trials[index].query, verdict, check);
        campaign.onDifference(`-- Seed ${campaign.seed}, schema ${round} (${size}): ${verdict.outcome}\n${report}`);
      }
      campaign.onProgress?.(tally, round + 1);
    }
  } finally {
    duck.close();
    await ogive.close();
  }
  return tally;
}

function count(tally: Tally, size: Size, { returnedRows, outcome, difference }: Verdict) {
  tally.queries++;
  if (returnedRows) tally.returnedRows++;
  if (difference) tally.differences++;
  tally.sizes[size] = (tally.sizes[size] ?? 0) + 1;
  tally.outcomes[outcome] = (tally.outcomes[outcome] ?? 0) + 1;
}

/** The shortest query found that goes wrong in the same way, with the tables it reads and the two answers. */
async function smallest(
  schema: Schema,
  query: Taped<Case>,
  verdict: Verdict,
  check: (query: Case) => Promise<Verdict>,
) {
  let best = { sql: query.sql, difference: verdict.difference };
  const deadline = performance.now() + SHRINKING_MS;
  const property = fc.asyncProperty(queries(schema), async (smaller) => {
    if (smaller === query) return false;
    if (performance.now() > deadline) return true;
    const { outcome, difference } = await check(smaller);
    if (outcome === verdict.outcome) best = { sql: smaller.sql, difference };
    return outcome !== verdict.outcome;
  });
  await fc.check(property, { examples: [[query]], numRuns: 1 });
  const tables = schema.tables.filter(({ name }) => best.sql.includes(`${name} `));
  return [...tables.map(({ sql }) => sql), `${best.sql};`, best.difference].join('\n');
}
