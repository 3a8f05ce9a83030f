// Names and values come from the user's files, so they enter the page only as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const isNumeric = ({ type }) => /^(\w*INT|INTEGER|DOUBLE|FLOAT|DECIMAL\(.*\))$/.test(type);

export function rowsTable({ columns, rows }) {
  const alignments = columns.map((column) => (isNumeric(column) ? 'number' : ''));
  const heading = ({ name, type }, at) =>
    element('th', { className: alignments[at] }, name, element('small', {}, type.toLowerCase()));
  const cell = (text, at) =>
    element('td', { className: `${alignments[at]} ${text === null ? 'null' : ''}` }, text ?? 'NULL');
  return element(
    'table',
    {},
    element('thead', {}, element('tr', {}, ...columns.map(heading))),
    element('tbody', {}, ...rows.map((row) => element('tr', {}, ...row.map(cell)))),
  );
}

export function columnList(columns) {
  const entries = columns.flatMap(({ name, type }) => [element('dt', {}, name), element('dd', {}, type.toLowerCase())]);
  return element('dl', {}, ...entries);
}
