import penguins from '#penguins?url';
import { byId, columnList, element, rowsTable } from './elements.js';
import { ask } from './engine.js';
import { EXAMPLES } from './examples.js';
import { showPlot } from './plot.js';

const editor = byId('sql');
let latest = 0;

function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = text === '';
}

/** Runs one piece of work, and shows how it ended unless another has begun since. */
async function perform(status, work) {
  const turn = ++latest;
  say('error', '');
  say('warnings', '');
  say('status', status);
  byId('stop').hidden = false;
  try {
    await work(() => turn === latest);
  } catch (error) {
    if (turn !== latest) return;
    say('error', error.message);
    say('status', '');
    byId('result').hidden = true;
  } finally {
    if (turn === latest) byId('stop').hidden = true;
  }
  say('warnings', (await ask('takeWarnings')).join('\n'));
}

const rowCount = (count) => `${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'}`;

async function runQuery(text, isCurrent) {
  editor.value = text;
  const result = await ask('run', text);
  if (!isCurrent()) return;
  byId('result').hidden = !result.rows;
  if (!result.rows) {
    say('status', `${rowCount(result.rowsChanged)} changed`);
    await listTables();
    return;
  }
  const { rows, count, milliseconds } = result;
  const shown = rows.length < count ? `, the first ${rows.length} shown` : '';
  say('status', `${rowCount(count)} in ${Math.ceil(milliseconds)} ms${shown}`);
  byId('rows').replaceChildren(rowsTable(result));
  await showPlot(result);
}

function run(text) {
  return perform('Running…', (isCurrent) => runQuery(text, isCurrent));
}

function queryButton(label, query) {
  return element('button', { type: 'button', onclick: () => run(query) }, label);
}

async function listTables() {
  const tables = await ask('tables');
  const entries = tables.flatMap(({ path, query, columns }) => [
    queryButton(path.join('.'), query),
    columnList(columns),
  ]);
  byId('tables').replaceChildren(...entries);
  return tables;
}

function openFiles(files, query) {
  return perform('Reading…', async (isCurrent) => {
    const names = [];
    try {
      for (const file of files) names.push(await ask('open', file));
    } catch (error) {
      await listTables();
      throw error;
    }
    const newest = (await listTables()).find(({ path }) => path[0] === names.at(-1));
    if (!newest) throw new Error('The file has no tables.');
    if (isCurrent()) await runQuery(query ?? newest.query, isCurrent);
  });
}

byId('query').addEventListener('submit', (event) => {
  event.preventDefault();
  void run(editor.value);
});
editor.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) byId('query').requestSubmit();
});
byId('stop').addEventListener('click', () => ask('stop'));
byId('files').addEventListener('change', ({ target }) => {
  if (target.files.length > 0) void openFiles([...target.files]);
  target.value = '';
});

document.addEventListener('dragover', (event) => {
  event.preventDefault();
  document.body.classList.add('dragging');
});
document.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
document.addEventListener('drop', (event) => {
  document.body.classList.remove('dragging');
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  void openFiles([...event.dataTransfer.files]);
});

byId('examples').append(...Object.entries(EXAMPLES).map(([label, query]) => queryButton(label, query)));
const sample = new File([await (await fetch(penguins)).blob()], 'penguins.json');
await openFiles([sample], Object.values(EXAMPLES)[0]);
