// From cells to a batch of the wanted columns.
import { castKernel } from '../../../exec/casts/cast.js';
import type { Batch, Column } from '../../../exec/columns/column.js';
import { rowsWhere, takeBatch } from '../../../exec/columns/take.js';
import { BytesBuilder } from '../../../exec/columns/utf8.js';
import { timeZone } from '../../../exec/temporal/zone.js';
import type { Settings } from '../../../planner/catalog.js';
import { sameType, VARCHAR } from '../../../planner/types.js';
import { skipBlanks, trimEnd } from '../text/ascii.js';
import { Misfit } from '../text/misfit.js';
import { type NumberScanner, NumberShape } from '../text/numbers.js';
import type { CellBatch, Cells } from './cells.js';
import { Classifier } from './classify.js';
import type { CsvColumn } from './columns.js';
import { converterFor, typeOfReading } from './convert.js';
import { type Example, exampleAt } from './evidence.js';
import type { CsvOptions } from './options.js';

/** A value does not fit the type that the user declared. */
export class BadValue extends Error {
  constructor(
    readonly column: CsvColumn,
    readonly example: Example,
  ) {
    super(column.name);
  }
}

/** The batch may be in arrays that the cells' machine has lent. */
export type BatchMaker = (cells: CellBatch) => Batch;

/** `onSkip` is told the offset of each row that is left out because of a bad value. */
export function batchMaker(
  columns: readonly CsvColumn[],
  options: CsvOptions,
  settings: Settings,
  onSkip: (offset: number) => void,
): BatchMaker {
  const classifier = new Classifier(options.spelling);
  const converters = columns.map(({ reading }) => converterFor(reading, classifier, timeZone(settings.timezone)));
  const casts = columns.map(({ reading, type }) =>
    sameType(typeOfReading(reading), type) ? undefined : castKernel(typeOfReading(reading), type, true, { settings }),
  );
  return ({ length, columns: cells }) => {
    let kept: Uint8Array | undefined;
    const converted = columns.map((column, index) => {
      const read = converters[index](cells[index]);
      if (!read) throw new Misfit();
      const cast = casts[index];
      if (!cast) return read;
      const numbers = column.decimal === ',' ? classifier.commaNumbers : classifier.pointNumbers;
      const result = cast(column.decimal ? respelt(cells[index], read, numbers) : read);
      for (const row of newNulls(read, result)) {
        const example = exampleAt(cells[index], row);
        if (!options.skipsErrors) throw new BadValue(column, example);
        kept ??= new Uint8Array(length).fill(1);
        if (kept[row] === 1) onSkip(example.offset);
        kept[row] = 0;
      }
      return result;
    });
    const batch = { length, columns: converted };
    return kept ? takeBatch(batch, rowsWhere(kept)) : batch;
  };
}

function newNulls(before: Column, { validity }: Column): Iterable<number> {
  return validity ? rowsWhere(validity, 0).filter((row) => before.validity?.[row] !== 0) : [];
}

/** The text with its numbers as SQL spells them. */
function respelt({ bytes, starts, ends }: Cells, { validity }: Column, numbers: NumberScanner): Column {
  const builder = new BytesBuilder(starts.length);
  for (let row = 0; row < starts.length; row++) {
    const start = skipBlanks(bytes, starts[row], ends[row]);
    const end = trimEnd(bytes, start, ends[row]);
    if (start === end || numbers.scan(bytes, start, end) === NumberShape.None) builder.writeBytes(bytes, start, end);
    else builder.writeText(numbers.plain(bytes, start, end));
    builder.endRow();
  }
  return builder.column(VARCHAR, validity);
}
