// The engine, off the page's thread. Each message names one of REQUESTS, and brings a port for the answer.
import { Database } from 'ogive';

const SHOWN_ROWS = 500;
const COMMAND = /^(\s|--.*|\/\*[^]*?\*\/)*(alter|attach|copy|create|delete|detach|drop|insert|reset|set|update|use)\b/i;

const warnings = [];
const db = new Database({ onWarning: (message) => warnings.push(message) });
const attached = new Set();
let lastResult;
let running = new AbortController();

/** A name that SQL can take without quotes, unless it is a keyword. */
function stemOf(file) {
  const stem = file.name.replace(/(\.[^.]*)?(\.gz)?$/i, '').replace(/[^\p{L}\p{N}]+/gu, '_');
  return /^\p{L}/u.test(stem) ? stem : `data_${stem}`;
}

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

/** Stops whatever is running, and gives the signal for what comes next. */
function begin() {
  running.abort();
  running = new AbortController();
  return running.signal;
}

/** Gives the file's name in SQL. */
async function open(file) {
  const signal = begin();
  const name = stemOf(file);
  if ((await file.slice(0, 15).text()) === 'SQLite format 3') {
    if (attached.delete(name)) await db.exec(`DETACH ${quoted(name)}`);
    await db.attach(file, name, { signal });
    attached.add(name);
  } else {
    db.register(name, await db.read(file).collect({ signal }));
  }
  return name;
}

async function tablePaths() {
  const paths = await db.sql('SHOW TABLES').toRows();
  for (const name of attached) {
    const listing = `SELECT name FROM ${quoted(name)}.sqlite_master WHERE type IN ('table', 'view') ORDER BY name`;
    // SQL may have detached it.
    const tables = await db
      .sql(listing)
      .toRows()
      .catch(() => []);
    paths.push(...tables.map(([table]) => [name, table]));
  }
  return paths;
}

async function describe(path) {
  const query = `SELECT * FROM ${path.map(quoted).join('.')}`;
  // A broken view is still listed, and says what is wrong when it is chosen.
  return {
    path,
    query,
    columns: await db
      .sql(query)
      .schema()
      .catch(() => []),
  };
}

async function run(text) {
  const signal = begin();
  const start = performance.now();
  if (COMMAND.test(text)) return db.exec(text, undefined, { signal });
  const result = await db.sql(text).collect({ signal });
  const milliseconds = performance.now() - start;
  lastResult = result;
  const rows = await db.sql`SELECT COLUMNS(*)::VARCHAR FROM ${result.head(SHOWN_ROWS)}`.toRows();
  return { columns: await result.schema(), rows, count: await result.count(), milliseconds };
}

const REQUESTS = {
  open,
  run,
  stop: () => running.abort(),
  tables: async () => Promise.all((await tablePaths()).map(describe)),
  plot: (kind, columns, options) => lastResult.plot[kind](...columns, options).toSVG(),
  takeWarnings: () => warnings.splice(0),
};

self.addEventListener('message', async ({ data: { name, args }, ports: [port] }) => {
  try {
    port.postMessage({ value: await REQUESTS[name](...args) });
  } catch (error) {
    port.postMessage({ error: error.message });
  }
});
