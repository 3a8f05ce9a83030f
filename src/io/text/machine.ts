// WebAssembly sees only its own memory. So a long scan keeps its text, its cells and its tables in one such memory,
// where the WebAssembly loops and the JavaScript around them both work without a copy.
import type { ArrayType } from '../../../exec/columns/allocate.js';
import type { Batch, NumberArray } from '../../../exec/columns/column.js';
import { moveColumn } from '../../../exec/columns/move.js';
import { type Code, exportsOf, moduleOf, newMemory } from '../../../exec/runtime/web-assembly.js';

const KEPT_BYTES = 96 << 20;
const ALL_BYTES = 128 << 20;

/** Every array has this many bytes before and after it, which a loop may read, and the latest array's may write. */
const MARGIN = 64;

/** A shorter text is parsed in less time than the loops take to compile. */
const LEAST_TEXT_BYTES = 1 << 16;

let spare: WeakRef<Machine> | undefined;

/** Undefined for a short text, and where WebAssembly is missing or forbidden. Call `release` when the scan ends. */
export function machineFor(textBytes: number, codes: readonly Code[]): Machine | undefined {
  if (textBytes < LEAST_TEXT_BYTES || !codes.every(moduleOf)) return undefined;
  const machine = spare?.deref();
  spare = undefined;
  if (machine) return machine;
  const memory = newMemory(ALL_BYTES);
  return memory && new Machine(memory);
}

/** An array's address is its `byteOffset`. When the memory is full, it gives ordinary arrays: see `holds`. */
export class Machine {
  readonly #memory: WebAssembly.Memory;
  readonly #buffer: ArrayBuffer;
  readonly #loops = new Map<Code, unknown>();
  readonly #copies = new Map<NumberArray, number>();
  readonly #kept = { next: MARGIN, end: KEPT_BYTES };
  readonly #lent = { next: KEPT_BYTES, end: ALL_BYTES };

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.#buffer = memory.buffer;
  }

  /** The exports of one of the modules that `machineFor` was given. */
  loops(code: Code): unknown {
    if (!this.#loops.has(code)) this.#loops.set(code, exportsOf(moduleOf(code)!, this.#memory));
    return this.#loops.get(code);
  }

  holds(array: NumberArray): boolean {
    return array.buffer === this.#buffer;
  }

  /** An array that lasts until `release`. Its content is arbitrary. */
  keep<Kind extends NumberArray>(Type: ArrayType<Kind>, length: number): Kind {
    return this.#cut(this.#kept, Type, length);
  }

  /** An array that lasts until `takeBack`. Its content is arbitrary. */
  lend<Kind extends NumberArray>(Type: ArrayType<Kind>, length: number): Kind {
    return this.#cut(this.#lent, Type, length);
  }

  /** An array that lasts until the next is lent. So it is the same memory each time, and stays in the cache. */
  scratch<Kind extends NumberArray>(Type: ArrayType<Kind>, length: number): Kind {
    return this.#cut({ ...this.#lent }, Type, length);
  }

  takeBack(): void {
    this.#lent.next = KEPT_BYTES;
  }

  /** The address of a copy of a constant table, or 0 if there is no room. */
  addressOf(table: NumberArray): number {
    if (!this.#copies.has(table)) {
      const copy = this.keep(table.constructor as ArrayType<NumberArray>, table.length);
      copy.set(table);
      this.#copies.set(table, copy.byteOffset);
    }
    return this.#copies.get(table)!;
  }

  /** An equal batch that has no array in this memory. */
  copyOut({ length, columns }: Batch): Batch {
    const move = <Kind extends NumberArray>(array: Kind): Kind => (this.holds(array) ? (array.slice() as Kind) : array);
    return { length, columns: columns.map((column) => moveColumn(column, move)) };
  }

  /** Leaves the machine to the next scan, or to the garbage collector. */
  release(): void {
    this.takeBack();
    this.#kept.next = MARGIN;
    this.#copies.clear();
    spare = new WeakRef(this);
  }

  #cut<Kind extends NumberArray>(region: { next: number; end: number }, Type: ArrayType<Kind>, length: number): Kind {
    const start = region.next;
    const next = start + MARGIN * Math.ceil((length * Type.BYTES_PER_ELEMENT) / MARGIN + 1);
    if (next > region.end) return new Type(length);
    region.next = next;
    return new Type(this.#buffer, start, length);
  }
}
