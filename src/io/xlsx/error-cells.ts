// Cells whose formulas failed. The library that reads a sheet gives them as empty, so they are looked for in its XML.
import { strFromU8, unzipSync } from 'fflate';

const ERROR_CELL = /<(?:\w+:)?c\s([^>]*?\bt="e"[^>]*)>[^#]*(#[^<]*)/g;

/** A warning of the error cells of a sheet that is known to exist. #N/A only marks a missing value. */
export function errorCellWarning(archive: Uint8Array, sheet: string | number, file: string): string | undefined {
  const xml = sheetXml(archive, sheet);
  if (!xml.includes('t="e"')) return undefined;
  const cells = Array.from(xml.matchAll(ERROR_CELL)).filter(([, , code]) => code !== '#N/A');
  if (cells.length === 0) return undefined;
  const [[, attributes, code]] = cells;
  const count = cells.length === 1 ? '1 cell' : `${cells.length} cells`;
  const place = attribute(attributes, 'r');
  return `'${file}' has ${count} with a failed formula, read as NULL. The first is ${code}${place && ` in ${place}`}.`;
}

function sheetXml(archive: Uint8Array, sheet: string | number): string {
  const sheets = tagsOf(part(archive, 'xl/workbook.xml'), 'sheet');
  const entry = typeof sheet === 'number' ? sheets[sheet - 1] : sheets.find((tag) => attribute(tag, 'name') === sheet);
  const id = attribute(entry ?? '', '\\w+:id');
  const links = tagsOf(part(archive, 'xl/_rels/workbook.xml.rels'), 'Relationship');
  const target = attribute(links.find((tag) => attribute(tag, 'Id') === id) ?? '', 'Target');
  return part(archive, target.startsWith('/') ? target.slice(1) : `xl/${target}`);
}

function part(archive: Uint8Array, path: string): string {
  const bytes: Uint8Array | undefined = unzipSync(archive, { filter: ({ name }) => name === path })[path];
  return bytes ? strFromU8(bytes) : '';
}

function tagsOf(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^>]*>`, 'g')) ?? [];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function attribute(tag: string, name: string): string {
  const value = new RegExp(`(?:^|\\s)${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
  return value.replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]);
}
