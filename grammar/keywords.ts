// The words that the grammar knows, by how freely each can also serve as a name.

/** A name only after AS or a dot, or in quotes. */
// biome-ignore format: one word to a line would run to pages
export const RESERVED_WORDS = [
  'ALL', 'AND', 'ANY', 'AS', 'ASC', 'CASE', 'CAST', 'CREATE', 'DEFAULT', 'DESC', 'DESCRIBE', 'DISTINCT', 'ELSE', 'END',
  'EXCEPT', 'FALSE', 'FETCH', 'FOR', 'FROM', 'GROUP', 'HAVING', 'IN', 'INTERSECT', 'INTO', 'IS', 'JOIN', 'LATERAL',
  'LIMIT', 'NOT', 'NULL', 'OFFSET', 'ON', 'OR', 'ORDER', 'PIVOT', 'QUALIFY', 'RETURNING', 'SELECT', 'SOME', 'SUMMARIZE',
  'TABLE', 'THEN', 'TO', 'TRUE', 'UNION', 'UNPIVOT', 'USING', 'WHEN', 'WHERE', 'WINDOW', 'WITH',
] as const;

/** These can name a column, a table or a function. An alias needs AS, because they also continue a clause. */
// biome-ignore format: as above
export const CLAUSE_WORDS = [
  'ANTI', 'ASOF', 'BETWEEN', 'BY', 'COLLATE', 'CROSS', 'FULL', 'GLOB', 'ILIKE', 'INNER', 'ISNULL', 'LEFT', 'LIKE',
  'NATURAL', 'NOTNULL', 'OUTER', 'POSITIONAL', 'RIGHT', 'SEMI', 'SET', 'SIMILAR', 'TABLESAMPLE',
] as const;

/** Ordinary names, which mean something more in one place or another. */
// biome-ignore format: as above
export const FREE_WORDS = [
  'ANALYZE', 'ARRAY', 'AT', 'ATTACH', 'CASCADE', 'CHECK', 'COLUMNS', 'CONSTRAINT', 'COPY', 'CUBE', 'CURRENT',
  'DATABASE', 'DELETE', 'DETACH', 'DROP', 'ENUM', 'ESCAPE', 'EXCLUDE', 'EXISTS', 'EXPLAIN', 'EXTRACT', 'FILTER',
  'FIRST', 'FOLLOWING', 'FOREIGN', 'GROUPING', 'GROUPS', 'IF', 'IGNORE', 'INCLUDE', 'INDEX', 'INSERT', 'INTERVAL',
  'KEY', 'LAMBDA', 'LAST', 'MATERIALIZED', 'NAME', 'NEAREST', 'NEXT', 'NO', 'NULLS', 'ONLY', 'OTHERS', 'OVER',
  'PARTITION', 'PERCENT', 'PRAGMA', 'PRECEDING', 'PRIMARY', 'RANGE', 'RECURSIVE', 'REFERENCES', 'RENAME', 'REPEATABLE',
  'REPLACE', 'RESET', 'RESPECT', 'RESTRICT', 'ROLLUP', 'ROW', 'ROWS', 'SAMPLE', 'SETS', 'SHOW', 'STRUCT', 'TABLES',
  'TEMP', 'TEMPORARY', 'TIES', 'TIME', 'TRIM', 'TRUNCATE', 'TRY_CAST', 'TYPE', 'UNBOUNDED', 'UNIQUE', 'UPDATE', 'USE',
  'VALUE', 'VALUES', 'VIEW', 'WITHIN', 'WITHOUT', 'ZONE',
] as const;

export const KEYWORDS = [...RESERVED_WORDS, ...CLAUSE_WORDS, ...FREE_WORDS];

/** Words that stand for the present moment when they are alone and unquoted. */
export const CLOCK_WORDS: ReadonlySet<string> = new Set([
  'CURRENT_DATE',
  'CURRENT_TIME',
  'CURRENT_TIMESTAMP',
  'LOCALTIME',
  'LOCALTIMESTAMP',
]);

/** Every character beyond ASCII counts as a letter, as in PostgreSQL, but for spaces and general punctuation. */
const LETTER = 'A-Za-z_\\u00a1-\\u167f\\u1681-\\u1fff\\u200c\\u200d\\u2070-\\u2fff\\u3001-\\ufefe\\uff00-\\uffff';

/** The pattern of a word that needs no quotes, unless it is a keyword. */
export const WORD = `[${LETTER}][${LETTER}\\d$]*`;
