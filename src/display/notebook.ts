// A preview as a notebook shows it: an HTML table, and the same as text.
import type { ResultStream } from '../io/format.js';
import { escapeHtml } from '../io/markup.js';
import { previewOf } from './preview.js';
import { columnOf, drawTable, HEADER_LINES, summary } from './table.js';

const ROWS = 20;
const TEXT_WIDTH = 120;

export async function notebookBundle(result: ResultStream, timezone: string): Promise<Record<string, string>> {
  const preview = await previewOf(result, ROWS, timezone);
  const columns = preview.fields.map((_, position) => columnOf(preview, position));
  const rows = (columns[0]?.cells ?? []).map((_, line) => {
    const tag = line < HEADER_LINES ? 'th' : 'td';
    const cells = columns.map(
      ({ cells, alignRight }) =>
        `<${tag} style="text-align:${alignRight ? 'right' : 'left'}">${escapeHtml(cells[line])}</${tag}>`,
    );
    return `<tr>${cells.join('')}</tr>`;
  });
  const [head, body] = [rows.slice(0, HEADER_LINES), rows.slice(HEADER_LINES)].map((part) => part.join('\n'));
  return {
    'text/html': `<table>\n<thead>${head}</thead>\n<tbody>${body}</tbody>\n</table>\n<p>${summary(preview, columns.length)}</p>`,
    'text/plain': drawTable(preview, TEXT_WIDTH),
  };
}
