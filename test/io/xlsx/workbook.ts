import { strToU8, zipSync } from 'fflate';

/** A serial number is a date or time, as Excel saves it. */
export type Cell = string | number | boolean | null | { serial: number } | { error: string };

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cellXml(cell: Cell, address: string) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell !== 'object') {
    return `<c r="${address}" t="${typeof cell === 'boolean' ? 'b' : 'n'}"><v>${Number(cell)}</v></c>`;
  }
  return 'error' in cell
    ? `<c r="${address}" t="e"><v>${cell.error}</v></c>`
    : `<c r="${address}" s="1"><v>${cell.serial}</v></c>`;
}

function sheetXml(rows: Cell[][]) {
  const lines = rows.map((cells, row) => {
    const xml = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`));
    return `<row r="${row + 1}">${xml.join('')}</row>`;
  });
  return `<worksheet ${MAIN}><sheetData>${lines.join('')}</sheetData></worksheet>`;
}

/** The least that makes an .xlsx file (ECMA-376). */
export function workbook(sheets: Record<string, Cell[][]>) {
  const names = Object.keys(sheets);
  const entries = names.map((name, id) => `<sheet name="${name}" sheetId="${id + 1}" r:id="s${id}"/>`);
  const links = names.map(
    (_, id) => `<Relationship Id="s${id}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${id}.xml"/>`,
  );
  links.push(`<Relationship Id="styles" Type="${RELATIONSHIPS}/styles" Target="styles.xml"/>`);
  const files = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${entries.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, id) => [`xl/worksheets/sheet${id}.xml`, sheetXml(sheets[name])])),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}
