// A suite gives the CSV files to load as tables, and the questions to time. `ordered` answers are compared in order.
import { readFileSync } from 'node:fs';
import { groupByFile } from '../data-sets/db-benchmark.mjs';
import { eventsFile } from '../data-sets/events.mjs';
import { dataFile } from '../data-sets/files.mjs';
import { TPCH_COLUMNS, tpchFiles } from '../data-sets/tpch.mjs';
import { groupBys, joins, questionsOf } from './db-benchmark.mjs';

async function tpch({ scale }) {
  const sections = readFileSync(new URL('tpch.sql', import.meta.url), 'utf8').split(/^-- (q\d+)$/m);
  const names = sections.filter((_, index) => index % 2 === 1);
  const questions = names.map((name, index) => ({ name, sql: sections[index * 2 + 2], ordered: true }));
  return { tables: await tpchFiles(scale), columns: TPCH_COLUMNS, questions };
}

const ORDERED = {
  'sort by number': 'SELECT id, amount FROM events ORDER BY amount, id',
  'sort by text': 'SELECT id, email FROM events ORDER BY email, id',
  'top 100': 'SELECT * FROM events ORDER BY amount DESC, id LIMIT 100',
};

const UNORDERED = {
  filter: "SELECT id, amount FROM events WHERE amount > 900 AND city <> 'Oslo'",
  'count distinct': 'SELECT city, count(DISTINCT account) AS accounts FROM events GROUP BY city',
  'rank in partition': 'SELECT id, rank() OVER (PARTITION BY account ORDER BY amount) AS place FROM events',
  'running sum': 'SELECT id, sum(amount) OVER (PARTITION BY city ORDER BY id) AS total FROM events',
  'moving average': 'SELECT id, avg(amount) OVER (ORDER BY id ROWS 99 PRECEDING) AS mean FROM events',
  'moving median': 'SELECT id, median(amount) OVER (ORDER BY id ROWS 99 PRECEDING) AS middle FROM events',
  like: "SELECT count(*) AS n FROM events WHERE note LIKE '%late%gift%'",
  'upper, substring': 'SELECT upper(email) AS loud, substring(note, 3, 8) AS part FROM events',
  'split, replace': "SELECT split_part(email, '@', 2) AS domain, replace(note, 'order', 'sale') AS note FROM events",
  'regular expression': "SELECT regexp_extract(email, '[0-9]+') AS digits FROM events",
  'date parts': 'SELECT year(day) AS y, month(day) AS m, hour(moment) AS h, count(*) AS n FROM events GROUP BY ALL',
  'date_trunc, date_diff': `SELECT date_trunc('week', moment) AS week, sum(date_diff('day', DATE '2015-01-01', day)) AS days
    FROM events GROUP BY ALL`,
  strftime: "SELECT strftime(moment, '%d/%m/%Y %H:%M') AS text FROM events",
};

async function operations({ rows }) {
  const ordered = questionsOf(ORDERED).map((question) => ({ ...question, ordered: true }));
  return { tables: { events: await eventsFile(rows / 5) }, questions: [...ordered, ...questionsOf(UNORDERED)] };
}

/** Each subquery beside the join that it amounts to. */
async function subqueries({ rows }) {
  const file = await eventsFile(rows / 10);
  const questions = questionsOf({
    'correlated EXISTS': 'SELECT id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.id = a.id AND b.amount > 500)',
    'the same as a join': 'SELECT a.id FROM a JOIN b ON b.id = a.id AND b.amount > 500',
    'correlated aggregate': 'SELECT id, (SELECT avg(amount) FROM b WHERE b.account = a.account) AS mean FROM a',
    'the same as a left join': `SELECT id, mean
      FROM a LEFT JOIN (SELECT account, avg(amount) AS mean FROM b GROUP BY account) means USING (account)`,
  });
  return { tables: { a: file, b: file }, questions };
}

async function csv({ rows }) {
  const questions = questionsOf({
    'db-benchmark table': `SELECT * FROM '${await groupByFile(rows)}'`,
    'quotes, dates, distinct text': `SELECT * FROM '${await eventsFile(rows / 5)}'`,
  });
  return { tables: {}, questions };
}

/** DuckDB writes the Parquet file. Its readers of Arrow and SQLite are downloads, so those two have no peer here. */
async function formats({ rows }, open) {
  const source = await groupByFile(rows / 5);
  const copy = (extension, engine, options = '') =>
    dataFile(`groupby-${rows / 5}.${extension}`, async (path) => {
      await (await open(engine)).run(`COPY (SELECT * FROM '${source}') TO '${path}' ${options}`);
    });
  const [parquet, arrow, sqlite] = [
    await copy('parquet', 'duckdb'),
    await copy('arrow', 'ogive'),
    await copy('sqlite', 'ogive', "(TABLE 'x')"),
  ];
  const questions = [
    { name: 'Parquet', sql: `SELECT * FROM '${parquet}'` },
    { name: 'Arrow', sql: `SELECT * FROM '${arrow}'`, engines: ['ogive'] },
    { name: 'SQLite', sql: 'SELECT * FROM source.x', attached: sqlite, engines: ['ogive'] },
  ];
  return { tables: {}, questions };
}

export const SUITES = {
  groupby: groupBys('plain'),
  join: joins('plain'),
  'groupby-nulls': groupBys('nulls'),
  'join-nulls': joins('nulls'),
  'groupby-skewed': groupBys('skewed'),
  'join-skewed': joins('skewed'),
  tpch,
  operations,
  subqueries,
  csv,
  formats,
};
