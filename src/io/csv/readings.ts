// From the evidence to how each column is read, and what the user should be told of it.
import { DAY_FIRST, MONTH_FIRST, YEAR_FIRST } from '../text/moments.js';
import { Fit, Trait } from './classify.js';
import { type Evidence, type Example, FAMILIES, TEXT_FAMILY } from './evidence.js';

export type DecimalMark = '.' | ',';

/** Plain data, so that it can be sent to a thread. The kinds that are not text are those of SQL types. */
export type Reading = Readonly<
  | { kind: 'blank' | 'boolean' | 'time' }
  /** `markers` says which of NA and its like are NULL. */
  | { kind: 'varchar'; markers: 'none' | 'unquoted' | 'all' }
  | { kind: 'bigint' | 'double'; decimal: DecimalMark }
  /** Without an order, the format that the user gave is used. */
  | { kind: 'date' | 'timestamp' | 'timestamptz'; order?: number }
>;

export interface Doubt {
  /** The rest of a sentence that begins with the column's name. */
  readonly describe: (example: string) => string;
  readonly example: Example;
}

export interface Verdict {
  readonly reading: Reading;
  /** Whether a later value could change the reading without failing it. Only the whole file can settle such a column. */
  readonly isOpen?: boolean;
  readonly doubt?: Doubt;
}

export function judgeColumns(columns: readonly Evidence[], delimiter: string): Verdict[] {
  const marks = new Set(columns.map(settledMark).filter((mark) => mark !== undefined));
  const fileMark = marks.size === 1 ? [...marks][0] : undefined;
  return columns.map((evidence) => judge(evidence, fileMark, delimiter));
}

/** The decimal mark, if the column's own values leave only one. */
export function settledMark({ fits, traits }: Evidence): DecimalMark | undefined {
  if ((traits & (Trait.PointMark | Trait.CommaMark)) === 0 || fits & Fit.Address) return undefined;
  if (fits & Fit.Point) return fits & Fit.Comma ? undefined : '.';
  return fits & Fit.Comma ? ',' : undefined;
}

function judge(evidence: Evidence, fileMark: DecimalMark | undefined, delimiter: string): Verdict {
  const { fits, values, hasPossibleText } = evidence;
  if (values === 0) {
    return hasPossibleText ? { reading: asText(evidence), isOpen: true } : { reading: { kind: 'blank' } };
  }
  if (fits & Fit.DateFormat) return { reading: { kind: 'date' } };
  if (fits & Fit.TimestampFormat) return { reading: { kind: 'timestamp' } };
  if (fits & Fit.Boolean) return { reading: { kind: 'boolean' } };
  if (fits & Fit.Time) return { reading: { kind: 'time' } };
  if (fits & Fit.Date) return judgeDates(evidence);
  if (fits & Fit.Address) return { reading: asText(evidence) };
  if (fits & Fit.Number) return judgeNumbers(evidence, fileMark, delimiter);
  return { reading: asText(evidence), doubt: whyText(evidence) };
}

/** R quotes all text, and leaves a missing value bare. */
export function asText({ hasBareValue, hasQuotedValue, hasPossibleText }: Evidence): Reading {
  return { kind: 'varchar', markers: !hasBareValue && (hasQuotedValue || hasPossibleText) ? 'unquoted' : 'none' };
}

function judgeNumbers(evidence: Evidence, fileMark: DecimalMark | undefined, delimiter: string): Verdict {
  const { fits, traits } = evidence;
  const ownMark = settledMark(evidence);
  if (ownMark || (traits & (Trait.PointMark | Trait.CommaMark)) === 0) {
    return asNumbers(evidence, ownMark ?? (fits & Fit.Point ? '.' : ','));
  }
  // Semicolons part the fields where the comma is the decimal mark, and there 1.234 may well be a thousand and more.
  const isUsualPoint = (traits & Trait.CommaMark) === 0 && delimiter !== ';';
  if (isUsualPoint && fileMark !== ',') return asNumbers(evidence, '.');
  if (fileMark) return { ...asNumbers(evidence, fileMark), isOpen: true };
  const describe = (example: string): string =>
    `is kept as text: nothing shows whether its numbers, such as ${example}, have decimals or thousands. ` +
    "decimal_separator => '.' or ',' settles it.";
  return { reading: asText(evidence), isOpen: true, doubt: { describe, example: evidence.examples[0]! } };
}

function asNumbers(evidence: Evidence, decimal: DecimalMark): Verdict {
  const isWhole = evidence.fits & (decimal === '.' ? Fit.PointInteger : Fit.CommaInteger);
  if (isWhole) return { reading: { kind: 'bigint', decimal } };
  // Integers beyond 64 bits are identifiers, whose digits a double would lose.
  if (evidence.traits & Trait.Fraction) return { reading: { kind: 'double', decimal } };
  return { reading: asText(evidence) };
}

function judgeDates(evidence: Evidence): Verdict {
  const { fits, traits } = evidence;
  const example = evidence.examples[1]!;
  const orders = [YEAR_FIRST, DAY_FIRST, MONTH_FIRST].filter((order) => fits & order);
  const option = traits & Trait.Clock ? 'timestampformat' : 'dateformat';
  if (orders.length > 1 && traits & Trait.OrderMatters) {
    const describe = (shown: string): string =>
      `is kept as text: no value shows the order of day and month in dates such as ${shown}. ` +
      `The ${option} option settles it, as in ${option} => '${dayFirstFormat(example.text)}'.`;
    return { reading: asText(evidence), isOpen: true, doubt: { describe, example } };
  }
  const timed = traits & Trait.Offset ? 'timestamptz' : 'timestamp';
  const reading: Reading = { kind: traits & Trait.Clock ? timed : 'date', order: orders[0] };
  if ((traits & Trait.ShortYear) === 0) return { reading, isOpen: orders.length === 2 };
  const describe = (shown: string): string =>
    `has two-digit years, which are read as 1969 to 2068. It begins with ${shown}. The types option can keep it as text.`;
  return { reading, doubt: { describe, example } };
}

function dayFirstFormat(text: string): string {
  return text
    .trim()
    .replace(/^\d+(\D)\d+\D(\d+)/, (_, mark: string, year: string) => `%d${mark}%m${mark}%${year[2] ? 'Y' : 'y'}`)
    .replace(/\d+:\d+(:\d+)?/, (_, seconds?: string) => `%${/[ap]m/i.test(text) ? 'I' : 'H'}:%M${seconds ? ':%S' : ''}`)
    .replace(/[ap]m$/i, '%p');
}

/** Explains a column that is text only because of a few values, or because its values are spelt in two ways. */
function whyText({ counts, examples, values, traits, misfit }: Evidence): Doubt | undefined {
  const main = counts.indexOf(Math.max(...counts));
  const others = values - counts[main];
  const isFew = others * 10 <= values || (others <= 2 && others * 2 < values);
  if (main === TEXT_FAMILY || !isFew || traits & Trait.Code) return undefined;
  if (others === 0) {
    const advice = main === 0 ? 'The decimal_separator or types option' : 'The dateformat or types option';
    const describe = (example: string): string =>
      `is kept as text: ${example} is not spelt like the ${FAMILIES[main]} before it. ${advice} may settle it.`;
    return misfit && { describe, example: misfit };
  }
  const [example] = examples
    .filter((each, family): each is Example => each !== undefined && family !== main)
    .sort((a, b) => a.offset - b.offset);
  const describe = (shown: string): string =>
    `is kept as text because of ${shown}${others > 1 ? ` and ${others - 1} more` : ''} among its ${FAMILIES[main]}. ` +
    'The nullstr option makes such values NULL.';
  return { describe, example };
}
