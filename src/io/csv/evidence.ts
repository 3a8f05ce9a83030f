// What a column's values have shown so far. More values only ever rule readings out.
import { decodeText } from '../../../exec/columns/utf8.js';
import { skipBlanks, trimEnd } from '../text/ascii.js';
import type { Cells } from './cells.js';
import { type Classifier, Fit, Trait } from './classify.js';
import { QUOTED } from './record.js';

export interface Example {
  readonly text: string;
  readonly offset: number;
}

export const FAMILIES = ['numbers', 'dates', 'times', 'booleans', 'text'] as const;
export const TEXT_FAMILY = FAMILIES.indexOf('text');

export interface Evidence {
  /** The `Fit` bits that every value has. */
  fits: number;
  /** The `Trait` bits that any value has. */
  traits: number;
  values: number;
  /** How many values each of `FAMILIES` has, and its first. */
  readonly counts: number[];
  readonly examples: (Example | undefined)[];
  /** The value that ruled out the last reading. */
  misfit: Example | undefined;
  hasQuotedValue: boolean;
  hasBareValue: boolean;
  /** Whether a marker or a blank field is there that would be text in a column of text. */
  hasPossibleText: boolean;
}

/** After this many texts, a column with a fair share of them needs no explaining. */
const PLAINLY_TEXT = 50;
const EXAMPLE_BYTES = 60;

export function noEvidence(): Evidence {
  return {
    fits: Fit.Any,
    traits: 0,
    values: 0,
    counts: FAMILIES.map(() => 0),
    examples: FAMILIES.map(() => undefined),
    misfit: undefined,
    hasQuotedValue: false,
    hasBareValue: false,
    hasPossibleText: false,
  };
}

export function gatherEvidence(evidence: Evidence, cells: Cells, classifier: Classifier): void {
  const { bytes, starts, ends, marks } = cells;
  const hasOwnMarkers = classifier.spelling.nulls !== undefined;
  for (let row = 0; row < starts.length; row++) {
    const texts = evidence.counts[TEXT_FAMILY];
    const isPlainlyText = texts > PLAINLY_TEXT && texts * 4 > evidence.values;
    if (isPlainlyText && evidence.hasBareValue) return;
    const start = skipBlanks(bytes, starts[row], ends[row]);
    const end = trimEnd(bytes, start, ends[row]);
    const isQuoted = (marks[row] & QUOTED) !== 0;
    if (start === end) {
      if (isQuoted || starts[row] < ends[row]) evidence.hasPossibleText = true;
      continue;
    }
    const bits = isPlainlyText ? 0 : classifier.classify(bytes, start, end);
    if ((bits === 0 || hasOwnMarkers) && classifier.isMarker(bytes, start, end)) {
      if (isQuoted && !hasOwnMarkers) evidence.hasPossibleText = true;
      continue;
    }
    if (isQuoted) evidence.hasQuotedValue = true;
    else evidence.hasBareValue = true;
    addValue(evidence, bits, cells, row);
  }
}

function addValue(evidence: Evidence, bits: number, cells: Cells, row: number): void {
  const family = familyOf(bits);
  if (evidence.counts[family]++ === 0) evidence.examples[family] = exampleAt(cells, row);
  if (evidence.fits !== 0 && (evidence.fits & bits) === 0) evidence.misfit = exampleAt(cells, row);
  evidence.fits &= bits;
  evidence.traits |= bits & ~Fit.Any;
  evidence.values++;
}

function familyOf(bits: number): number {
  if (bits & (Fit.Date | Fit.DateFormat | Fit.TimestampFormat)) return 1;
  if (bits & (Fit.Number | Trait.Code)) return 0;
  if (bits & Fit.Time) return 2;
  return bits & Fit.Boolean ? 3 : TEXT_FAMILY;
}

export function exampleAt({ bytes, starts, ends, base }: Cells, row: number): Example {
  let end = Math.min(ends[row], starts[row] + EXAMPLE_BYTES);
  while (end < ends[row] && (bytes[end] & 0xc0) === 0x80) end++;
  return { text: decodeText(bytes, starts[row], end) + (end < ends[row] ? '…' : ''), offset: base + starts[row] };
}
