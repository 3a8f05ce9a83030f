// Judges one query. Every way in which a difference from DuckDB can be excused is stated here.
import type { Answer, Cell, DuckDb, Mode, Ogive } from './engines.js';
import type { Case } from './queries.js';

export interface Verdict {
  readonly returnedRows: boolean;
  /** `agrees`, or the rule by which DuckDB's first answer was set aside, or who differs. */
  readonly outcome: string;
  /** Present when the difference is unexplained. */
  readonly difference?: string;
}

/** Failures by which DuckDB gives no opinion. Any other failure of its is a difference. */
const REFUSALS: readonly [string, RegExp][] = [
  ['DuckDB overflows an INTEGER or a DECIMAL that Ogive widens', /Overflow in \w+ of (INT32|DECIMAL)/],
  ['DuckDB does not implement the query', /^Not implemented Error/],
  ['DuckDB loses the type of a function of NULL', /cast \(.* -> "NULL"\)/],
  ['DuckDB has an internal error', /^INTERNAL Error|^Invalid Error: unordered_map::at/],
];

const TOLERANCE = 1e-9;

function textOf(cells: readonly Cell[]) {
  return JSON.stringify(cells, (_, value) =>
    typeof value === 'number' && !Number.isFinite(value) ? `${value}` : value,
  );
}

/** Each row as text that must match exactly, and the number at its end that need only be close. */
function comparable(rows: Cell[][], rounded: boolean, inOrder: boolean) {
  const split = rows.map((row) => {
    const isLoose = rounded && Number.isFinite(row.at(-1));
    return { exact: textOf(isLoose ? row.slice(0, -1) : row), loose: isLoose ? (row.at(-1) as number) : 0 };
  });
  return inOrder ? split : split.sort((a, b) => (a.exact === b.exact ? a.loose - b.loose : a.exact < b.exact ? -1 : 1));
}

export function sameRows(first: Answer, second: Answer, { rounded = false, inOrder = false }) {
  if (first.error !== undefined || second.error !== undefined || first.rows.length !== second.rows.length) return false;
  const [ours, theirs] = [first, second].map(({ rows }) => comparable(rows, rounded, inOrder));
  return ours.every(({ exact, loose }, index) => {
    const other = theirs[index];
    return exact === other.exact && Math.abs(loose - other.loose) <= TOLERANCE * Math.max(1, Math.abs(loose));
  });
}

/** Shows the rows that the other answer lacks, or all of them if only the order differs. */
function describe(name: string, answer: Answer, other: Answer) {
  if (answer.error !== undefined) return `${name} fails: ${answer.error.slice(0, 600)}`;
  const lines = answer.rows.map(textOf);
  const others = new Set(other.error === undefined ? other.rows.map(textOf) : []);
  const own = lines.filter((line) => !others.has(line));
  const shown = (own.length > 0 ? own : lines).slice(0, 8).join(' ');
  return `${name}, ${lines.length} rows${own.length > 0 ? ', alone in' : ''}: ${shown.slice(0, 400)}`;
}

export interface Trial {
  readonly query: Case;
  /** The modes to try beside the usual one. */
  readonly modes: readonly Mode[];
}

export async function judge(trials: readonly Trial[], ogive: Ogive, duck: DuckDb): Promise<Verdict[]> {
  const asked = trials.filter(({ query }) => !query.usesInputOrder);
  const pending = duck.answers(asked.map(({ query }) => query.sql));
  const ours: Answer[][] = [];
  for (const { query, modes } of trials) {
    const answers = [await ogive.answer(query.sql, 'usual')];
    for (const mode of modes) answers.push(await ogive.answer(query.sql, mode));
    ours.push(answers);
  }
  const theirs = await pending;
  const verdicts: Verdict[] = [];
  for (const [index, trial] of trials.entries())
    verdicts.push(await verdictOn(trial, ours[index], theirs[asked.indexOf(trial)], duck));
  return verdicts;
}

async function verdictOn(
  trial: Trial,
  [ours, ...others]: Answer[],
  theirs: Answer | undefined,
  duck: DuckDb,
): Promise<Verdict> {
  const { sql, rounded, order } = trial.query;
  const returnedRows = ours.error === undefined && ours.rows.length > 0;
  const differs = (name: string, answer: Answer): Verdict => ({
    returnedRows,
    outcome: ours.error === undefined ? `differs from ${name}` : `fails with ${ours.error.slice(0, 20)}`,
    difference: `${describe('Ogive', ours, answer)}\n${describe(name, answer, ours)}`,
  });
  if (ours.error !== undefined) return differs('DuckDB', theirs ?? { rows: [] });
  const odd = others.findIndex((answer) => !sameRows(ours, answer, { rounded, inOrder: order !== 'any' }));
  if (odd >= 0) return differs(trial.modes[odd], others[odd]);

  if (!theirs) return { returnedRows, outcome: 'rests on a row order that only Ogive promises' };
  const matching = { rounded, inOrder: order === 'sorted' };
  if (sameRows(ours, theirs, matching)) return { returnedRows, outcome: 'agrees' };
  // This comes first, because a query with an internal error can crash DuckDB, and this process, when it is retried.
  const refusal = REFUSALS.find(([, pattern]) => pattern.test(theirs.error ?? ''));
  if (refusal) return { returnedRows, outcome: refusal[0] };
  if (!sameRows(ours, await duck.answerUnoptimized(sql), matching)) return differs('DuckDB', theirs);
  return { returnedRows, outcome: "agrees once DuckDB's optimizer is off" };
}
