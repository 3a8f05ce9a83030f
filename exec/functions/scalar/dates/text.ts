// Dates and times to and from text, by a format of % codes.
import { OgiveError } from '../../../../grammar/errors.js';
import type { CallShape } from '../../../../planner/signature.js';
import { listOf, type SqlType, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../../../planner/types.js';
import { allValid } from '../../../columns/column.js';
import { BytesBuilder, decodeText } from '../../../columns/utf8.js';
import { valueAt } from '../../../columns/values.js';
import { parseInstant } from '../../../temporal/parse.js';
import { fillTemplate, templateOf } from '../../../temporal/fixed-width.js';
import { timestampWriter, writeTimestamps } from '../../../temporal/strftime.js';
import { readsInstants, timestampReader } from '../../../temporal/strptime.js';
import { toInstant, UTC } from '../../../temporal/zone.js';
import { type Prepare, type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { remembered, zoneOf } from '../arguments.js';
import { CALENDAR_TYPES } from './parts.js';

/** The value comes first in one overload, and second in the other. */
function writing(type: SqlType): ScalarOverload[] {
  return [0, 1].map((valuePlace) => ({
    args: valuePlace === 0 ? [type, VARCHAR] : [VARCHAR, type],
    returns: VARCHAR,
    prepareBatch: ({ constants }, context) => {
      const zone = type === TIMESTAMPTZ ? zoneOf(type, context) : undefined;
      const writerFor = remembered((format) => timestampWriter(format, zone));
      const formatPlace = 1 - valuePlace;
      const templateFor = remembered(templateOf);
      return (args) => {
        const format = constants[formatPlace];
        const template = !zone && typeof format === 'string' && templateFor(format);
        const filled = template && fillTemplate(template, args[valuePlace], allValid(args));
        if (filled) return filled;
        const formatAt = (row: number): string => (constants[formatPlace] ?? valueAt(args[formatPlace], row)) as string;
        return writeTimestamps(args[valuePlace], allValid(args), (row) => writerFor(formatAt(row)), context.memory);
      };
    },
  }));
}

/** As in SQLite, the value may be text in ISO form, and one with an offset is written in UTC. */
function rewriteText(): RowFunction {
  const writerFor = remembered((format) => timestampWriter(format));
  const builder = new BytesBuilder();
  return (first: string, second: string) => {
    const [format, text] = first.includes('%') ? [first, second] : [second, first];
    const timestamp = parseInstant(text, UTC);
    if (timestamp === undefined) {
      const message = `strftime cannot read '${text}' as YYYY-MM-DD HH:MM:SS. strptime reads other forms.`;
      throw new OgiveError('conversion', message);
    }
    builder.size = 0;
    writerFor(format)(builder, timestamp);
    return decodeText(builder.bytes, 0, builder.size);
  };
}

function formatsOf(value: unknown): string[] {
  return [value].flat().filter((format) => typeof format === 'string');
}

function typeRead({ constants }: CallShape): SqlType {
  return formatsOf(constants[1]).some(readsInstants) ? TIMESTAMPTZ : TIMESTAMP;
}

function reading(orNull: boolean): ScalarOverload[] {
  const prepareRow: Prepare<RowFunction> = ({ constants, returns }, context) => {
    const formats = formatsOf(constants[1]);
    const readers = formats.map(timestampReader);
    const zones = formats.map((format) => (readsInstants(format) ? UTC : zoneOf(returns, context)));
    return (text: string) => {
      for (let index = 0; index < readers.length; index++) {
        const timestamp = readers[index](text);
        if (timestamp !== undefined) return toInstant(timestamp, zones[index]);
      }
      if (orNull) return null;
      throw new OgiveError(
        'conversion',
        `Could not read '${text}' as a date in the format '${formats.join("' or '")}'.`,
      );
    };
  };
  return [VARCHAR, listOf(VARCHAR)].map((type) => ({
    args: [VARCHAR, type],
    constant: [1],
    returns: typeRead,
    prepareRow,
  }));
}

export const dateTextFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'strftime',
    parameters: ['value', 'format'],
    description:
      'Writes a date, a timestamp or text in ISO form by a format of % codes. The arguments may come in either order.',
    example: { sql: "strftime(DATE '2024-02-29', '%a %-d %B %Y')", result: 'Thu 29 February 2024' },
    overloads: [
      { args: [VARCHAR, VARCHAR], returns: VARCHAR, prepareRow: rewriteText },
      ...CALENDAR_TYPES.flatMap(writing).map((overload) =>
        overload.args[0] === VARCHAR ? { ...overload, parameters: ['format', 'value'] } : overload,
      ),
    ],
  }),
  scalar({
    name: 'strptime',
    parameters: ['text', 'format'],
    description:
      'Reads a timestamp by a format of % codes, or by the first in a list that fits. With `%z` or `%Z` it gives a TIMESTAMPTZ.',
    example: { sql: "strptime('29/02/2024 1:05 PM', '%d/%m/%Y %I:%M %p')", result: '2024-02-29 13:05:00' },
    overloads: reading(false),
  }),
  scalar({
    name: 'try_strptime',
    parameters: ['text', 'format'],
    description: 'As `strptime`, but gives NULL for text that does not fit.',
    example: { sql: "try_strptime('30/02/2024', '%d/%m/%Y')", result: null },
    overloads: reading(true),
  }),
];
