import { groupByFile, joinFiles } from '../data-sets/db-benchmark.mjs';

const GROUP_BYS = {
  'sum by id1': 'SELECT id1, sum(v1) AS v1 FROM x GROUP BY id1',
  'sum by id1, id2': 'SELECT id1, id2, sum(v1) AS v1 FROM x GROUP BY id1, id2',
  'sum, mean by id3': 'SELECT id3, sum(v1) AS v1, avg(v3) AS v3 FROM x GROUP BY id3',
  'means by id4': 'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM x GROUP BY id4',
  'sums by id6': 'SELECT id6, sum(v1) AS v1, sum(v2) AS v2, sum(v3) AS v3 FROM x GROUP BY id6',
  'median, sd by id4, id5': 'SELECT id4, id5, median(v3) AS median_v3, stddev(v3) AS sd_v3 FROM x GROUP BY id4, id5',
  'range by id3': 'SELECT id3, max(v1) - min(v2) AS range_v1_v2 FROM x GROUP BY id3',
  'largest two by id6': `SELECT id6, v3 FROM (
    SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place FROM x WHERE v3 IS NOT NULL
  ) ranked WHERE place <= 2`,
  'r² by id2, id4': 'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM x GROUP BY id2, id4',
  'sum, count by all six': `SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*) AS n
    FROM x GROUP BY id1, id2, id3, id4, id5, id6`,
};

function joined(table, others, how, key) {
  const columns = others.map((column) => `${table}.${column} AS ${table}_${column}`);
  return `SELECT x.*, ${columns.join(', ')}, v2 FROM x ${how} JOIN ${table} USING (${key})`;
}

const JOINS = {
  'small on integer': joined('small', ['id4'], 'INNER', 'id1'),
  'medium on integer': joined('medium', ['id1', 'id4', 'id5'], 'INNER', 'id2'),
  'medium left on integer': joined('medium', ['id1', 'id4', 'id5'], 'LEFT', 'id2'),
  'medium on text': joined('medium', ['id1', 'id2', 'id4'], 'INNER', 'id5'),
  'big on integer': joined('big', ['id1', 'id2', 'id4', 'id5', 'id6'], 'INNER', 'id3'),
};

export function questionsOf(queries) {
  return Object.entries(queries).map(([name, sql]) => ({ name, sql }));
}

export function groupBys(variant) {
  return async ({ rows }) => ({ tables: { x: await groupByFile(rows, variant) }, questions: questionsOf(GROUP_BYS) });
}

export function joins(variant) {
  return async ({ rows }) => ({ tables: await joinFiles(rows, variant), questions: questionsOf(JOINS) });
}
