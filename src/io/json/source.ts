// A JSON file as a table. Its types come from a sample, and a value that does not fit them starts the query over.
import { castKernel } from '../../../exec/casts/cast.js';
import type { Batch } from '../../../exec/columns/column.js';
import { repeatValue } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { type ScanRequest, SchemaChanged } from '../../../exec/source.js';
import { timeZone } from '../../../exec/temporal/zone.js';
import { type Field, isNested, type SqlType, VARCHAR } from '../../../planner/types.js';
import type { FileSource, FormatOptions, Input } from '../format.js';
import { distinctNames } from '../names.js';
import { encodingWarnings } from '../text/encoding.js';
import { Misfit } from '../text/misfit.js';
import { typeNamed, typesByPosition } from '../type-names.js';
import { type Builder, builderFor, memberNodes } from './build.js';
import { type JsonOptions, jsonOptions } from './options.js';
import { RecordParser } from './records.js';
import { isOpen, mixturesIn, Shape, Sort, typeOfShape } from './shape.js';
import {
  disprovesEncoding,
  explainFault,
  type JsonFile,
  lineOf,
  recordBatches,
  type Survey,
  surveyJson,
  surveyStart,
} from './survey.js';

interface JsonColumn extends Field {
  readonly shape: Shape;
  /** Which member of a record holds it. Records that are not objects are a column themselves. */
  readonly member: number | 'record' | 'none';
  /** The type in which it is built, before any cast. */
  readonly built: SqlType;
  readonly isDeclared?: boolean;
}

export async function readJson(input: Input, given: FormatOptions, context: ExecutionContext): Promise<FileSource> {
  const options = jsonOptions(given);
  const survey =
    (input.notes?.get(noteKey(options)) as Survey | undefined) ?? (await surveyStart(input, options, context));
  input.notes?.set(noteKey(options), survey);
  return new JsonSource({ input, options, encoding: survey.encoding, isArray: survey.isArray }, survey, []);
}

function noteKey(options: JsonOptions): string {
  return JSON.stringify(['json', options]);
}

function foundColumns(shape: Shape): JsonColumn[] {
  const type = typeOfShape(shape);
  if (type.kind !== 'struct') return [{ name: 'json', type, built: type, shape, member: 'record' }];
  return type.fields.map((field, member) => ({
    ...field,
    built: field.type,
    shape: shape.members[member].shape,
    member,
  }));
}

/** A scalar is cast from its own spelling, so that a DECIMAL keeps every digit. */
function declared(column: JsonColumn, type: SqlType): JsonColumn {
  return { ...column, type, built: isNested(type) ? column.built : VARCHAR, isDeclared: true };
}

function columnsOf({ shape }: Survey, options: JsonOptions): JsonColumn[] {
  const found = foundColumns(shape);
  if (options.columns) {
    const names = distinctNames(Object.keys(options.columns));
    return Object.entries(options.columns).map(([key, type], position) => {
      const absent: JsonColumn = { name: key, type: VARCHAR, built: VARCHAR, shape: new Shape(), member: 'none' };
      const column = found.find(({ name }) => name === key) ?? absent;
      return declared({ ...column, name: names[position] }, typeNamed(type));
    });
  }
  const foundNames = found.map(({ name }) => name);
  const types = typesByPosition(options.types ?? [], foundNames);
  return found.map((column, position) => (types.has(position) ? declared(column, types.get(position)!) : column));
}

class JsonSource implements FileSource {
  readonly name: string;
  readonly columns: readonly Field[];
  readonly estimatedRows: number;
  #survey: Survey;
  #fields: readonly JsonColumn[];
  #isOutdated = false;

  constructor(
    readonly file: JsonFile,
    survey: Survey,
    readonly textPositions: readonly number[],
  ) {
    this.name = file.input.name;
    this.#survey = survey;
    this.#fields = this.#fieldsOf(survey);
    this.columns = this.#fields.map(({ name, type }) => ({ name, type }));
    this.estimatedRows = survey.estimatedRows;
  }

  isBlank(position: number): boolean {
    return this.#fields[position].shape.sorts === 0 && !this.#fields[position].isDeclared;
  }

  withText(positions: readonly number[]): FileSource {
    return new JsonSource(this.file, this.#survey, [...this.textPositions, ...positions]);
  }

  async settle(context: ExecutionContext): Promise<void> {
    await this.#checkWholeFile(context);
    this.#warn(this.#fields, context);
  }

  async *scan({ positions }: ScanRequest, context: ExecutionContext): AsyncIterable<Batch> {
    if (positions.some((position) => isOpen(this.#fields[position].shape))) await this.#checkWholeFile(context);
    const { file } = this;
    const { shape, isComplete } = this.#survey;
    const fields = positions.map((position) => this.#fields[position]);
    const builders = fields.map((field) => columnBuilder(field, context));
    const members = fields.flatMap(({ member }) => (typeof member === 'number' ? [member] : []));
    const hasMembers = shape.sorts === Sort.Struct && shape.members.length > 0;
    const parser = new RecordParser(file.isArray, file.options);
    this.#warn(fields, context);
    try {
      for await (const records of recordBatches(file, parser, context)) {
        context.memory.check(records.length * fields.length * 12);
        const found = hasMembers ? memberNodes(shape, members, parser.tape, records) : [];
        let next = 0;
        const columns = fields.map(({ member }, index) =>
          builders[index](parser.tape, typeof member === 'number' ? found[next++] : records),
        );
        yield { length: records.length, columns };
      }
    } catch (error) {
      if (!(error instanceof Misfit) && !disprovesEncoding(error, file)) throw await explainFault(error, file, context);
      // With a complete survey, only a change that left the file's size and time as they were can lead here.
      if (isComplete) file.input.notes?.clear();
      else await this.#checkWholeFile(context);
      throw new SchemaChanged();
    }
    const { count, offset } = parser.skipped;
    if (count === 0) return;
    const lines = count === 1 ? '1 line that is' : `${count} lines that are`;
    context.warn(
      `'${this.name}' has ${lines} not JSON, skipped. The first is line ${await lineOf(file, offset, context)}.`,
    );
  }

  #fieldsOf(survey: Survey): JsonColumn[] {
    return columnsOf(survey, this.file.options).map((column, position) =>
      this.textPositions.includes(position) ? declared(column, VARCHAR) : column,
    );
  }

  /** Throws `SchemaChanged` if the whole file is to be read in another way than its sample was. */
  async #checkWholeFile(context: ExecutionContext): Promise<void> {
    if (!this.#survey.isComplete) {
      const signature = (): string =>
        JSON.stringify([
          this.#survey.encoding,
          this.#fields.map(({ name, built, shape }) => [name, built, shape.sorts === 0]),
        ]);
      const before = signature();
      this.#survey = await surveyJson(this.file, context);
      this.file.input.notes?.set(noteKey(this.file.options), this.#survey);
      this.#fields = this.#fieldsOf(this.#survey);
      this.#isOutdated ||= signature() !== before;
    }
    if (this.#isOutdated) throw new SchemaChanged();
  }

  #warn(fields: readonly JsonColumn[], context: ExecutionContext): void {
    for (const warning of encodingWarnings(this.name, this.file.encoding)) context.warn(warning);
    for (const { shape, name } of fields.filter((field) => !field.isDeclared)) {
      for (const mixture of mixturesIn(shape, name)) {
        context.warn(`In '${this.name}', ${mixture}, so it is kept as text.`);
      }
    }
  }
}

function columnBuilder({ shape, member, built, type }: JsonColumn, context: ExecutionContext): Builder {
  if (member === 'none') return (_tape, nodes) => repeatValue(type, null, nodes.length);
  const build = builderFor(shape, built, timeZone(context.settings.timezone));
  const cast = castKernel(built, type, false, context);
  return (tape, nodes) => cast(build(tape, nodes));
}
