// Passes over many rows, with pauses in which a query can be cancelled.
import type { Column, NumberArray } from '../columns/column.js';
import { concat } from '../columns/concat.js';
import { take } from '../columns/take.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import type { Work } from '../runtime/work.js';

const ROWS_BETWEEN_PAUSES = 1 << 20;

export function* inSteps(length: number, step: (start: number, end: number) => void): Work<void> {
  for (let start = 0; start < length; start += ROWS_BETWEEN_PAUSES) {
    step(start, Math.min(length, start + ROWS_BETWEEN_PAUSES));
    yield;
  }
}

/** Visits each stretch between neighbouring `bounds`. */
export function* eachRun(bounds: Int32Array, visit: (start: number, end: number) => void): Work<void> {
  for (let run = 0; run + 1 < bounds.length; ) {
    run = visitRuns(bounds, run, visit);
    yield;
  }
}

function visitRuns(bounds: Int32Array, first: number, visit: (start: number, end: number) => void): number {
  const pause = bounds[first] + ROWS_BETWEEN_PAUSES / 8;
  let run = first;
  for (; run + 1 < bounds.length && bounds[run] < pause; run++) visit(bounds[run], bounds[run + 1]);
  return run;
}

export function* takeInSteps(column: Column, rows: Int32Array): Work<Column> {
  if (rows.length <= 2 * ROWS_BETWEEN_PAUSES) return take(column, rows);
  const parts: Column[] = [];
  yield* inSteps(rows.length, (start, end) => parts.push(take(column, rows.subarray(start, end))));
  return concat(column.type, parts);
}

/** Where each row stands in `order`. */
export function* invert(order: Int32Array): Work<Int32Array> {
  const places = new Int32Array(order.length);
  yield* inSteps(order.length, (start, end) => {
    for (let place = start; place < end; place++) places[order[place]] = place;
  });
  return places;
}

/** Puts values that are in `order` back in the order of their rows. */
export function* unsort<Kind extends NumberArray>(values: Kind, order: Int32Array): Work<Kind> {
  const restored = new (values.constructor as new (length: number) => Kind)(values.length);
  const move = specialise(scatter, arrayKind(values));
  yield* inSteps(order.length, (start, end) => move(values, order, restored, start, end));
  return restored;
}

function scatter(values: NumberArray, order: Int32Array, restored: NumberArray, start: number, end: number): void {
  for (let place = start; place < end; place++) restored[order[place]] = values[place];
}
