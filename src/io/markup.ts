// Writes a result as a Markdown or an HTML table, in which text is always only text.
import { encodeText } from '../../exec/columns/utf8.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { isNumeric } from '../../planner/types.js';
import type { FormatOptions, ResultStream } from './format.js';
import { checkOptionNames } from './options.js';
import { mappedSpeller, smallBatches, spellRows } from './text/output.js';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** An underscore within a word is not emphasis (CommonMark, 6.2), so snake_case is left alone. */
function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]|~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character])
    .replace(/\r\n?|\n/g, '<br>');
}

export async function* writeMarkdown(
  result: ResultStream,
  options: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  checkOptionNames(options, [], 'Markdown output');
  const { fields } = result;
  const names = fields.map(({ name }) => escapeMarkdown(name));
  const rules = fields.map(({ type }) => (isNumeric(type) ? '---:' : '---'));
  yield encodeText(`| ${names.join(' | ')} |\n| ${rules.join(' | ')} |\n`);
  const spellers = fields.map(({ type }) => mappedSpeller(type, escapeMarkdown, context));
  const template = { before: fields.map((_, index) => (index === 0 ? '| ' : ' | ')), after: ' |\n', missing: '' };
  for await (const batch of smallBatches(result, context)) yield spellRows(batch, spellers, template);
}

export async function* writeHtml(
  result: ResultStream,
  options: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  checkOptionNames(options, [], 'HTML output');
  const { fields } = result;
  const names = fields.map(({ name }) => `<th>${escapeHtml(name)}</th>`);
  yield encodeText(`<table>\n<thead>\n<tr>${names.join('')}</tr>\n</thead>\n<tbody>\n`);
  const spellers = fields.map(({ type }) => mappedSpeller(type, escapeHtml, context));
  const before = fields.map((_, index) => `${index === 0 ? '<tr>' : '</td>'}<td>`);
  const template = { before, after: '</td></tr>\n', missing: '' };
  for await (const batch of smallBatches(result, context)) yield spellRows(batch, spellers, template);
  yield encodeText('</tbody>\n</table>\n');
}
