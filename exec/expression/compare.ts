// Comparisons, as masks and as selections. Tests give 0 or 1 rather than a boolean, so the loops have no branch.
import type { ComparisonOperator } from '../../grammar/tree.js';
import type { CompareOperator } from '../../planner/expression.js';
import { BOOLEAN } from '../../planner/types.js';
import { compareValues } from '../../planner/values.js';
import { bothValid, type Column, type NumberArray, type NumberColumn, numberColumn } from '../columns/column.js';
import { asBytes } from '../columns/take.js';
import { valueAt } from '../columns/values.js';
import { arrayKind, specialise, WORTH_SPECIALISING } from '../runtime/specialise.js';
import { compareBytes, equalityMask } from './compare-bytes.js';
import { selectInto } from './selection.js';

type Test = (a: number, b: number) => number;

const PLAIN_TESTS: Readonly<Record<ComparisonOperator, Test>> = {
  '=': (a, b) => +(a === b),
  '<>': (a, b) => +(a !== b),
  '<': (a, b) => +(a < b),
  '<=': (a, b) => +(a <= b),
  '>': (a, b) => +(a > b),
  '>=': (a, b) => +(a >= b),
};

/** NaN equals itself and is above every number. */
const DOUBLE_TESTS: Readonly<Record<ComparisonOperator, Test>> = {
  '=': (a, b) => +(a === b) | (+Number.isNaN(a) & +Number.isNaN(b)),
  '<>': (a, b) => +(a !== b) & ((+Number.isNaN(a) & +Number.isNaN(b)) ^ 1),
  '<': (a, b) => (+(a >= b) | +Number.isNaN(a)) ^ 1,
  '<=': (a, b) => +(a <= b) | +Number.isNaN(b),
  '>': (a, b) => (+(a <= b) | +Number.isNaN(b)) ^ 1,
  '>=': (a, b) => +(a >= b) | +Number.isNaN(a),
};

export function compareColumns(operator: CompareOperator, left: Column, right: Column): NumberColumn {
  if (operator !== 'is distinct from' && operator !== 'is not distinct from') {
    return numberColumn(BOOLEAN, maskOf(operator, left, right), bothValid(left.validity, right.validity));
  }
  const mask = maskOf('=', left, right);
  const flip = operator === 'is distinct from' ? 1 : 0;
  for (let row = 0; row < mask.length; row++) {
    const leftValid = left.validity === null ? 1 : left.validity[row];
    const rightValid = right.validity === null ? 1 : right.validity[row];
    mask[row] = ((leftValid & rightValid & mask[row]) | ((leftValid | rightValid) ^ 1)) ^ flip;
  }
  return numberColumn(BOOLEAN, mask);
}

/** Those of `rows` in which the comparison holds, going by the values alone: the caller removes NULLs. */
export function selectNumbers(
  operator: ComparisonOperator,
  left: NumberColumn,
  right: NumberColumn,
  rows: Int32Array,
): Int32Array {
  const loop = rows.length < WORTH_SPECIALISING ? selectLoop : specialise(selectLoop, variant(operator, left, right));
  return selectInto(rows.length, (kept) => loop(testFor(operator, left), left.values, right.values, rows, kept));
}

function testFor(operator: ComparisonOperator, column: Column): Test {
  return (column.type.kind === 'double' ? DOUBLE_TESTS : PLAIN_TESTS)[operator];
}

function variant(operator: ComparisonOperator, left: NumberColumn, right: NumberColumn): string {
  return `${operator}${left.type.kind === 'double'}${arrayKind(left.values)}${arrayKind(right.values)}`;
}

function maskOf(operator: ComparisonOperator, left: Column, right: Column): Uint8Array {
  if (left.form === 'numbers' && right.form === 'numbers') {
    const loop = left.length < WORTH_SPECIALISING ? maskLoop : specialise(maskLoop, variant(operator, left, right));
    return loop(testFor(operator, left), left.values, right.values);
  }
  const isText = left.form === 'bytes' || left.form === 'dictionary';
  if (isText && (operator === '=' || operator === '<>')) {
    return equalityMask(asBytes(left), asBytes(right), operator === '=' ? 1 : 0);
  }
  const test = PLAIN_TESTS[operator];
  const outcomes = Uint8Array.of(test(-1, 0), test(0, 0), test(1, 0));
  const mask = new Uint8Array(left.length);
  if (isText) {
    const [leftBytes, rightBytes] = [asBytes(left), asBytes(right)];
    for (let row = 0; row < mask.length; row++) {
      mask[row] = outcomes[Math.sign(compareBytes(leftBytes, row, rightBytes, row)) + 1];
    }
  } else {
    for (let row = 0; row < mask.length; row++) {
      mask[row] = outcomes[Math.sign(compareValues(valueAt(left, row), valueAt(right, row))) + 1];
    }
  }
  return mask;
}

function maskLoop(test: Test, left: NumberArray, right: NumberArray): Uint8Array {
  const mask = new Uint8Array(left.length);
  for (let row = 0; row < mask.length; row++) mask[row] = test(left[row], right[row]);
  return mask;
}

function selectLoop(test: Test, left: NumberArray, right: NumberArray, rows: Int32Array, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    kept[count] = row;
    count = (count + test(left[row], right[row])) | 0;
  }
  return count;
}
