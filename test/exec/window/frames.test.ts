// Every way of computing over frames, against frames listed row by row from the standard's definition.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { database } from '../../helpers.js';

type Row = { id: number; part: number; key: number | null; x: number | null; step: number };
/** A distance from the current row, or the `step` column as one in either direction. */
type Edge = number | 'step back' | 'step on';

const tables = fc
  .array(
    fc.record({
      part: fc.nat(1),
      key: fc.option(fc.nat(9), { freq: 8 }),
      x: fc.option(fc.nat(5), { freq: 4 }),
      step: fc.nat(4),
    }),
    { minLength: 1, maxLength: 40, size: 'max' },
  )
  .map((rows): Row[] => rows.map((row, id) => ({ ...row, id })));

const before = fc.constantFrom<Edge>(-1, -2, -7, 'step back');
const after = fc.constantFrom<Edge>(1, 2, 7, 'step on');

const windows = fc.record({
  unit: fc.constantFrom('ROWS', 'RANGE', 'GROUPS'),
  descending: fc.boolean(),
  edges: fc.oneof(
    fc.tuple(fc.oneof(fc.constantFrom(-Infinity, 0), before), fc.oneof(fc.constantFrom(0, Infinity), after)),
    fc.tuple(before, before),
    fc.tuple(after, after),
  ),
  exclude: fc.constantFrom('NO OTHERS', 'NO OTHERS', 'NO OTHERS', 'CURRENT ROW', 'GROUP', 'TIES'),
});
type Window = typeof windows extends fc.Arbitrary<infer Generated> ? Generated : never;

function edgeText(edge: Edge) {
  if (typeof edge === 'string') return edge === 'step back' ? 'step PRECEDING' : 'step FOLLOWING';
  if (edge === 0) return 'CURRENT ROW';
  return `${Number.isFinite(edge) ? Math.abs(edge) : 'UNBOUNDED'} ${edge < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
}

function windowText({ unit, descending, edges, exclude }: Window) {
  const frame = `${unit} BETWEEN ${edges.map(edgeText).join(' AND ')} EXCLUDE ${exclude}`;
  return `PARTITION BY part ORDER BY key ${descending ? 'DESC' : 'ASC'} ${frame}`;
}

function frameOf(current: Row, rows: Row[], { unit, descending, edges, exclude }: Window) {
  const along = ({ key }: Row) => (key === null ? 1000 : key * (descending ? -1 : 1));
  const sorted = rows.filter((row) => row.part === current.part).sort((a, b) => along(a) - along(b));
  const keys = [...new Set(sorted.map(along))];
  const place = (row: Row) =>
    ({ ROWS: sorted.indexOf(row), RANGE: along(row), GROUPS: keys.indexOf(along(row)) })[unit];
  const steps = { 'step back': -current.step, 'step on': current.step };
  const [low, high] = edges.map((edge) => {
    const distance = typeof edge === 'string' ? steps[edge] : edge;
    const reachesOnlyPeers = unit === 'RANGE' && current.key === null && Number.isFinite(distance);
    return place(current) + (reachesOnlyPeers ? 0 : distance);
  });
  const isExcluded = (row: Row) =>
    row === current
      ? exclude === 'CURRENT ROW' || exclude === 'GROUP'
      : row.key === current.key && (exclude === 'GROUP' || exclude === 'TIES');
  return sorted.filter((row) => place(row) >= low && place(row) <= high && !isExcluded(row));
}

const present = (frame: Row[]) => frame.flatMap(({ x }) => x ?? []);
const ascending = (values: number[]) => [...values].sort((a, b) => a - b);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const median = (values: number[]) =>
  (ascending(values)[(values.length - 1) >> 1] + ascending(values)[values.length >> 1]) / 2;
const countIn = (values: number[], value: number) => values.filter((other) => other === value).length;
const modes = (values: number[]) =>
  [...new Set(values)].filter((value) => values.every((other) => countIn(values, other) <= countIn(values, value)));
const ofValues = (compute: (values: number[]) => unknown) => (frame: Row[]) =>
  present(frame).length > 0 ? compute(present(frame)) : null;

const CALLS: Record<string, (frame: Row[]) => unknown> = {
  'count(*)': (frame) => frame.length,
  'list(id)': (frame) => (frame.length > 0 ? frame.map((row) => row.id) : null),
  'sum(x)': ofValues(sum),
  'sum(x) FILTER (WHERE id % 2 = 0)': (frame) => ofValues(sum)(frame.filter((row) => row.id % 2 === 0)),
  'count(x)': (frame) => present(frame).length,
  'avg(x / 2)': ofValues((values) => sum(values) / 2 / values.length),
  'max(x)': ofValues((values) => Math.max(...values)),
  'min(x)': ofValues((values) => Math.min(...values)),
  'max(x, 2)': ofValues((values) => ascending(values).reverse().slice(0, 2)),
  'arg_min(id, x)': (frame) => frame.find((row) => row.x === Math.min(...present(frame)))?.id ?? null,
  'median(x)': ofValues(median),
  'median(DISTINCT x)': ofValues((values) => median([...new Set(values)])),
  'count(DISTINCT x)': (frame) => new Set(present(frame)).size,
  'mode(x)': ofValues((values) => modes(values)[0]),
  'modes(x)': ofValues((values) => ascending(modes(values))),
  'entropy(x)': (frame) => {
    const values = present(frame);
    return expect.closeTo(sum(values.map((x) => Math.log2(values.length / countIn(values, x)) / values.length)), 12);
  },
  "string_agg(x, '' ORDER BY x)": ofValues((values) => ascending(values).join('')),
  'first_value(x)': (frame) => frame[0]?.x ?? null,
  'last_value(x IGNORE NULLS)': ofValues((values) => values.at(-1)),
  'nth_value(x, 2 ORDER BY x)': (frame) => ascending(present(frame))[1] ?? null,
};

test('each call over any frame equals that call over the rows of the frame', async () => {
  const calls = Object.keys(CALLS).map((call) => `${call} OVER w`);
  const property = fc.asyncProperty(tables, windows, fc.constantFrom(3, 1000), async (rows, window, batchSize) => {
    const db = database({ tuning: { batchSize } });
    await db.exec('CREATE TABLE t (id INT, part INT, key INT, x INT, step INT)');
    const tuples = rows.map(({ id, part, key, x, step }) => `(${id}, ${part}, ${key}, ${x}, ${step})`);
    await db.exec(`INSERT INTO t VALUES ${tuples.join()}`);
    const actual = await db.sql(`SELECT ${calls.join()} FROM t WINDOW w AS (${windowText(window)})`).toRows();
    const frames = rows.map((row) => frameOf(row, rows, window));
    expect(actual).toEqual(frames.map((frame) => Object.values(CALLS).map((compute) => compute(frame))));
  });
  await fc.assert(property, { numRuns: 80 });
});

test.each([7, 1500, 9000])('frames of %i rows are right across the stretches of a long series', async (width) => {
  const db = database();
  await db.exec('CREATE TABLE t AS SELECT range AS id, range * range % 1009 AS x FROM range(20000)');
  const calls = ['sum(x)', 'median(x)', 'count(DISTINCT x)', 'mode(x)', 'arg_max(id, x)', 'first(x)'];
  const moving = await db
    .sql(`SELECT ${calls.map((call) => `${call} OVER w`).join()} FROM t WINDOW w AS (ROWS ${width - 1} PRECEDING)`)
    .toRows();
  for (const id of [0, 999, 1000, 1334, 4095, 4096, 8192, 12001, 19999]) {
    const [alone] = await db.sql(`SELECT ${calls.join()} FROM t WHERE id > ${id - width} AND id <= ${id}`).toRows();
    expect(moving[id]).toEqual(alone);
  }
});

test('keeping the first rows of each partition gives what a full sort does', async () => {
  const choices = fc.record({
    call: fc.constantFrom('row_number', 'rank'),
    order: fc.constantFrom('key', 'key DESC', 'key NULLS FIRST', 'key DESC, x', "if(key = 3, 'nan'::DOUBLE, key) DESC"),
    keep: fc.integer({ min: 1, max: 4 }),
  });
  const property = fc.asyncProperty(tables, choices, async (rows, { call, order, keep }) => {
    const tuples = rows.map(({ id, part, key, x }) => `(${id}, ${part}, ${key}::INT, ${x}::INT)`);
    const query = `SELECT id, ${call}() OVER (PARTITION BY part ORDER BY ${order}) AS place
      FROM (VALUES ${tuples.join()}) t(id, part, key, x)`;
    const db = database({ tuning: { batchSize: 4 } });
    const all = await db.sql(query).toRows();
    const kept = await db.sql(`${query} QUALIFY place <= ${keep}`).toRows();
    expect(kept).toEqual(all.filter(([, place]) => Number(place) <= keep));
  });
  await fc.assert(property, { numRuns: 50 });
});
