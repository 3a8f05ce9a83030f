import { desc, loadCSV, op } from 'arquero';
import { frameEngine } from './frames.mjs';

const chains = {
  'sum by id1': (x) => x.groupby('id1').rollup({ v1: op.sum('v1') }),
  'sum by id1, id2': (x) => x.groupby('id1', 'id2').rollup({ v1: op.sum('v1') }),
  'sum, mean by id3': (x) => x.groupby('id3').rollup({ v1: op.sum('v1'), v3: op.mean('v3') }),
  'means by id4': (x) => x.groupby('id4').rollup({ v1: op.mean('v1'), v2: op.mean('v2'), v3: op.mean('v3') }),
  'sums by id6': (x) => x.groupby('id6').rollup({ v1: op.sum('v1'), v2: op.sum('v2'), v3: op.sum('v3') }),
  'median, sd by id4, id5': (x) => x.groupby('id4', 'id5').rollup({ median: op.median('v3'), sd: op.stdev('v3') }),
  'range by id3': (x) => x.groupby('id3').rollup({ range: 'op.max(d.v1) - op.min(d.v2)' }),
  'largest two by id6': (x) => x.select('id6', 'v3').orderby(desc('v3')).groupby('id6').slice(0, 2).reify(),
  'r² by id2, id4': (x) => x.groupby('id2', 'id4').rollup({ r2: 'op.corr(d.v1, d.v2) ** 2' }),
  'sum, count by all six': (x) =>
    x.groupby('id1', 'id2', 'id3', 'id4', 'id5', 'id6').rollup({ v3: op.sum('v3'), n: op.count() }),
};

function join(left, right, { key, how, others }) {
  const columns = [left.columnNames(), [...others, 'v2']];
  return left.join(right, [key, key], columns, { left: how === 'left' }).reify();
}

function* columnsOf(table) {
  for (const name of table.columnNames()) yield table.array(name);
}

/** It has one thread. */
export function open() {
  return frameEngine({ read: (file) => loadCSV(file), chains, join, columnsOf });
}
