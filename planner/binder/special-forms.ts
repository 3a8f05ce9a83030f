// What is written as a function but bound as syntax, and so is in no registry.

export interface SpecialForm {
  readonly kind: 'scalar' | 'aggregate';
  readonly name: string;
  readonly parameters: readonly string[];
  readonly description: string;
  /** As for a function: `SELECT ${sql}` gives `result` as its first value. */
  readonly example: Readonly<{ sql: string; result: string | null }>;
}

export const SPECIAL_FORMS: readonly SpecialForm[] = [
  {
    kind: 'scalar',
    name: 'coalesce',
    parameters: ['x', '…'],
    description: 'The first argument that is not NULL. Later ones are not computed.',
    example: { sql: 'coalesce(NULL, 2, 3)', result: '2' },
  },
  {
    kind: 'scalar',
    name: 'ifnull',
    parameters: ['x', 'fallback'],
    description: 'x, or the fallback where x is NULL.',
    example: { sql: "ifnull(NULL, 'none')", result: 'none' },
  },
  {
    kind: 'scalar',
    name: 'if',
    parameters: ['condition', 'a', 'b'],
    description: 'a where the condition is true, and b elsewhere.',
    example: { sql: "if(2 > 1, 'yes', 'no')", result: 'yes' },
  },
  {
    kind: 'scalar',
    name: 'nullif',
    parameters: ['a', 'b'],
    description: 'NULL where a equals b, and a elsewhere.',
    example: { sql: 'nullif(0, 0)', result: null },
  },
  {
    kind: 'scalar',
    name: 'typeof',
    parameters: ['x'],
    description: "The name of an expression's type.",
    example: { sql: 'typeof([1.5])', result: 'DOUBLE[]' },
  },
  {
    kind: 'scalar',
    name: 'date',
    parameters: ['x'],
    description: 'x cast to DATE.',
    example: { sql: "date('2024-02-29 13:05')", result: '2024-02-29' },
  },
  {
    kind: 'scalar',
    name: 'regexp_split_to_table',
    parameters: ['text', 'pattern'],
    description: 'A row for each piece of the text between the matches of a pattern.',
    example: { sql: "regexp_split_to_table('tea, milk', ', *')", result: 'tea' },
  },
  {
    kind: 'scalar',
    name: 'unnest',
    parameters: ['list or struct'],
    description: 'A row for each element of a list, or a column for each field of a struct. Takes recursive => true.',
    example: { sql: 'unnest([10, 20])', result: '10' },
  },
  {
    kind: 'scalar',
    name: 'generate_subscripts',
    parameters: ['list', 'dimension'],
    description: 'A row for each position in a list, from 1. It goes in step with unnest. The dimension is 1.',
    example: { sql: "generate_subscripts(['a', 'b'], 1)", result: '1' },
  },
  {
    kind: 'aggregate',
    name: 'grouping',
    parameters: ['key', '…'],
    description: "A bit for each key, the last being the lowest: 1 where the row's grouping set leaves the key out.",
    example: { sql: 'grouping(x) FROM (VALUES (7)) t(x) GROUP BY ROLLUP (x) ORDER BY 1 DESC', result: '1' },
  },
  {
    kind: 'aggregate',
    name: 'percentile_cont',
    parameters: ['p'],
    description: "The standard's spelling of quantile_cont, with WITHIN GROUP.",
    example: { sql: 'percentile_cont(0.5) WITHIN GROUP (ORDER BY x) FROM (VALUES (1), (2)) t(x)', result: '1.5' },
  },
  {
    kind: 'aggregate',
    name: 'percentile_disc',
    parameters: ['p'],
    description: "The standard's spelling of quantile_disc, with WITHIN GROUP.",
    example: { sql: 'percentile_disc(0.5) WITHIN GROUP (ORDER BY x) FROM (VALUES (1), (2)) t(x)', result: '1' },
  },
];
