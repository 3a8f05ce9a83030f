// CASE and coalesce. Each computes a result only for the rows that choose it, so one that would fail for other rows does not.
import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { type Batch, type Column, dictionaryColumn } from '../columns/column.js';
import { concat } from '../columns/concat.js';
import { take, takeUint8 } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { allRows, keepByPosition, without } from './selection.js';

/** Computes something for some rows of a batch. */
export type OnRows<Result> = (batch: Batch, rows: Int32Array) => Result;

export function caseKernel(
  type: SqlType,
  conditions: readonly OnRows<Int32Array>[],
  results: readonly OnRows<Column>[],
): (batch: Batch) => Column {
  return (batch) => {
    const parts: Column[] = [];
    const positions = new Int32Array(batch.length);
    let computed = 0;
    forEachBranch(batch, conditions, (branch, rows) => {
      parts.push(results[branch](batch, rows));
      for (let index = 0; index < rows.length; index++) positions[rows[index]] = computed + index;
      computed += rows.length;
    });
    return parts.length === 1 ? parts[0] : take(concat(type, parts), positions);
  };
}

/** A CASE whose results are all constants only has to choose among them. */
export function constantCaseKernel(
  type: SqlType,
  conditions: readonly OnRows<Int32Array>[],
  results: readonly Value[],
): (batch: Batch) => Column {
  const table = columnOf(type, results);
  const isText = table.form === 'bytes' && type.kind === 'varchar';
  const dictionary = isText ? { entries: { ...table, validity: null } } : undefined;
  return (batch) => {
    const choices = new Int32Array(batch.length);
    forEachBranch(batch, conditions, (branch, rows) => {
      for (let index = 0; index < rows.length; index++) choices[rows[index]] = branch;
    });
    if (!dictionary) return take(table, choices);
    return dictionaryColumn(type, choices, dictionary, table.validity && takeUint8(table.validity, choices));
  };
}

/** Visits each branch that some row takes. The one after the last condition is ELSE. */
function forEachBranch(
  batch: Batch,
  conditions: readonly OnRows<Int32Array>[],
  visit: (branch: number, rows: Int32Array) => void,
): void {
  let remaining = allRows(batch.length);
  for (let branch = 0; branch < conditions.length && remaining.length > 0; branch++) {
    const rows = conditions[branch](batch, remaining);
    if (rows.length > 0) visit(branch, rows);
    remaining = without(remaining, rows, batch.length);
  }
  if (remaining.length > 0) visit(conditions.length, remaining);
}

export function coalesceKernel(type: SqlType, operands: readonly OnRows<Column>[]): (batch: Batch) => Column {
  return (batch) => {
    const parts: Column[] = [];
    const positions = new Int32Array(batch.length);
    let remaining = allRows(batch.length);
    let computed = 0;
    for (const operand of operands) {
      const part = operand(batch, remaining);
      parts.push(part);
      for (let index = 0; index < remaining.length; index++) positions[remaining[index]] = computed + index;
      computed += remaining.length;
      if (part.validity === null) break;
      remaining = keepByPosition(remaining, part.validity, 0);
      if (remaining.length === 0) break;
    }
    return parts.length === 1 ? parts[0] : take(concat(type, parts), positions);
  };
}
