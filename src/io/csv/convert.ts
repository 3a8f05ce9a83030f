// Turns a column's cells into its values. Each kind has quick loops for the usual spellings, and a full reader behind them.
import type { ArrayType } from '../../../exec/columns/allocate.js';
import { boxedColumn, type Column, type NumberArray, numberColumn } from '../../../exec/columns/column.js';
import { decodeText } from '../../../exec/columns/utf8.js';
import { repeatValue } from '../../../exec/columns/values.js';
import { dayOf, shiftTimestamp, timestampOf } from '../../../exec/temporal/calendar.js';
import { type TimeZone, toInstant } from '../../../exec/temporal/zone.js';
import { type SqlType, VARCHAR } from '../../../planner/types.js';
import type { Exact } from '../../../planner/values.js';
import { skipBlanks, spells, trimEnd } from '../text/ascii.js';
import { NumberShape } from '../text/numbers.js';
import type { Cells } from './cells.js';
import type { Classifier } from './classify.js';
import { textConverter } from './convert-text.js';
import { quickDates, quickTimestamps } from './quick-dates.js';
import { quickBooleans, quickDoubles, quickIntegers, SMALL_DIGITS } from './quick-numbers.js';
import type { Reading } from './readings.js';
import { QUOTED } from './record.js';
import { vectorDates, vectorDecimals, vectorSmallIntegers, vectorTimestamps } from './vector-values.js';

/** Gives undefined if a value does not fit the reading. The column may be in arrays that the cells' machine has lent. */
export type Converter = (cells: Cells) => Column | undefined;

/** Reads a value that has no spaces around it. Gives undefined if it does not fit. */
type ValueReader = (bytes: Uint8Array, start: number, end: number) => Exact | undefined;

/** Fills in values from `row` on, and gives the first row that it cannot read. */
type QuickLoop<Values, Option = void> = (cells: Cells, values: Values, row: number, option: Option) => number;

export function typeOfReading({ kind }: Reading): SqlType {
  return kind === 'blank' ? VARCHAR : { kind };
}

export function converterFor(reading: Reading, classifier: Classifier, zone: TimeZone): Converter {
  if (reading.kind === 'varchar') return textConverter(reading.markers, classifier);
  if (reading.kind === 'blank') return (cells) => convertBlanks(cells, classifier);
  const job = { type: typeOfReading(reading), read: valueReader(reading, classifier, zone), classifier };
  // A marker such as -999 would pass for a value in the quick loops.
  const isQuick = !classifier.spelling.nulls?.some((marker) => /^(-?\d|true|false)/i.test(marker));
  const converter =
    <Values extends NumberArray>(Kind: ArrayType<Values>, loop?: QuickLoop<Values>): Converter =>
    (cells) =>
      convert(job, cells, Kind, isQuick ? loop : undefined);
  switch (reading.kind) {
    case 'boolean':
      return converter(Uint8Array, quickBooleans);
    case 'bigint': {
      // Integers that fit 32 bits take half the memory, and the kernels are quicker on them.
      const read: ValueReader = (bytes, start, end) =>
        end - start > SMALL_DIGITS ? undefined : job.read(bytes, start, end);
      const wide = converter(Float64Array, inTurn(vectorDecimals, quickIntegers, undefined));
      const smallLoop = inTurn(vectorSmallIntegers, quickIntegers, undefined);
      let isSmall = isQuick;
      return (cells) => {
        const small = isSmall && convert({ ...job, read }, cells, Int32Array, smallLoop);
        isSmall = !!small;
        return small || wide(cells);
      };
    }
    case 'double': {
      const mark = reading.decimal.charCodeAt(0);
      return converter(Float64Array, inTurn(vectorDecimals, quickDoubles, mark));
    }
    case 'date': {
      const { order } = reading;
      return converter(Int32Array, order ? inTurn(vectorDates, quickDates, order) : undefined);
    }
    case 'timestamp':
    case 'timestamptz': {
      const isUtc = reading.kind === 'timestamptz';
      return converter(Float64Array, reading.order ? inTurn(vectorTimestamps, quickTimestamps, isUtc) : undefined);
    }
    default:
      return converter(Float64Array);
  }
}

/** The second loop goes on where the first stops. */
function inTurn<Values, Option>(
  first: QuickLoop<Values, Option>,
  second: QuickLoop<Values, Option>,
  option: Option,
): QuickLoop<Values> {
  return (cells, values, row) => second(cells, values, first(cells, values, row, option), option);
}

interface Job {
  readonly type: SqlType;
  readonly read: ValueReader;
  readonly classifier: Classifier;
}

function convert<Values extends NumberArray>(
  { type, read, classifier }: Job,
  cells: Cells,
  Kind: ArrayType<Values>,
  quick?: QuickLoop<Values>,
): Column | undefined {
  const { bytes, starts, ends, machine } = cells;
  const values = machine?.lend(Kind, starts.length) ?? new Kind(starts.length);
  const hasOwnMarkers = classifier.spelling.nulls !== undefined;
  let validity: Uint8Array | null = null;
  let large: [row: number, value: bigint][] | undefined;
  for (let row = 0; row < starts.length; row++) {
    // A run of empty cells is not worth a call for each.
    if (quick && starts[row] < ends[row]) row = quick(cells, values, row);
    if (row === starts.length) break;
    const start = skipBlanks(bytes, starts[row], ends[row]);
    const end = trimEnd(bytes, start, ends[row]);
    const isNull = start === end || (hasOwnMarkers && classifier.isMarker(bytes, start, end));
    const value = isNull ? undefined : read(bytes, start, end);
    values[row] = typeof value === 'number' ? value : 0;
    if (typeof value === 'number') continue;
    if (value !== undefined) (large ??= []).push([row, value]);
    else if (isNull || classifier.isMarker(bytes, start, end)) {
      validity ??= new Uint8Array(starts.length).fill(1);
      validity[row] = 0;
    } else return undefined;
  }
  if (!large) return numberColumn(type, values, validity);
  const boxed = Array.from<Exact>(values);
  for (const [row, value] of large) boxed[row] = value;
  return boxedColumn(type, boxed, validity);
}

function convertBlanks({ bytes, starts, ends, marks }: Cells, classifier: Classifier): Column | undefined {
  const hasOwnMarkers = classifier.spelling.nulls !== undefined;
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] === ends[row] && marks[row] === 0) continue;
    const start = skipBlanks(bytes, starts[row], ends[row]);
    const end = trimEnd(bytes, start, ends[row]);
    if (!classifier.isMarker(bytes, start, end) || (marks[row] & QUOTED && !hasOwnMarkers)) return undefined;
  }
  return repeatValue(VARCHAR, null, starts.length);
}

function valueReader(reading: Reading, classifier: Classifier, zone: TimeZone): ValueReader {
  const { moments } = classifier;
  switch (reading.kind) {
    case 'bigint':
    case 'double': {
      const numbers = reading.decimal === '.' ? classifier.pointNumbers : classifier.commaNumbers;
      return reading.kind === 'double'
        ? (bytes, start, end) => (numbers.scan(bytes, start, end) >= NumberShape.Integer ? numbers.value : undefined)
        : (bytes, start, end) =>
            numbers.scan(bytes, start, end) === NumberShape.Integer ? numbers.integer(bytes, start, end) : undefined;
    }
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return reading.order
        ? momentReader(reading.kind, reading.order, classifier, zone)
        : formatReader(reading, classifier);
    case 'time':
      return (bytes, start, end) => (moments.scanTime(bytes, start, end) ? moments.micros : undefined);
    default:
      return readBoolean;
  }
}

function readBoolean(bytes: Uint8Array, start: number, end: number): number | undefined {
  if (spells(bytes, start, end, 'true')) return 1;
  return spells(bytes, start, end, 'false') ? 0 : undefined;
}

function momentReader(kind: Reading['kind'], order: number, { moments }: Classifier, zone: TimeZone): ValueReader {
  return (bytes, start, end) => {
    if ((moments.scanDate(bytes, start, end) & order) === 0) return undefined;
    if (kind === 'date') return moments.hasTime ? undefined : moments.days(order);
    const local = timestampOf(moments.days(order), moments.micros);
    if (kind === 'timestamp') return moments.hasOffset ? undefined : local;
    return moments.hasOffset ? shiftTimestamp(local, -1e6 * moments.offsetSeconds) : toInstant(local, zone);
  };
}

function formatReader({ kind }: Reading, classifier: Classifier): ValueReader {
  const format = (kind === 'date' ? classifier.dateFormat : classifier.timestampFormat)!;
  return (bytes, start, end) => {
    const micros = format.parse(decodeText(bytes, start, end));
    return kind === 'date' && micros !== undefined ? dayOf(micros) : micros;
  };
}
