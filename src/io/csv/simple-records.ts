// A head start for `splitPlainRecords`, with vector instructions. It takes only records whose lines end with LF or
// CR LF, whose quotes enclose whole fields or are doubled, and in which no field begins with a space.
import type { Grid, Punctuation } from './plain-records.js';
import { ESCAPED } from './record.js';
import code from './simple-records.wat';

/** A shorter text is not worth copying, and a script that reads only small files never compiles the module. */
const LEAST_BYTES = 1 << 15;

// The memory never grows, since that would detach its buffer: see exec/parallel/courier.ts.
const MOST_BYTES = 4 << 20;
const MOST_CELLS = 5 << 17;
const MOST_COLUMNS = 1 << 14;

/** Addresses. The loop reads up to 64 bytes past the text. */
const SLOTS = MOST_BYTES + 64;
const STARTS = SLOTS + 4 * MOST_COLUMNS;
const ENDS = STARTS + 4 * MOST_CELLS;
const MARKS = ENDS + 4 * MOST_CELLS;
const PAGES = Math.ceil((MARKS + MOST_CELLS) / 2 ** 16);

interface Machine {
  readonly split: (...args: number[]) => [reached: number, rows: number, allMarks: number];
  readonly text: Uint8Array;
  readonly grid: Pick<Grid, 'slots' | 'starts' | 'ends' | 'marks'>;
}

/** One serves a whole thread, as nothing stays in it between calls. Null where WebAssembly is missing or forbidden. */
let machine: Machine | null | undefined;

function newMachine(): Machine | null {
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { ogive: { memory } });
    const { buffer } = memory;
    const grid = {
      slots: new Int32Array(buffer, SLOTS, MOST_COLUMNS),
      starts: new Int32Array(buffer, STARTS, MOST_CELLS),
      ends: new Int32Array(buffer, ENDS, MOST_CELLS),
      marks: new Uint8Array(buffer, MARKS, MOST_CELLS),
    };
    return { split: exports.split as Machine['split'], text: new Uint8Array(buffer, 0, MOST_BYTES), grid };
  } catch {
    return null;
  }
}

/** Fills the first rows of an empty grid, perhaps none, and gives the position reached. */
export function splitSimpleRecords(
  bytes: Uint8Array,
  from: number,
  end: number,
  { delimiter, quote, escape, comment }: Punctuation,
  grid: Grid,
): number {
  const { slots, capacity } = grid;
  const fits = end <= MOST_BYTES && slots.length <= MOST_COLUMNS && grid.starts.length <= MOST_CELLS;
  if (!fits || end - from < LEAST_BYTES || escape !== quote) return from;
  if (machine === undefined) machine = newMachine();
  if (machine === null) return from;

  machine.text.set(bytes.subarray(from, end), from);
  machine.grid.slots.set(slots);
  const shape = [slots.length - 1, capacity, SLOTS, STARTS, ENDS, MARKS];
  const [reached, rows, allMarks] = machine.split(from, end, delimiter, quote, comment, ...shape);
  for (const slot of slots) {
    if (slot === 0) continue;
    grid.starts.set(machine.grid.starts.subarray(slot, slot + rows), slot);
    grid.ends.set(machine.grid.ends.subarray(slot, slot + rows), slot);
    if (allMarks !== 0) grid.marks.set(machine.grid.marks.subarray(slot, slot + rows), slot);
  }
  grid.rows = rows;
  grid.hasEscapes = (allMarks & ESCAPED) !== 0;
  return reached;
}
