import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf, valuesOf } from '../../../exec/columns/values.js';
import { MemoryAccount, MemoryPool } from '../../../exec/runtime/memory.js';
import { fillTemplate, templateOf } from '../../../exec/temporal/fixed-width.js';
import { timestampWriter, writeTimestamps } from '../../../exec/temporal/strftime.js';
import { DATE, TIMESTAMP } from '../../../planner/types.js';
import { rows } from '../../helpers.js';

const formats = fc.string({ unit: fc.constantFrom(...'%Y %y %m %d %H %M %S %c %% - ż'.split(' ')), maxLength: 8 });
const midnights = fc.integer({ min: -104_249, max: 104_249 }).map((day) => day * 86_400e6);

test.each([
  ['dates', DATE, fc.integer({ min: -719_528, max: 2_932_896 })],
  [
    'timestamps',
    TIMESTAMP,
    fc.oneof(
      fc.maxSafeInteger(),
      midnights,
      midnights.map((micros) => micros - 1),
    ),
  ],
])('a template gives the text that the general writer gives, for %s', (_, type, value) => {
  fc.assert(
    fc.property(formats, fc.array(fc.option(value), { minLength: 1 }), (format, values) => {
      const column = columnOf(type, values);
      const memory = new MemoryAccount(new MemoryPool(Infinity));
      const expected = writeTimestamps(column, column.validity, () => timestampWriter(format), memory);
      expect(valuesOf(fillTemplate(templateOf(format)!, column, column.validity)!)).toEqual(valuesOf(expected));
    }),
    { numRuns: 300 },
  );
});

test('values and codes that do not fit a template are still written', async () => {
  const days = "(VALUES (DATE '0099-01-02'), (DATE '12345-01-02'), (DATE 'infinity')) t(day)";
  expect(await rows(`SELECT strftime(day, '%Y/%d'), strftime(day, '%-d') FROM ${days}`)).toEqual([
    ['0099/02', '2'],
    ['12345/02', '2'],
    ['infinity', 'infinity'],
  ]);
});
