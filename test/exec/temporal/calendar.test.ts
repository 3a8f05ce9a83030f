import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BytesBuilder, decodeText } from '../../../exec/columns/utf8.js';
import { civilFromDays, dayOfWeek, daysFromCivil, timestampOf } from '../../../exec/temporal/calendar.js';
import { timestampWriter } from '../../../exec/temporal/strftime.js';
import { timestampReader } from '../../../exec/temporal/strptime.js';
import { timeZone, toInstant, toLocal } from '../../../exec/temporal/zone.js';

function textWriter(format) {
  const write = timestampWriter(format);
  return (timestamp) => {
    const builder = new BytesBuilder();
    write(builder, timestamp);
    return decodeText(builder.bytes, 0, builder.size);
  };
}

test("the calendar agrees with JavaScript's", () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(civilFromDays(days)).toEqual({ year, month, day });
      expect([daysFromCivil(year, month, day), dayOfWeek(days)]).toEqual([days, date.getUTCDay()]);
    }),
  );
});

const timestamps = fc
  .tuple(fc.integer({ min: -300_000, max: 2_000_000 }), fc.integer({ min: 0, max: 86_399 }))
  .map(([days, seconds]) => timestampOf(days, seconds * 1e6));

test.each([
  '%c',
  '%Y%m%d%H%M%S',
  '%A, %-d %B %Y %I:%M:%S.%f %p',
  '%G-W%V-%u %T',
  '%Y %U %w %T',
  '%Y %W %a %T',
  '%j %Y %X',
  '%s',
])('strptime reads what strftime writes as %s', (format) => {
  const [write, read] = [textWriter(format), timestampReader(format)];
  fc.assert(fc.property(timestamps, (timestamp) => read(write(timestamp)) === timestamp));
});

test.each(['Europe/Warsaw', 'America/St_Johns', 'Australia/Lord_Howe', 'Pacific/Apia'])(
  'a time that the clocks of %s show is an instant at which they show it',
  (name) => {
    const zone = timeZone(name);
    for (let hour = 0; hour < 2 * 8760; hour++) {
      const local = toLocal(timestampOf(daysFromCivil(2011, 1, 1), hour * 3.6e9), zone);
      if (toLocal(toInstant(local, zone), zone) !== local) expect.fail(`Hour ${hour} does not come back.`);
    }
  },
);
