// Measurements as Markdown tables.

export const REFERENCE = 'duckdb';
const TOLERANCE = 1e-7;

export function markdownTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join(' | ')} |`;
  const rule = widths.map((width, at) => '-'.repeat(width - 1) + (at === 0 ? '-' : ':'));
  return [rows[0], rule, ...rows.slice(1)].map(line).join('\n');
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function agree(a, b) {
  const isClose = (value, at) => Math.abs(value - b[at]) <= TOLERANCE * Math.max(1, Math.abs(value));
  return a.length === b.length && a.every(isClose);
}

/** A line for each answer that is not the reference's. */
export function disagreements(measured) {
  const reference = measured[REFERENCE]?.results ?? {};
  return Object.entries(measured).flatMap(([engine, { results }]) =>
    Object.entries(results)
      .filter(([name, { checksum }]) => reference[name] && !agree(checksum, reference[name].checksum))
      .map(([name, { checksum }]) => `${engine} differs on "${name}": ${checksum} against ${reference[name].checksum}`),
  );
}

/** Each engine's best time, with its ratio to the reference's. */
export function suiteTable(questions, measured) {
  const engines = Object.keys(measured);
  const best = (times) => Math.min(...times);
  const timeOf = (engine, name, choose = best) =>
    measured[engine]?.results[name] && choose(measured[engine].results[name].times);
  const ratioOf = (engine, name, choose) => timeOf(engine, name, choose) / timeOf(REFERENCE, name, choose);
  const withRatio = (engine, text, ratio) => (engine === REFERENCE || !ratio ? text : `${text} (${ratio.toFixed(2)})`);
  const row = (label, cellOf) => [label, ...engines.map(cellOf)];

  function timeCell(engine, name) {
    const time = timeOf(engine, name);
    return time ? withRatio(engine, time.toFixed(time < 10 ? 1 : 0), ratioOf(engine, name)) : '';
  }

  function meanCell(engine, choose) {
    const ratios = questions.map(({ name }) => ratioOf(engine, name, choose)).filter(Boolean);
    return ratios.length > 0 ? geometricMean(ratios).toFixed(2) : '';
  }

  function memoryCell(engine) {
    const { peakBytes } = measured[engine];
    return withRatio(engine, (peakBytes / 1e6).toFixed(0), peakBytes / measured[REFERENCE]?.peakBytes);
  }

  return markdownTable([
    ['ms (÷ duckdb)', ...engines],
    ...questions.map(({ name }) => row(name, (engine) => timeCell(engine, name))),
    row('geometric mean', (engine) => meanCell(engine, best)),
    row('the same, first runs', (engine) => meanCell(engine, (times) => times[0])),
    row('peak memory, MB', memoryCell),
  ]);
}
