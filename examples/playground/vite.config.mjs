import { datasetPath } from '../datasets.mjs';

export default {
  // Relative addresses, so that the built folder can be served from anywhere.
  base: './',
  // A module worker fetches SQLite, Parquet and the plots only when they are used.
  worker: { format: 'es' },
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1200 },
  resolve: { alias: [{ find: /^#penguins/, replacement: datasetPath('penguins.json') }] },
};
