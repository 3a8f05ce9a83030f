// The analyses read public data from the vega-datasets package. Each credits the source of its own.
import { fileURLToPath } from 'node:url';

export function datasetPath(name) {
  return fileURLToPath(new URL(`../data/${name}`, import.meta.resolve('vega-datasets')));
}
