// The names of the units of time and of the parts of a date.
import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from './calendar.js';

const SPELLINGS = {
  millennium: 'mil mils millennia millenniums millenium millenia',
  century: 'c cent centuries',
  decade: 'dec decs decades',
  year: 'y yr yrs years',
  quarter: 'quarters',
  month: 'mon mons months',
  week: 'w weeks weekofyear',
  day: 'd days dayofmonth',
  hour: 'h hr hrs hours',
  minute: 'm min mins minutes',
  second: 's sec secs seconds',
  millisecond: 'ms msec msecs msecond mseconds milliseconds',
  microsecond: 'us usec usecs usecond useconds microseconds',
  dayofweek: 'dow weekday',
  isodow: '',
  dayofyear: 'doy',
  isoyear: '',
  yearweek: '',
  era: '',
  epoch: '',
  julian: 'jd',
  timezone: '',
  timezone_hour: '',
  timezone_minute: '',
};

export type DatePart = keyof typeof SPELLINGS;

export const DATE_PARTS = Object.keys(SPELLINGS) as readonly DatePart[];

const partsBySpelling = new Map(
  DATE_PARTS.flatMap((part) =>
    `${part} ${SPELLINGS[part]}`
      .trim()
      .split(' ')
      .map((word) => [word, part] as const),
  ),
);

export function findDatePart(spelling: string): DatePart | undefined {
  return partsBySpelling.get(spelling.toLowerCase());
}

/** A unit as a number of one of an interval's three fields. */
export interface UnitLength {
  readonly field: 'months' | 'days' | 'micros';
  readonly count: number;
}

export const UNIT_LENGTHS: Readonly<Partial<Record<DatePart, UnitLength>>> = {
  millennium: { field: 'months', count: 12_000 },
  century: { field: 'months', count: 1200 },
  decade: { field: 'months', count: 120 },
  year: { field: 'months', count: 12 },
  quarter: { field: 'months', count: 3 },
  month: { field: 'months', count: 1 },
  week: { field: 'days', count: 7 },
  day: { field: 'days', count: 1 },
  hour: { field: 'micros', count: MICROS_PER_HOUR },
  minute: { field: 'micros', count: MICROS_PER_MINUTE },
  second: { field: 'micros', count: MICROS_PER_SECOND },
  millisecond: { field: 'micros', count: 1000 },
  microsecond: { field: 'micros', count: 1 },
};
