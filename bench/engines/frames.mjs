// What the dataframe libraries share. They answer the questions for which a chain is written, by name.

/** A join's right side, with the columns that db-benchmark's question takes from it. */
export const JOINS = {
  'small on integer': { table: 'small', key: 'id1', how: 'inner', others: ['id4'] },
  'medium on integer': { table: 'medium', key: 'id2', how: 'inner', others: ['id1', 'id4', 'id5'] },
  'medium left on integer': { table: 'medium', key: 'id2', how: 'left', others: ['id1', 'id4', 'id5'] },
  'medium on text': { table: 'medium', key: 'id5', how: 'inner', others: ['id1', 'id2', 'id4'] },
  'big on integer': { table: 'big', key: 'id3', how: 'inner', others: ['id1', 'id2', 'id4', 'id5', 'id6'] },
};

export function frameEngine({ read, chains, join, columnsOf }) {
  const tables = {};
  let answer;

  function chainFor({ name, sql }) {
    if (name === 'db-benchmark table') return () => read(sql.match(/'(.*)'/)[1]);
    if (name in JOINS) return () => join(tables.x, tables[JOINS[name].table], JOINS[name]);
    return chains[name] && (() => chains[name](tables.x));
  }

  return {
    async load(table, file) {
      tables[table] = await read(file);
    },
    prepare(question) {
      const chain = chainFor(question);
      if (!chain) return undefined;
      return async () => {
        answer = await chain();
      };
    },
    discard() {
      answer = undefined;
    },
    checksum() {
      const totals = Array.from(columnsOf(answer), (values) => ({ length: values.length, sum: sumOf(values) }));
      return [totals[0].length, ...totals.map(({ sum }) => sum)];
    },
  };
}

function sumOf(values) {
  let sum = 0;
  for (const value of values) {
    const measure = typeof value === 'string' ? value.length + value.charCodeAt(value.length - 1) : Number(value);
    if (Number.isFinite(measure)) sum += measure;
  }
  return sum;
}
