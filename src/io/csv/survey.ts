// Learns a file's encoding, layout and column types: from its start at first, and from all of it when that is needed.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import type { Input } from '../format.js';
import { firstBytes } from '../input/bytes.js';
import { detectEncoding, type Encoding, FALLBACK_ENCODING, utf8Chunks } from '../text/encoding.js';
import { Classifier } from './classify.js';
import type { Layout } from './dialect.js';
import { type Evidence, gatherEvidence, noEvidence } from './evidence.js';
import {
  type CsvFile,
  cellBatches,
  disprovesEncoding,
  explainFault,
  fieldTooLong,
  linesOf,
  splitterOf,
} from './file.js';
import { findLayout } from './layout.js';
import type { CsvOptions } from './options.js';
import { judgeColumns, type Verdict } from './readings.js';

const LAYOUT_BYTES = 1 << 18;

/** A file that is not much larger than this is surveyed whole. */
const SAMPLE_BYTES = 1 << 18;

export interface Survey {
  readonly encoding: Encoding;
  readonly layout: Layout;
  readonly evidence: readonly Evidence[];
  readonly verdicts: readonly Verdict[];
  /** For each column, the warning that goes with its verdict. */
  readonly warnings: readonly (string | undefined)[];
  readonly isComplete: boolean;
  readonly estimatedRows: number;
}

export async function surveyStart(input: Input, options: CsvOptions, context: ExecutionContext): Promise<Survey> {
  const encoding = await detectEncoding(input, options.encoding);
  return survey({ input, options, encoding, layout: await layoutIn(input, encoding, options) }, SAMPLE_BYTES, context);
}

export function surveyWhole(file: CsvFile, context: ExecutionContext): Promise<Survey> {
  return survey(file, Infinity, context);
}

async function layoutIn(input: Input, encoding: Encoding, options: CsvOptions): Promise<Layout> {
  for (let size = LAYOUT_BYTES; ; size *= 4) {
    const text = await firstBytes(utf8Chunks(input, encoding), size);
    const layout = findLayout(text, text.length < size, input.name, options);
    if (layout) return layout;
    const isBeyondLimit = size > Math.max(options.maxFieldSize, LAYOUT_BYTES) && options.skip === undefined;
    if (isBeyondLimit) throw fieldTooLong(`The start of '${input.name}'`, options);
  }
}

async function survey(file: CsvFile, mostBytes: number, context: ExecutionContext): Promise<Survey> {
  try {
    return await gather(file, mostBytes, context);
  } catch (error) {
    if (!disprovesEncoding(error, file)) throw await explainFault(error, file, context);
    const layout = await layoutIn(file.input, FALLBACK_ENCODING, file.options);
    return survey({ ...file, encoding: FALLBACK_ENCODING, layout }, mostBytes, context);
  }
}

async function gather(file: CsvFile, mostBytes: number, context: ExecutionContext): Promise<Survey> {
  const { input, encoding, layout } = file;
  const classifier = new Classifier(file.options.spelling);
  const evidence = layout.names.map(noEvidence);
  const splitter = splitterOf(file, [...layout.names.keys()]);
  let rows = 0;
  let sampled = 0;
  for await (const batch of cellBatches(file, splitter, context)) {
    batch.columns.forEach((cells, column) => gatherEvidence(evidence[column], cells, classifier));
    rows += batch.length;
    if (splitter.offset - layout.start < mostBytes || splitter.offset * 2 > input.size) continue;
    sampled = splitter.offset;
    break;
  }
  const verdicts = judgeColumns(evidence, layout.dialect.delimiter);
  const estimatedRows = sampled === 0 ? rows : Math.round((rows * input.size) / sampled);
  const warnings = await wordDoubts(file, verdicts, context);
  return { encoding, layout, evidence, verdicts, warnings, isComplete: sampled === 0, estimatedRows };
}

async function wordDoubts(
  file: CsvFile,
  verdicts: readonly Verdict[],
  context: ExecutionContext,
): Promise<Survey['warnings']> {
  const offsets = verdicts.flatMap(({ doubt }) => (doubt ? [doubt.example.offset] : []));
  const lines = await linesOf(file, offsets, context);
  let next = 0;
  return verdicts.map(({ doubt }, column) => {
    const description = doubt?.describe(`'${doubt.example.text}' on line ${lines[next++]}`);
    return description && `Column "${file.layout.names[column]}" of '${file.input.name}' ${description}`;
  });
}
