// Lists of evenly spaced numbers or timestamps.
import { BIGINT, INTERVAL, listOf, TIMESTAMP, TIMESTAMPTZ } from '../../../../planner/types.js';
import { type Exact, type Interval, intervalLength } from '../../../../planner/values.js';
import { add, divide, remainder, subtract } from '../../../casts/exact.js';
import { isFiniteTimestamp } from '../../../temporal/calendar.js';
import { addInterval } from '../../../temporal/interval.js';
import type { TimeZone } from '../../../temporal/zone.js';
import { type FunctionContext, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { checkListLength, invalid, zoneOf } from '../arguments.js';

interface Spacing {
  readonly includesStop: boolean;
  readonly context: FunctionContext;
}

function numbers(start: Exact, stop: Exact, step: Exact, { includesStop, context }: Spacing): Exact[] {
  const span = subtract(stop, start);
  if (step === 0 || (step > 0 ? span < 0 : span > 0)) return [];
  const count = Number(divide(span, step)) + (includesStop || remainder(span, step) !== 0 ? 1 : 0);
  checkListLength(count, context);
  const values: Exact[] = [];
  for (let value = start; values.length < count; value = add(value, step)) values.push(value);
  return values;
}

function timestamps(start: Exact, stop: Exact, step: Interval, zone: TimeZone, spacing: Spacing): Exact[] {
  if (!isFiniteTimestamp(start) || !isFiniteTimestamp(stop)) invalid('A range cannot have an infinite bound.');
  const fields = [step.months, step.days, step.micros];
  const [rises, falls] = [fields.some((field) => field > 0), fields.some((field) => field < 0)];
  if (rises && falls) invalid("A range's step cannot mix positive and negative parts.");
  if (!rises && !falls) return [];
  checkListLength(Number(subtract(stop, start)) / Number(intervalLength(step)), spacing.context);
  const values: Exact[] = [];
  let value = start;
  for (; rises ? value < stop : value > stop; value = nextTimestamp(value, step, zone)) values.push(value);
  return spacing.includesStop && value === stop ? [...values, value] : values;
}

/** Stepping back onto a day that a zone skipped lands where it began. */
function nextTimestamp(value: Exact, step: Interval, zone: TimeZone): Exact {
  const next = addInterval(value, step, zone);
  return next === value ? addInterval(value, step) : next;
}

function ranges(includesStop: boolean): ScalarOverload[] {
  const returns = listOf(BIGINT);
  return [
    {
      args: [BIGINT],
      parameters: ['stop'],
      returns,
      prepareRow: (_, context) => (stop: Exact) => numbers(0, stop, 1, { includesStop, context }),
    },
    ...[
      [BIGINT, BIGINT],
      [BIGINT, BIGINT, BIGINT],
    ].map(
      (args): ScalarOverload => ({
        args,
        returns,
        prepareRow:
          (_, context) =>
          (start: Exact, stop: Exact, step: Exact = 1) =>
            numbers(start, stop, step, { includesStop, context }),
      }),
    ),
    ...[TIMESTAMP, TIMESTAMPTZ].map(
      (type): ScalarOverload => ({
        args: [type, type, INTERVAL],
        returns: listOf(type),
        prepareRow: (_, context) => (start: Exact, stop: Exact, step: Interval) =>
          timestamps(start, stop, step, zoneOf(type, context), { includesStop, context }),
      }),
    ),
  ];
}

export const rangeFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'range',
    parameters: ['start', 'stop', 'step'],
    description: 'A list of integers or timestamps from start (0 by default) up to, but without, stop.',
    example: { sql: 'range(2, 8, 3)', result: '[2, 5]' },
    overloads: ranges(false),
  }),
  scalar({
    name: 'generate_series',
    parameters: ['start', 'stop', 'step'],
    description: 'A list of integers or timestamps from start (0 by default) up to and including stop.',
    example: { sql: 'generate_series(2, 8, 3)', result: '[2, 5, 8]' },
    overloads: ranges(true),
  }),
];
