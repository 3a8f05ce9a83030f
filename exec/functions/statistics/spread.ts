// The accumulator of variance and standard deviation. Squares of very large or very small values leave the range of
// a double, so those values are summed apart, scaled by a power of two (Blue, 1978).
import { BIGINT, DOUBLE, INTEGER } from '../../../planner/types.js';
import { type Column, type NumberColumn, numberColumn } from '../../columns/column.js';
import { rowsWhere, takeFloat64, takeInt32 } from '../../columns/take.js';
import { COUNT, isAllZeros, rescaleSpread, SPREAD, squaredDeviations } from '../../numeric/moments.js';
import type { Accumulator, AggregateOverload, FunctionContext } from '../definition.js';
import { readAll, summaryAccumulator } from './summaries.js';

/** `squares` is Σ(x − mean)², with x measured in `unit`s. */
export type SpreadReading = (squares: number, count: number, unit: number) => number | null;

const LARGE = 1e120;
const SMALL = 1e-120;

/** Of the large, the ordinary and the small values. */
const UNITS = [2 ** 600, 1, 2 ** -600];
const ORDINARY = 1;

type Bands = (Float64Array | undefined)[];

export function ofSpread(read: SpreadReading): AggregateOverload[] {
  return [DOUBLE, INTEGER, BIGINT].map((type) => ({
    args: [type],
    returns: DOUBLE,
    prepareAccumulator: (_call, context) => new Spread(read, context),
  }));
}

class Spread implements Accumulator<Bands> {
  /** One for each unit that some value has needed. */
  readonly #bands: (Accumulator<Float64Array> | undefined)[] = UNITS.map(() => undefined);
  #groupCount = 0;

  constructor(
    readonly read: SpreadReading,
    readonly context: FunctionContext,
  ) {}

  grow(groupCount: number): void {
    this.#groupCount = Math.max(this.#groupCount, groupCount);
    for (const band of this.#bands) band?.grow(groupCount);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const values = (args[0] as NumberColumn).values as Float64Array;
    if (args[0].type.kind !== 'double' || areOrdinary(values)) return this.#band(ORDINARY).update(groups, args);
    const bands = Uint8Array.from(values, bandOf);
    UNITS.forEach((unit, band) => {
      const rows = rowsWhere(bands.map((each) => Number(each === band)));
      if (rows.length === 0) return;
      const scaled = takeFloat64(values, rows).map((value) => value / unit);
      this.#band(band).update(takeInt32(groups, rows), [numberColumn(DOUBLE, scaled)]);
    });
  }

  state(): Bands {
    return this.#bands.map((band) => band?.state());
  }

  merge(state: Bands, from: Int32Array, into: Int32Array): void {
    state.forEach((records, band) => records && this.#band(band).merge(records, from, into));
  }

  finish(groupCount: number): Column {
    this.grow(groupCount);
    const ordinary = this.#band(ORDINARY);
    if (this.#bands.every((band) => !band || band === ordinary)) return ordinary.finish(groupCount) as Column;
    const bands = this.state();
    const records = new Float64Array(groupCount * SPREAD.width);
    const units = Array.from({ length: groupCount }, (_, group) => joinBands(bands, group * SPREAD.width, records));
    return this.#results(records, groupCount, units);
  }

  #results(records: Float64Array, groupCount: number, units?: readonly number[]): Column {
    return readAll(records, SPREAD.width, groupCount, (_, at) =>
      this.read(squaredDeviations(records, at), records[at + COUNT], units ? units[at / SPREAD.width] : 1),
    );
  }

  #band(band: number): Accumulator<Float64Array> {
    const known = this.#bands[band];
    if (known) return known;
    const made = summaryAccumulator(SPREAD, this.context, (records, groupCount) => this.#results(records, groupCount));
    made.grow(this.#groupCount);
    this.#bands[band] = made;
    return made;
  }
}

function areOrdinary(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    // The literals are LARGE and SMALL, which a bundle would make variables.
    if (size > 1e120 || (size < 1e-120 && size > 0)) return false;
  }
  return true;
}

function bandOf(value: number): number {
  const size = Math.abs(value);
  if (size > LARGE) return 0;
  return size < SMALL && size > 0 ? 2 : ORDINARY;
}

/** Writes one group's record in the unit of its largest values, and gives that unit. */
function joinBands(bands: Bands, at: number, joined: Float64Array): number {
  const parts = bands.flatMap((records, band) =>
    records && records[at + COUNT] > 0 ? [{ record: records.slice(at, at + SPREAD.width), unit: UNITS[band] }] : [],
  );
  const unit = parts.find(({ record }) => !isAllZeros(record))?.unit ?? 1;
  for (const part of parts) {
    rescaleSpread(part.record, part.unit / unit);
    if (joined[at + COUNT] > 0) SPREAD.merge(joined, at, part.record);
    else joined.set(part.record, at);
  }
  return unit;
}
