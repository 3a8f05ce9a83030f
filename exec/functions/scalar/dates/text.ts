// Dates and times to and from text, by a format of % codes.
import { OgiveError } from '../../../../grammar/errors.js';
import type { CallShape } from '../../../../planner/signature.js';
import { DATE, listOf, type SqlType, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { dateToTimestamp } from '../../../temporal/calendar.js';
import { parseInstant } from '../../../temporal/parse.js';
import { timestampWriter } from '../../../temporal/strftime.js';
import { readsInstants, timestampReader } from '../../../temporal/strptime.js';
import { toInstant, UTC } from '../../../temporal/zone.js';
import { type Prepare, type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { remembered, zoneOf } from '../arguments.js';
import { eitherOrder } from '../operators/temporal.js';
import { CALENDAR_TYPES } from './parts.js';

function writing(type: SqlType): ScalarOverload[] {
  return eitherOrder({
    args: [type, VARCHAR],
    returns: VARCHAR,
    prepareRow: (_, context) => {
      const zone = type === TIMESTAMPTZ ? zoneOf(type, context) : undefined;
      const writerFor = remembered((format) => timestampWriter(format, zone));
      return (value: Exact, format: string) =>
        writerFor(format)(type === DATE ? dateToTimestamp(Number(value)) : value);
    },
  });
}

/** As in SQLite, the value may be text in ISO form, and one with an offset is written in UTC. */
function rewriteText(): RowFunction {
  const writerFor = remembered((format) => timestampWriter(format));
  return (first: string, second: string) => {
    const [format, text] = first.includes('%') ? [first, second] : [second, first];
    const timestamp = parseInstant(text, UTC);
    if (timestamp !== undefined) return writerFor(format)(timestamp);
    throw new OgiveError(
      'conversion',
      `strftime cannot read '${text}' as YYYY-MM-DD HH:MM:SS. strptime reads other forms.`,
    );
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
