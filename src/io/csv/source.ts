// A CSV file as a table. Its types come from a sample, and a value that does not fit them starts the query over.
import type { Batch } from '../../../exec/columns/column.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { type ScanRequest, SchemaChanged } from '../../../exec/source.js';
import { OgiveError } from '../../../grammar/errors.js';
import { type Field, typeName } from '../../../planner/types.js';
import type { FileSource, FormatOptions, Input } from '../format.js';
import { encodingWarnings } from '../text/encoding.js';
import { Misfit } from '../text/misfit.js';
import { BadValue, batchMaker } from './batches.js';
import { type CsvColumn, columnsOf, visibleWidth } from './columns.js';
import {
  type CsvFile,
  cellBatches,
  csvMachine,
  disprovesEncoding,
  explainFault,
  linesOf,
  splitterOf,
  warnOfIrregularities,
} from './file.js';
import { joinedBatches } from './joined-batches.js';
import { type CsvOptions, csvOptions } from './options.js';
import { parallelBatches, RANGE_BYTES, threadsForFile } from './ranges.js';
import { type Survey, surveyStart, surveyWhole } from './survey.js';

export async function readCsv(input: Input, given: FormatOptions, context: ExecutionContext): Promise<CsvSource> {
  const options = csvOptions(given);
  const survey =
    (input.notes?.get(noteKey(input, options)) as Survey | undefined) ?? (await surveyStart(input, options, context));
  input.notes?.set(noteKey(input, options), survey);
  return new CsvSource(input, options, survey, []);
}

/** The survey's warnings name the file as the query spelt it. */
function noteKey(input: Input, options: CsvOptions): string {
  return JSON.stringify(['csv', input.name, options]);
}

export class CsvSource implements FileSource {
  readonly name: string;
  readonly columns: readonly Field[];
  readonly estimatedRows: number;
  readonly file: CsvFile;
  #survey: Survey;
  #fields: readonly CsvColumn[];
  #isOutdated = false;

  constructor(
    input: Input,
    options: CsvOptions,
    survey: Survey,
    readonly textPositions: readonly number[],
  ) {
    this.name = input.name;
    this.file = { input, options, encoding: survey.encoding, layout: survey.layout };
    this.#survey = survey;
    this.#fields = columnsOf(survey, options, textPositions);
    this.columns = this.#fields.slice(0, visibleWidth(survey)).map(({ name, type }) => ({ name, type }));
    this.estimatedRows = survey.estimatedRows;
  }

  get fields(): readonly CsvColumn[] {
    return this.#fields;
  }

  isBlank(position: number): boolean {
    return this.#fields[position].reading.kind === 'blank';
  }

  withText(positions: readonly number[]): FileSource {
    return new CsvSource(this.file.input, this.file.options, this.#survey, positions);
  }

  async settle(context: ExecutionContext): Promise<void> {
    await this.#checkWholeFile(context);
    this.#warn([...this.columns.keys()], context);
  }

  async *scan({ positions, limit }: ScanRequest, context: ExecutionContext): AsyncIterable<Batch> {
    if (positions.some((position) => this.#fields[position].isOpen)) await this.#checkWholeFile(context);
    // A value after a trailing delimiter would add a column.
    const fillers = this.#survey.isComplete ? [] : [...this.#fields.keys()].slice(this.columns.length);
    const parsed = [...new Set([...positions, ...fillers])];
    const places = new Map(parsed.map((position, index) => [position, index]));
    this.#warn(positions, context);
    try {
      for await (const { length, columns } of this.#batches(parsed, limit === undefined, context)) {
        yield { length, columns: positions.map((position) => columns[places.get(position)!]) };
      }
    } catch (error) {
      throw await this.#explain(error, context);
    }
  }

  async *#batches(positions: readonly number[], wantsAll: boolean, context: ExecutionContext): AsyncIterable<Batch> {
    const { file } = this;
    const isParallel = wantsAll && threadsForFile(file, context) > 1;
    const machine = isParallel ? undefined : csvMachine(file.input.size);
    const splitter = splitterOf(file, positions, machine);
    const columns = positions.map((position) => this.#fields[position]);
    let hasFailed = false;
    try {
      if (isParallel) {
        yield* parallelBatches(file, { positions, columns }, splitter.irregularities, context);
        return;
      }
      const makeBatch = batchMaker(columns, file.options, context.settings, (offset) =>
        splitter.note('skipped row', offset),
      );
      yield* joinedBatches(cellBatches(file, splitter, context), makeBatch, machine, wantsAll ? RANGE_BYTES : 0);
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      machine?.release();
      // A scan that a LIMIT ends has warnings too.
      if (!hasFailed) await warnOfIrregularities(file, splitter.irregularities, context);
    }
  }

  async #explain(error: unknown, context: ExecutionContext): Promise<unknown> {
    if (error instanceof Misfit || error instanceof BadValue || disprovesEncoding(error, this.file)) {
      if (this.#survey.isComplete && !(error instanceof BadValue)) {
        // Only a change that left the file's size and time as they were can lead here.
        this.file.input.notes?.clear();
        return new SchemaChanged();
      }
      await this.#checkWholeFile(context);
    }
    if (error instanceof Misfit) return new SchemaChanged();
    if (!(error instanceof BadValue)) return explainFault(error, this.file, context);
    const { column, example } = error;
    const [line] = await linesOf(this.file, [example.offset], context);
    const fault = `has '${example.text}' in column "${column.name}", which is not of type ${typeName(column.type)}`;
    return new OgiveError(
      'conversion',
      `Line ${line} of '${this.name}' ${fault}. on_error => 'skip' leaves such rows out.`,
    );
  }

  /** Throws `SchemaChanged` if the whole file is to be read in another way than its sample was. */
  async #checkWholeFile(context: ExecutionContext): Promise<void> {
    if (!this.#survey.isComplete) {
      const { input, options } = this.file;
      const before = this.#signature();
      this.#survey = await surveyWhole(this.file, context);
      input.notes?.set(noteKey(input, options), this.#survey);
      this.#fields = columnsOf(this.#survey, options, this.textPositions);
      this.#isOutdated ||= this.#signature() !== before;
    }
    if (this.#isOutdated) throw new SchemaChanged();
  }

  #signature(): string {
    const readings = this.#fields.map(({ reading, decimal }) => [reading, decimal]);
    return JSON.stringify([this.#survey.encoding.name, readings]);
  }

  #warn(positions: readonly number[], context: ExecutionContext): void {
    const { encoding, layout } = this.file;
    for (const warning of encodingWarnings(this.name, encoding)) context.warn(warning);
    for (const doubt of layout.doubts) context.warn(`'${this.name}' ${doubt}`);
    for (const position of positions) {
      const { warning } = this.#fields[position];
      if (warning) context.warn(warning);
    }
  }
}
