import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OgiveError } from '../../grammar/errors.js';
import { parseExpression, parseStatements } from '../../grammar/parse.js';
import { printExpression, printQuery, printStatement } from '../../grammar/print.js';
import { bare, trees } from './trees.js';

const STATEMENTS = [
  'WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < $1) FROM r ORDER BY ALL LIMIT 3 OFFSET 1',
  "SELECT DISTINCT ON (a) * EXCLUDE (b) REPLACE (c * 2 AS c), COLUMNS('x.*') FROM t USING SAMPLE 10 PERCENT",
  'SELECT sum(x) FILTER (WHERE y) OVER w FROM t WINDOW w AS (PARTITION BY g ORDER BY t DESC ROWS 2 PRECEDING EXCLUDE TIES)',
  'SELECT a, count(*) FROM t GROUP BY GROUPING SETS ((a, b), ROLLUP (c), ()) HAVING count(*) > ALL (SELECT 1) QUALIFY true',
  "SELECT list_transform(l, x -> x + 1)[1:2], {'a': 1}.a, DATE '2020-01-01' + INTERVAL 3 DAYS, extract(year FROM d)",
  'SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY x), lstsq(y, [a, b], intercept => false), lag(x IGNORE NULLS) OVER ()',
  'FROM a ASOF LEFT JOIN b USING (k, t) JOIN c NEAREST 5 BY distance([a.x], [c.x]) POSITIONAL JOIN range(3) r(i), LATERAL (SELECT 1)',
  'PIVOT sales ON year IN (2020, 2021 AS last) USING sum(x) AS total GROUP BY city',
  "FROM read_csv('a.csv', header = true) UNPIVOT INCLUDE NULLS (v FOR k IN (a, b))",
  "SELECT CASE WHEN a NOT BETWEEN 1 AND 2 THEN b::DECIMAL(9, 2) ELSE -c ^ 2 END FROM t WHERE (a, b) IN ((1, 2)) OR s NOT ILIKE 'a%'",
  "CREATE OR REPLACE TABLE t (id INTEGER PRIMARY KEY, name VARCHAR NOT NULL DEFAULT 'x', tags TEXT[], UNIQUE (name))",
  'CREATE VIEW v (a) AS VALUES (1), (2)',
  "CREATE TYPE mood AS ENUM ('sad', 'ok')",
  'CREATE UNIQUE INDEX IF NOT EXISTS i ON t (a, b)',
  'INSERT INTO t (a, b) VALUES (1, DEFAULT)',
  'UPDATE t AS u SET a = a + 1, b = NULL FROM s WHERE s.id = u.id',
  'DELETE FROM t USING s WHERE EXISTS (SELECT 1)',
  "COPY (FROM t) TO 'a.csv' (HEADER, DELIMITER ';')",
  "ATTACH 'shop.sqlite' AS shop; USE shop; DETACH shop; DROP TABLE IF EXISTS t; SET seed = 1",
  'EXPLAIN ANALYZE SELECT 1; DESCRIBE t; SUMMARIZE FROM t; SHOW TABLES',
];

function expectRoundTrip(statements) {
  expect(bare(parseStatements(statements.map(printStatement).join(';')))).toEqual(bare(statements));
}

test.each(STATEMENTS)('prints what it parsed: %s', (text) => {
  expectRoundTrip(parseStatements(text));
});

test('any expression parses back from its text', () => {
  const property = fc.property(trees.expression, (tree) => {
    expect(bare(parseExpression(printExpression(tree)))).toEqual(bare(tree));
  });
  fc.assert(property, { numRuns: 300 });
});

test('any query parses back from its text', () => {
  const property = fc.property(trees.query, (query) => {
    expect(bare(parseStatements(printQuery(query)))).toEqual(bare([{ kind: 'query', query }]));
  });
  fc.assert(property, { numRuns: 100 });
});

const piecesOf = (text) => text.match(/'[^']*'|[\w$.]+|[^\s\w(),]+|\S/g);
const PIECES = [...new Set([...STATEMENTS.flatMap(piecesOf), "'", '"', '/*', '\0', '😀'])];
const edit = fc.record({
  place: fc.nat(),
  removed: fc.nat(2),
  added: fc.array(fc.constantFrom(...PIECES), { maxLength: 2 }),
});

test('damaged SQL gives a parse error with a place, or a tree that prints', () => {
  const property = fc.property(
    fc.constantFrom(...STATEMENTS),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    (text, edits) => {
      const pieces = piecesOf(text);
      for (const { place, removed, added } of edits) pieces.splice(place % pieces.length, removed, ...added);
      let statements;
      try {
        statements = parseStatements(pieces.join(' '));
      } catch (error) {
        expect(error).toBeInstanceOf(OgiveError);
        expect(error).toMatchObject({ code: 'parse', position: { line: 1 } });
        return;
      }
      const printed = statements.map(printStatement).join(';');
      expect(parseStatements(printed).map(printStatement).join(';')).toBe(printed);
    },
  );
  fc.assert(property, { numRuns: 1000 });
});
