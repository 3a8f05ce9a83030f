// The plot of the last result, and the menus that choose it.
import { byId, element, isNumeric } from './elements.js';
import { ask } from './engine.js';

const KINDS_WITH_Y = ['scatter', 'line', 'bar'];
const KINDS = [...KINDS_WITH_Y, 'histogram', 'density', 'ecdf', 'box', 'qq'];
const MOST_COLOURS = 8;
const AXIS_PIXELS = 70;
const LEGEND_PIXELS = 90;

const form = byId('plot-choice');
const figure = byId('plot');
let latest = 0;

function fill(menu, names, chosen = '') {
  menu.replaceChildren(...names.map((name) => element('option', { value: name }, name || 'none')));
  menu.value = chosen;
}

function suggestion({ columns, rows }) {
  const [first, second] = columns.filter(isNumeric).map(({ name }) => name);
  const isFew = (at) => new Set(rows.map((row) => row[at])).size <= MOST_COLOURS;
  const color = columns.find((column, at) => !isNumeric(column) && isFew(at))?.name;
  const [leading] = columns;
  if (!first) return { kind: 'bar', x: leading.name };
  if (/^(DATE|TIMESTAMP)/.test(leading.type)) return { kind: 'line', x: leading.name, y: first, color };
  const isLabel = !isNumeric(leading) && new Set(rows.map(([label]) => label)).size === rows.length;
  if (isLabel) return { kind: 'bar', x: leading.name, y: first };
  return second ? { kind: 'scatter', x: first, y: second, color } : { kind: 'histogram', x: first, color };
}

async function picture({ kind, x, y, color }) {
  const width = Math.max(200, figure.clientWidth - (color ? LEGEND_PIXELS : 0) - AXIS_PIXELS);
  const height = Math.max(200, Math.min(width, figure.clientHeight - AXIS_PIXELS));
  const options = { width, height, ...(color && { [kind === 'box' ? 'by' : 'color']: color }) };
  const svg = await ask('plot', kind, y ? [x, y] : [x], options);
  const src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  return element('img', { src, alt: `A ${kind} plot of ${y ? `${y} against ${x}` : x}` });
}

async function draw() {
  const turn = ++latest;
  form.elements.y.disabled = !KINDS_WITH_Y.includes(form.elements.kind.value);
  const content = await picture(Object.fromEntries(new FormData(form))).catch((error) => error.message);
  if (turn !== latest) return;
  URL.revokeObjectURL(figure.querySelector('img')?.src);
  figure.replaceChildren(content);
}

export function showPlot(result) {
  const choice = suggestion(result);
  const names = result.columns.map(({ name }) => name);
  fill(form.elements.kind, KINDS, choice.kind);
  fill(form.elements.x, names, choice.x);
  fill(form.elements.y, ['', ...names], choice.y);
  fill(form.elements.color, ['', ...names], choice.color);
  return draw();
}

form.addEventListener('change', draw);
