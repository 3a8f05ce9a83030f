// Writes an array of objects, or one object a line.
import { formatValue, isUnnamed } from '../../../exec/casts/format.js';
import { encodeText } from '../../../exec/columns/utf8.js';
import { valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { isIntegral, type SqlType } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { FormatOptions, ResultStream } from '../format.js';
import { distinctNames } from '../names.js';
import { booleanOption, checkOptionNames } from '../options.js';
import { plainSpeller, type Speller, smallBatches, spellRows, textColumn } from '../text/output.js';

export async function* writeJson(
  result: ResultStream,
  options: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  checkOptionNames(options, ['array'], 'JSON output');
  const isArray = booleanOption(options, 'array') ?? true;
  const opening = isArray ? ',\n{' : '{';
  const names = distinctNames(result.fields.map(({ name }) => name));
  const before = names.map((name, index) => `${index === 0 ? opening : ','}${JSON.stringify(name)}:`);
  const closing = isArray ? '}' : '}\n';
  const template = { before, after: names.length > 0 ? closing : opening + closing, missing: 'null' };
  const spellers = result.fields.map(({ type }) => spellerFor(type, context));
  let isFirst = true;
  if (isArray) yield encodeText('[');
  for await (const batch of smallBatches(result, context)) {
    const rows = spellRows(batch, spellers, template);
    yield isArray && isFirst ? rows.subarray(1) : rows;
    isFirst = false;
  }
  if (isArray) yield encodeText(isFirst ? ']\n' : '\n]\n');
}

function spellerFor(type: SqlType, context: ExecutionContext): Speller {
  if (isIntegral(type) || type.kind === 'boolean') return plainSpeller(type, context);
  return (column) => textColumn(valuesOf(column).map((value) => jsonOf(value, type, context)));
}

function jsonOf(value: Value, type: SqlType, context: ExecutionContext): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return JSON.stringify(value);
  if (type.kind === 'list') {
    return `[${(value as Value[]).map((element) => jsonOf(element, type.element, context)).join()}]`;
  }
  if (type.kind === 'struct') {
    const members = type.fields.map((field, position) => jsonOf((value as Value[])[position], field.type, context));
    if (isUnnamed(type)) return `[${members.join()}]`;
    return `{${members.map((member, position) => `${JSON.stringify(type.fields[position].name)}:${member}`).join()}}`;
  }
  if (type.kind === 'double' && !Number.isFinite(value)) {
    context.warn(
      'JSON has no NaN or infinity. They are written as Python and DuckDB write them, which strict parsers refuse.',
    );
    return String(value as number);
  }
  const text = formatValue(value, type, context.settings.timezone);
  if (type.kind === 'decimal') return text.replace(/^(-?)\./, '$10.');
  return isIntegral(type) || type.kind === 'double' || type.kind === 'boolean' ? text : JSON.stringify(text);
}
