import type { Column } from '../columns/column.js';

/** Numbers the distinct values of one column, from 0, in order of first appearance. NULL is a value like any other. */
export interface Encoder {
  readonly size: number;
  /** The memory that it holds. */
  readonly bytes: number;
  /** Makes room for this many values in all, if that saves growing. */
  expect?(count: number): void;
  insert(column: Column): Int32Array;
  /** -1 for a value that was never inserted. */
  find(column: Column): Int32Array;
  /** The values, by id. */
  keys(): Column;
}

/** A validity in which only the key with this id is NULL. */
export function validityWithout(nullId: number, size: number): Uint8Array | null {
  if (nullId < 0) return null;
  const validity = new Uint8Array(size).fill(1);
  validity[nullId] = 0;
  return validity;
}
