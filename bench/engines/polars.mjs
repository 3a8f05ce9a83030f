import { frameEngine } from './frames.mjs';

function chainsFor({ col, pearsonCorr }) {
  const grouped =
    (keys, ...results) =>
    (x) =>
      x
        .lazy()
        .groupBy(keys)
        .agg(...results)
        .collect();
  const largestTwo = col('v3').sort({ descending: true, nullsLast: true }).head(2);
  return {
    'sum by id1': grouped(['id1'], col('v1').sum()),
    'sum by id1, id2': grouped(['id1', 'id2'], col('v1').sum()),
    'sum, mean by id3': grouped(['id3'], col('v1').sum(), col('v3').mean()),
    'means by id4': grouped(['id4'], col('v1').mean(), col('v2').mean(), col('v3').mean()),
    'sums by id6': grouped(['id6'], col('v1').sum(), col('v2').sum(), col('v3').sum()),
    'median, sd by id4, id5': grouped(['id4', 'id5'], col('v3').median().alias('median'), col('v3').std().alias('sd')),
    'range by id3': grouped(['id3'], col('v1').max().sub(col('v2').min())),
    'largest two by id6': (x) => x.lazy().groupBy('id6').agg(largestTwo).explode('v3').collect(),
    'r² by id2, id4': grouped(['id2', 'id4'], pearsonCorr('v1', 'v2').pow(2)),
    'sum, count by all six': grouped(['id1', 'id2', 'id3', 'id4', 'id5', 'id6'], col('v3').sum(), col('v1').count()),
  };
}

function join(left, right, { key, how, others }) {
  return left.join(right.select(key, ...others, 'v2'), { on: key, how });
}

function* columnsOf(frame) {
  for (const column of frame.getColumns()) yield column.toArray();
}

export async function open(threads) {
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: polars } = await import('nodejs-polars');
  return frameEngine({ read: (file) => polars.readCSV(file), chains: chainsFor(polars), join, columnsOf });
}
