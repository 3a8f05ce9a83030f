// Parses a large file on several threads, each taking a range of its bytes. A range is taken to begin after a line end.
// That is wrong if the line end is inside quotes, which shows when the range before it does not end there.
import type { Batch } from '../../../exec/columns/column.js';
import { grown } from '../../../exec/columns/grow.js';
import { batchBytes } from '../../../exec/columns/size.js';
import { runUnits, threadsFor } from '../../../exec/parallel/job.js';
import type { Task } from '../../../exec/parallel/protocol.js';
import { shareBatches } from '../../../exec/parallel/share.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import type { FilePlace, Input } from '../format.js';
import { inputAt } from '../input/file.js';
import { LF } from '../text/ascii.js';
import type { Machine } from '../text/machine.js';
import { type BatchMaker, batchMaker } from './batches.js';
import type { CsvColumn } from './columns.js';
import type { Layout } from './dialect.js';
import { type CsvFile, csvMachine } from './file.js';
import { joinBatches } from './joined-batches.js';
import type { CsvOptions } from './options.js';
import { type Irregularities, Splitter } from './splitter.js';

export const RANGE_BYTES = 4 << 20;

/** How far past its nominal place a range's end is looked for. */
const REACH = 1 << 16;

/** Parsing this many bytes is about as much work as other operators do for a row. */
const BYTES_PER_ROW = 24;

interface Order {
  readonly place: FilePlace;
  readonly markBytes: number;
  readonly layout: Layout;
  readonly options: CsvOptions;
  readonly positions: readonly number[];
  readonly columns: readonly CsvColumn[];
  readonly rangeBytes: number;
  /**
   * In shared memory: 1 while the statement keeps most of the rows. They are then put in shared memory too, which
   * saves posting them. Rows that only pass through are not, as V8 is slow to free such memory.
   */
  readonly areKept: Int32Array;
}

interface ParsedRange {
  readonly start: number;
  /** The offset of the first record that is not among the rows. */
  readonly reached: number;
  readonly rows: Batch;
  readonly irregularities: Irregularities;
}

export const csvTask: Task<Order, ParsedRange | undefined> = {
  name: 'csv',
  prepare(order, context) {
    const parser = new RangeParser(order, context);
    async function* run(unit: number): AsyncGenerator<ParsedRange | undefined> {
      // A failure may come of a wrong start. If it is real, it comes again when the range is parsed from the right one.
      yield await parser.parse(unit).catch(() => undefined);
    }
    return Object.assign(run, { close: () => parser.close() });
  },
};

export function threadsForFile({ input, encoding }: CsvFile, context: ExecutionContext): number {
  return input.place && encoding.name === 'utf-8' ? threadsFor(input.size / BYTES_PER_ROW, context) : 1;
}

/** The file's batches in order. What is irregular in it is added to `found`. */
export async function* parallelBatches(
  file: CsvFile,
  wanted: Pick<Order, 'positions' | 'columns'>,
  found: Irregularities,
  context: ExecutionContext,
): AsyncIterable<Batch> {
  const { input, encoding, layout, options } = file;
  const rangeBytes = Math.min(RANGE_BYTES, Math.ceil(input.size / 8));
  const areKept = new Int32Array(new SharedArrayBuffer(4));
  const order = { ...wanted, place: input.place!, markBytes: encoding.markBytes, layout, options, rangeBytes, areKept };
  const unitCount = Math.max(1, Math.ceil((input.size - encoding.markBytes - layout.start) / rangeBytes));
  const shape = { unitCount, threads: threadsForFile(file, context), lookahead: 3 };
  let parser: RangeParser | undefined;
  let reached = layout.start;
  let unit = 0;
  for await (let range of runUnits(csvTask, order, shape, context)) {
    if (range?.start !== reached) {
      parser ??= new RangeParser(order, context);
      range = await parser.parse(unit, reached);
    }
    addIrregularities(found, range.irregularities);
    const heldBefore = context.memory.held;
    yield range.rows;
    areKept[0] = Number(context.memory.held - heldBefore > batchBytes(range.rows) / 2);
    reached = range.reached;
    unit++;
    await context.checkpoint();
  }
}

function addIrregularities(found: Irregularities, more: Irregularities): void {
  for (const [kind, { count, offset }] of more) {
    const known = found.get(kind);
    found.set(kind, { count: count + (known?.count ?? 0), offset: known?.offset ?? offset });
  }
}

class RangeParser {
  readonly #input: Input;
  readonly #machine: Machine | undefined;
  readonly #splitter: Splitter;
  readonly #makeBatch: BatchMaker;
  #buffer = new Uint8Array(0);

  constructor(
    readonly order: Order,
    readonly context: ExecutionContext,
  ) {
    const { place, layout, positions, options, columns } = order;
    this.#input = inputAt(place);
    this.#machine = csvMachine(this.#input.size);
    this.#splitter = new Splitter(layout, positions, options, layout.start, this.#machine);
    this.#makeBatch = batchMaker(columns, options, context.settings, (offset) =>
      this.#splitter.note('skipped row', offset),
    );
  }

  async parse(unit: number, knownStart?: number): Promise<ParsedRange> {
    const { layout, markBytes, rangeBytes, columns, areKept } = this.order;
    const splitter = this.#splitter;
    const nominalEnd = layout.start + (unit + 1) * rangeBytes;
    const from = knownStart ?? nominalEnd - rangeBytes;
    this.context.memory.check(2 * (nominalEnd - from));
    const bytes = await this.#read(markBytes + from, Math.min(this.#input.size, markBytes + nominalEnd + REACH));
    const isLast = markBytes + nominalEnd >= this.#input.size;
    const first = knownStart === undefined && unit > 0 ? boundaryAt(bytes, 0) : 0;
    const end = isLast ? bytes.length : boundaryAt(bytes, Math.max(0, nominalEnd - from));
    splitter.restart(from + first);
    this.#machine?.takeBack();
    const batches = Array.from(splitter.push(bytes.subarray(first, end)), this.#makeBatch);
    if (isLast) for (const cells of splitter.finish()) batches.push(this.#makeBatch(cells));
    const types = columns.map((column) => column.type);
    const rows = areKept[0] === 1 ? shareBatches(types, batches) : joinBatches(batches, types, this.#machine);
    return { start: from + first, reached: splitter.offset, rows, irregularities: splitter.irregularities };
  }

  close(): void {
    this.#machine?.release();
  }

  /** Into one buffer, again and again: a new one for each range would keep the garbage collector busy. */
  async #read(start: number, end: number): Promise<Uint8Array> {
    const length = Math.max(0, end - start);
    this.#buffer = grown(this.#buffer, length);
    const bytes = this.#buffer.subarray(0, length);
    const opened = await this.#input.open!();
    await opened.read(start, bytes).finally(() => opened.close());
    return bytes;
  }
}

function boundaryAt(bytes: Uint8Array, nominal: number): number {
  return nominal + bytes.subarray(nominal, nominal + REACH).indexOf(LF) + 1;
}
