// The columns of a CSV table: what the survey found, and what the options say instead.
import { type Field, isNumeric, type SqlType, VARCHAR } from '../../../planner/types.js';
import { typesByPosition } from '../type-names.js';
import { typeOfReading } from './convert.js';
import { momentFormat } from './moment-format.js';
import type { CsvOptions } from './options.js';
import { asText, type DecimalMark, type Reading, settledMark } from './readings.js';
import type { Survey } from './survey.js';

/** Plain data, so that it can be sent to a thread. Where the type is not the reading's own, a cast follows. */
export interface CsvColumn extends Field {
  readonly reading: Reading;
  /** For text that is to be cast to a number, how its numbers are spelt. */
  readonly decimal?: DecimalMark;
  readonly isOpen?: boolean;
  readonly warning?: string;
}

/** A reading gives these other types exactly what a cast from the text would. */
const SAFE_CASTS: Partial<Record<Reading['kind'], readonly SqlType['kind'][]>> = {
  bigint: ['integer', 'double', 'decimal'],
  date: ['timestamp', 'timestamptz'],
  timestamp: ['date', 'timestamptz'],
};

/** One for each field of a record, including those that come of trailing delimiters. */
export function columnsOf(survey: Survey, options: CsvOptions, textPositions: readonly number[]): CsvColumn[] {
  const { names } = survey.layout;
  const declared = typesByPosition(options.types ?? [], names);
  return names.map((name, position) => {
    const { reading, isOpen } = survey.verdicts[position];
    const isText = options.isAllText || textPositions.includes(position);
    const type = declared.get(position) ?? (isText ? VARCHAR : undefined);
    const isFiller = position >= survey.layout.namedWidth && reading.kind === 'blank';
    if (type && !isFiller) return declaredColumn({ name, type }, position, survey, options);
    const isZoned =
      reading.kind === 'timestamp' && !reading.order && momentFormat(options.spelling.timestampFormat)?.hasZone;
    const found: SqlType = isZoned ? { kind: 'timestamptz' } : typeOfReading(reading);
    const final = isZoned ? ({ kind: 'timestamptz' } as const) : reading;
    return { name, type: found, reading: final, isOpen, warning: survey.warnings[position] };
  });
}

/** How many of the columns the table shows. */
export function visibleWidth({ layout, evidence }: Survey): number {
  return Math.max(layout.namedWidth, evidence.findLastIndex((column) => column.values > 0) + 1);
}

function declaredColumn(field: Field, position: number, survey: Survey, options: CsvOptions): CsvColumn {
  const { reading, isOpen } = survey.verdicts[position];
  const evidence = survey.evidence[position];
  const { kind } = field.type;
  if (kind === 'varchar') return { ...field, reading: asText(evidence) };
  if (reading.kind === kind || SAFE_CASTS[reading.kind]?.includes(kind)) return { ...field, reading, isOpen };
  const text: Reading = { kind: 'varchar', markers: 'all' };
  if (!isNumeric(field.type)) return { ...field, reading: text, isOpen: isOpen || reading.kind === 'blank' };
  const mark = 'decimal' in reading ? reading.decimal : (options.spelling.decimal as DecimalMark | undefined);
  return {
    ...field,
    reading: text,
    decimal: mark ?? settledMark(evidence),
    isOpen: isOpen || reading.kind === 'blank',
  };
}
