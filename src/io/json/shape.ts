// What the values at one place in the records have shown, and the SQL type that holds them all.
import { encodeText } from '../../../exec/columns/utf8.js';
import { BIGINT, BOOLEAN, DOUBLE, listOf, type SqlType, VARCHAR } from '../../../planner/types.js';
import { usableNames } from '../names.js';
import { holdsAt, isDigit, POINT } from '../text/ascii.js';
import { ANY_ORDER, DAY_FIRST, MONTH_FIRST, MomentScanner } from '../text/moments.js';
import { NumberScanner, NumberShape } from '../text/numbers.js';
import { Kind, type Tape } from './tape.js';

/** Sorts of value, as bits. */
export const enum Sort {
  Boolean = 1 << 0,
  Integer = 1 << 1,
  /** Whole, but beyond 64 bits. */
  Huge = 1 << 2,
  Fraction = 1 << 3,
  Text = 1 << 4,
  Date = 1 << 5,
  Timestamp = 1 << 6,
  Instant = 1 << 7,
  Time = 1 << 8,
  List = 1 << 9,
  Struct = 1 << 10,
  /** An object with so many different keys that they are data and not names. */
  Map = 1 << 11,
  Number = Integer | Huge | Fraction,
  Moment = Date | Timestamp | Instant,
  Quoted = Text | Moment | Time,
}

const MOST_STRUCT_FIELDS = 1000;

export interface Member {
  readonly key: string;
  /** The key's bytes, if it can be written without escapes. */
  readonly spelling: Uint8Array;
  readonly position: number;
  readonly shape: Shape;
}

export class Shape {
  sorts = 0;
  /** The orders of day, month and year in which all its dates are real days. */
  orders = ANY_ORDER;
  orderMatters = false;
  element: Shape | undefined;
  readonly members: Member[] = [];
  readonly #byKey = new Map<string, Member>();

  /** Keys mostly come in the same order, so the one at `likely` is tried first, without decoding. */
  find(tape: Tape, keyNode: number, likely: number): Member | undefined {
    const start = tape.starts[keyNode];
    if (likely < this.members.length && tape.kinds[keyNode] === Kind.Text) {
      const member = this.members[likely];
      if (member.spelling.length === tape.ends[keyNode] - start && holdsAt(tape.bytes, start, member.spelling)) {
        return member;
      }
    }
    return this.#byKey.get(tape.textOf(keyNode));
  }

  add(key: string): Member {
    const member = { key, spelling: encodeText(key), position: this.members.length, shape: new Shape() };
    this.members.push(member);
    this.#byKey.set(key, member);
    return member;
  }
}

export const numbers = new NumberScanner(POINT, -1);
export const moments = new MomentScanner();

/** Leaves a date or time in `moments`. A string is not taken for one if a century or the seconds are missing. */
export function sortOfText({ bytes, starts, ends }: Tape, node: number): Sort {
  const [start, end] = [starts[node], ends[node]];
  if (end - start < 8) return Sort.Text;
  if (moments.scanDate(bytes, start, end) === 0) {
    return moments.scanTime(bytes, start, end) && isDigit(bytes[end - 1]) ? Sort.Time : Sort.Text;
  }
  if (moments.hasShortYear) return Sort.Text;
  if (!moments.hasTime) return Sort.Date;
  return moments.hasOffset ? Sort.Instant : Sort.Timestamp;
}

function observeText(shape: Shape, tape: Tape, node: number): void {
  const sort = sortOfText(tape, node);
  shape.sorts |= sort;
  if ((sort & Sort.Moment) === 0) return;
  shape.orders &= moments.orders;
  shape.orderMatters ||= moments.dependsOnOrder;
}

function holdsMoments({ sorts }: Shape): boolean {
  return sorts !== 0 && (sorts & ~Sort.Moment) === 0;
}

/** The order in which its dates are read, or 0 if the values allow none or do not choose. */
export function orderOf({ orders, orderMatters }: Shape): number {
  return orderMatters && orders === (DAY_FIRST | MONTH_FIRST) ? 0 : orders & -orders;
}

/** Whether a later date could settle an order here or further in. Only the whole file can decide such a column. */
export function isOpen(shape: Shape): boolean {
  if (holdsMoments(shape)) return shape.orders === (DAY_FIRST | MONTH_FIRST);
  return (shape.element !== undefined && isOpen(shape.element)) || shape.members.some((member) => isOpen(member.shape));
}

/** Fewer digits than this always fit 64 bits. */
const LONG_DIGITS = 19;

export function observe(shape: Shape, tape: Tape, node: number, mostFields = MOST_STRUCT_FIELDS): void {
  const { kinds, starts, ends, nexts } = tape;
  switch (kinds[node] as Kind) {
    case Kind.Null:
      return;
    case Kind.False:
    case Kind.True:
      shape.sorts |= Sort.Boolean;
      return;
    case Kind.Integer: {
      const isShort = ends[node] - starts[node] < LONG_DIGITS;
      const fits = isShort || numbers.scan(tape.bytes, starts[node], ends[node]) === NumberShape.Integer;
      shape.sorts |= fits ? Sort.Integer : Sort.Huge;
      return;
    }
    case Kind.Fraction:
      shape.sorts |= Sort.Fraction;
      return;
    case Kind.Text:
    case Kind.EscapedText:
      if ((shape.sorts & Sort.Text) === 0) observeText(shape, tape, node);
      return;
    case Kind.List:
      shape.sorts |= Sort.List;
      shape.element ??= new Shape();
      for (let child = node + 1; child < nexts[node]; child = nexts[child]) observe(shape.element, tape, child);
      return;
    case Kind.Struct:
      observeMembers(shape, tape, node, mostFields);
  }
}

function observeMembers(shape: Shape, tape: Tape, node: number, mostFields: number): void {
  shape.sorts |= Sort.Struct;
  let likely = 0;
  for (let key = node + 1; key < tape.nexts[node] && (shape.sorts & Sort.Map) === 0; key = tape.nexts[key + 1]) {
    const member = shape.find(tape, key, likely) ?? shape.add(tape.textOf(key));
    if (shape.members.length > mostFields) shape.sorts |= Sort.Map;
    observe(member.shape, tape, key + 1);
    likely = member.position + 1;
  }
}

/** Whatever no other type holds is text: a string as it is, and anything else as its JSON. */
export function typeOfShape(shape: Shape): SqlType {
  const { sorts, members } = shape;
  if (sorts === Sort.Boolean) return BOOLEAN;
  if (sorts === Sort.Integer) return BIGINT;
  if (sorts & Sort.Fraction && (sorts & ~Sort.Number) === 0) return DOUBLE;
  if (sorts === Sort.Time) return { kind: 'time' };
  if (orderOf(shape) === 0 && holdsMoments(shape)) return VARCHAR;
  if (sorts === Sort.Date) return { kind: 'date' };
  if (holdsMoments(shape)) return { kind: sorts & Sort.Instant ? 'timestamptz' : 'timestamp' };
  if (sorts === Sort.List) return listOf(typeOfShape(shape.element!));
  if (sorts !== Sort.Struct || members.length === 0) return VARCHAR;
  const names = usableNames(members.map(({ key }) => key));
  return {
    kind: 'struct',
    fields: members.map((member, at) => ({ name: names[at], type: typeOfShape(member.shape) })),
  };
}

const FAMILIES = [
  ['booleans', Sort.Boolean],
  ['numbers', Sort.Number],
  ['strings', Sort.Quoted],
  ['arrays', Sort.List],
  ['objects', Sort.Struct],
] as const;

/** Why values at this place or within it are kept as text although they are not all strings. */
export function mixturesIn(shape: Shape, path: string): string[] {
  const families = FAMILIES.filter(([, sorts]) => shape.sorts & sorts).map(([name]) => name);
  if (families.length > 1) return [`"${path}" mixes ${families.join(' and ')}`];
  if (shape.sorts & Sort.Map) return [`"${path}" has more than ${MOST_STRUCT_FIELDS} different keys`];
  if (holdsMoments(shape) && orderOf(shape) === 0) {
    return [`"${path}" has dates that show no one order of day and month`];
  }
  if (shape.element) return mixturesIn(shape.element, `${path}[]`);
  return shape.members.flatMap((member) => mixturesIn(member.shape, `${path}.${member.key}`));
}
