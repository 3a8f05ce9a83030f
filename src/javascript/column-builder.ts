// Columns from JavaScript values, in one pass that also finds their type.
import { type Column, listColumn, numberColumn, rangesOf, structColumn } from '../../exec/columns/column.js';
import { OgiveError } from '../../grammar/errors.js';
import { BLOB, BOOLEAN, type Field, listOf, NULL, VARCHAR } from '../../planner/types.js';
import { exact } from '../../planner/values.js';
import { type FieldRun, haveKeys, loopFor, type Records, readBooleans, readNumbers, readTexts } from './field-loops.js';
import { isTypedArray, tagOf } from './kinds.js';
import { distinctIdentifiers } from './names.js';
import { columnOfDates, columnOfIntegers, columnOfNumbers } from './numbers.js';
import { TextBuilder } from './text-builder.js';

/** Spelt as error messages show them. */
type Kind = 'NULL' | 'a number' | 'a string' | 'a boolean' | 'a Date' | 'bytes' | 'an array' | 'an object';

/** Deeper nesting than this is almost surely a value that contains itself. */
const MAX_DEPTH = 200;
const MAX_FIELDS = 100_000;

const NO_NUMBERS = new Float64Array(0);
const NO_INTEGERS = new Int32Array(0);

/** Rows are set in rising order, and one that is never set is NULL. */
export class ColumnBuilder {
  #kind: Kind = 'NULL';
  #validity: Uint8Array;
  /** Numbers, booleans, and dates in milliseconds. */
  #numbers = NO_NUMBERS;
  /** The codes of text, and the lengths of lists. */
  #integers = NO_INTEGERS;
  #largeIntegers: Map<number, bigint> | undefined;
  #text: TextBuilder | undefined;
  #elements: ColumnBuilder | undefined;
  #elementCount = 0;
  #record: RecordBuilder | undefined;

  /** `subject` begins a sentence about the values, as in `The column "x"`. */
  constructor(
    readonly subject: string,
    capacity: number,
    readonly depth = 0,
  ) {
    if (depth > MAX_DEPTH) {
      throw new OgiveError('limit', `${subject} is nested more than ${MAX_DEPTH} deep, or contains itself.`);
    }
    this.#validity = new Uint8Array(capacity);
  }

  set(row: number, value: unknown): void {
    if (value === null || value === undefined) return;
    if (row >= this.#validity.length) this.#grow(row * 2 + 1);
    if (typeof value === 'number') {
      if (this.#kind !== 'a number') this.#become('a number', row);
      this.#numbers[row] = value;
    } else if (typeof value === 'string') {
      if (this.#kind !== 'a string') this.#become('a string', row);
      this.#integers[row] = this.#text!.addText(value);
    } else {
      this.#setOther(row, value);
    }
    this.#validity[row] = 1;
  }

  /** As `set` for each row of the run, but quicker while the values are of the kind that the column already has. */
  setRun(run: FieldRun): void {
    for (let row = this.#readAlike(run); row < run.end; row++) this.set(row, run.records[row][run.key]);
  }

  #readAlike(run: FieldRun): number {
    switch (this.#kind) {
      case 'a number':
        return loopFor(readNumbers, run.key)(run, this.#numbers, this.#validity);
      case 'a boolean':
        return loopFor(readBooleans, run.key)(run, this.#numbers, this.#validity);
      case 'a string':
        return loopFor(readTexts, run.key)(run, this.#integers, this.#validity, this.#text!);
      default:
        return run.start;
    }
  }

  finish(length: number): Column {
    if (length > this.#validity.length) this.#grow(length);
    const present = this.#validity.subarray(0, length);
    const validity = present.includes(0) ? present : null;
    const numbers = this.#numbers.subarray(0, length);
    switch (this.#kind) {
      case 'NULL':
        return numberColumn(NULL, new Uint8Array(length), validity);
      case 'a number':
        if (this.#largeIntegers) return columnOfIntegers(numbers, this.#largeIntegers, validity);
        return columnOfNumbers(numbers, validity);
      case 'a boolean':
        return numberColumn(BOOLEAN, new Uint8Array(numbers), validity);
      case 'a Date':
        return columnOfDates(numbers, validity);
      case 'a string':
        return this.#text!.finish(VARCHAR, this.#integers.subarray(0, length), validity);
      case 'bytes':
        return this.#text!.finish(BLOB, this.#integers.subarray(0, length), validity);
      case 'an array':
        return this.#finishLists(length, validity);
      case 'an object':
        return this.#finishStructs(length, validity);
    }
  }

  #setOther(row: number, value: NonNullable<unknown>): void {
    const kind = this.#kindOf(value);
    if (this.#kind !== kind) this.#become(kind, row);
    if (typeof value === 'bigint') this.#setBigint(row, value);
    else if (kind === 'a boolean') this.#numbers[row] = value ? 1 : 0;
    else if (kind === 'a Date') this.#setDate(row, value as Date);
    else if (kind === 'bytes') this.#integers[row] = this.#text!.addBytes(bytesOf(value as Uint8Array | ArrayBuffer));
    else if (kind === 'an array') this.#setList(row, value as Iterable<unknown>);
    else this.#record!.set(row, value);
  }

  #kindOf(value: NonNullable<unknown>): Kind {
    if (typeof value === 'boolean') return 'a boolean';
    if (typeof value === 'bigint') return 'a number';
    if (value instanceof Date) return 'a Date';
    if (Array.isArray(value)) return 'an array';
    const tag = tagOf(value);
    if (tag === 'Object') return 'an object';
    if (tag === 'Date') return 'a Date';
    if (tag === 'Uint8Array' || tag === 'ArrayBuffer') return 'bytes';
    if (tag === 'Set' || isTypedArray(value)) return 'an array';
    throw new OgiveError('type', `${this.subject} holds a value of the kind ${tag}, which has no SQL type.`);
  }

  #become(kind: Kind, row: number): void {
    if (this.#kind !== 'NULL') {
      const place = this.depth === 0 ? ` at index ${row}` : '';
      throw new OgiveError(
        'type',
        `${this.subject} has ${kind}${place} after ${this.#kind}. Its values must be of one kind, or null.`,
      );
    }
    this.#kind = kind;
    const capacity = this.#validity.length;
    if (kind === 'an object') this.#record = new RecordBuilder(capacity, this.depth + 1, this.subject);
    else if (kind === 'an array') this.#elements = new ColumnBuilder(this.subject, capacity, this.depth + 1);
    else if (kind === 'a string' || kind === 'bytes') this.#text = new TextBuilder();
    else this.#numbers = new Float64Array(capacity);
    if (this.#elements || this.#text) this.#integers = new Int32Array(capacity);
  }

  #grow(capacity: number): void {
    this.#validity = enlarged(this.#validity, new Uint8Array(capacity));
    if (this.#numbers !== NO_NUMBERS) this.#numbers = enlarged(this.#numbers, new Float64Array(capacity));
    if (this.#integers !== NO_INTEGERS) this.#integers = enlarged(this.#integers, new Int32Array(capacity));
  }

  #setBigint(row: number, value: bigint): void {
    this.#largeIntegers ??= new Map();
    const whole = exact(value);
    if (typeof whole === 'number') this.#numbers[row] = whole;
    else this.#largeIntegers.set(row, whole);
  }

  #setDate(row: number, date: Date): void {
    const time = date.getTime();
    if (Number.isNaN(time)) throw new OgiveError('conversion', `${this.subject} holds an invalid Date.`);
    this.#numbers[row] = time;
  }

  #setList(row: number, items: Iterable<unknown>): void {
    const start = this.#elementCount;
    for (const item of items) this.#elements!.set(this.#elementCount++, item);
    this.#integers[row] = this.#elementCount - start;
  }

  #finishLists(length: number, validity: Uint8Array | null): Column {
    const offsets = new Int32Array(length + 1);
    for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + this.#integers[row];
    const elements = this.#elements!.finish(this.#elementCount);
    return listColumn(listOf(elements.type), elements, rangesOf(offsets), validity);
  }

  #finishStructs(length: number, validity: Uint8Array | null): Column {
    const { fields, columns } = this.#record!.finish(length);
    return structColumn({ kind: 'struct', fields }, columns, length, validity);
  }
}

/** A column for each key that any of the objects has, in order of first appearance. */
export class RecordBuilder {
  readonly #keys: string[] = [];
  readonly #builders: ColumnBuilder[] = [];
  readonly #positions = new Map<string, number>();

  constructor(
    readonly capacity: number,
    readonly depth = 0,
    readonly owner?: string,
  ) {}

  set(row: number, record: object): void {
    const keys = this.#keys;
    let position = 0;
    // V8 reads `record[key]` inside for-in without a look-up, and rows mostly have their keys in one order.
    for (const key in record) {
      if (position >= keys.length || keys[position] !== key) position = this.#positionOf(key);
      this.#builders[position++].set(row, (record as Record<string, unknown>)[key]);
    }
  }

  /** Sets the rows from `start` up to `end`, within the capacity. Rows of one shape are read a column at a time. */
  setAll(records: Records, start: number, end: number): void {
    if (start > 0 && haveKeys(records, this.#keys, start, end)) {
      this.#keys.forEach((key, position) => this.#builders[position].setRun({ records, key, start, end }));
    } else {
      for (let row = start; row < end; row++) this.set(row, records[row]);
    }
  }

  finish(length: number): { fields: Field[]; columns: Column[] } {
    const columns = this.#builders.map((builder) => builder.finish(length));
    return { fields: fieldsOf(this.#keys, columns), columns };
  }

  #positionOf(key: string): number {
    const known = this.#positions.get(key);
    if (known !== undefined) return known;
    if (this.#keys.length === MAX_FIELDS) {
      throw new OgiveError('limit', `The objects have more than ${MAX_FIELDS} different keys.`);
    }
    const subject = this.owner === undefined ? `The column "${key}"` : `${this.owner}.${key}`;
    this.#positions.set(key, this.#keys.length);
    this.#builders.push(new ColumnBuilder(subject, this.capacity, this.depth));
    return this.#keys.push(key) - 1;
  }
}

export function fieldsOf(keys: readonly string[], columns: readonly Column[]): Field[] {
  return distinctIdentifiers(keys).map((name, position) => ({ name, type: columns[position].type }));
}

export function columnOfValues(subject: string, values: ArrayLike<unknown>): Column {
  const builder = new ColumnBuilder(subject, values.length);
  for (let row = 0; row < values.length; row++) builder.set(row, values[row]);
  return builder.finish(values.length);
}

function bytesOf(value: Uint8Array | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(value) ? value : new Uint8Array(value);
}

function enlarged<Numbers extends Uint8Array | Int32Array | Float64Array>(values: Numbers, larger: Numbers): Numbers {
  larger.set(values);
  return larger;
}
