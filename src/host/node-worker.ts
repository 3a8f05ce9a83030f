// The program that a worker thread runs.
import { parentPort } from 'node:worker_threads';
import { fragmentTask } from '../../exec/execute.js';
import { kMeansTask } from '../../exec/functions/statistics/kmeans-threads.js';
import { serve, type TaskTable } from '../../exec/parallel/serve.js';

const TASKS: TaskTable = {
  fragment: () => fragmentTask,
  csv: async () => (await import('../io/csv/ranges.js')).csvTask,
  parquet: async () => (await import('../io/parquet/read/scan.js')).rowGroupTask,
  kmeans: () => kMeansTask,
};

const port = parentPort!;
const receive = serve(TASKS, (report) => port.postMessage(report));
port.postMessage('ready');
port.on('message', receive);
