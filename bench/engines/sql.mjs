// What the SQL engines share. As in db-benchmark, an answer is materialised as a table.

const NUMERIC = /INT|DOUBLE|FLOAT|DECIMAL/;

/** `run` executes a statement, and `rows` gives a query's rows as arrays. */
export function sqlEngine({ run, rows }) {
  return {
    run,
    rows,
    async load(table, file, columns) {
      if (!columns) return run(`CREATE TABLE ${table} AS SELECT * FROM '${file}'`);
      await run(`CREATE TABLE ${table} (${columns})`);
      return run(`INSERT INTO ${table} SELECT * FROM '${file}'`);
    },
    prepare({ sql, attached }) {
      const create = `CREATE TABLE answer AS ${sql}`;
      return () => run(attached ? `ATTACH '${attached}' AS source; ${create}; DETACH source` : create);
    },
    discard: () => run('DROP TABLE IF EXISTS answer'),

    /** The number of rows, and a sum for each column. In an ordered answer, a row's weight depends on its place. */
    async checksum({ ordered }) {
      const weight = ordered ? '(rowid % 7 + 1)' : '1';
      const sums = (await rows('DESCRIBE answer')).map(([name, type]) => {
        const column = `"${name}"`;
        if (NUMERIC.test(type))
          return `sum(CASE WHEN isfinite(${column}::DOUBLE) THEN ${column}::DOUBLE * ${weight} END)`;
        const measure = type === 'VARCHAR' ? `length(${column}) + ascii(right(${column}, 1))` : `epoch(${column})`;
        return `sum((${measure})::DOUBLE * ${weight})`;
      });
      const [totals] = await rows(`SELECT count(*), ${sums.join(', ')} FROM answer`);
      return totals.map(Number);
    },
  };
}
