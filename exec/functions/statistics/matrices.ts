// Matrices, written as lists of rows.
import type { CallShape } from '../../../planner/signature.js';
import type { SqlType } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { invertMatrix, type Matrix, matrix, multiply, rowsOf } from '../../numeric/matrix.js';
import { singularValueDecomposition } from '../../numeric/svd.js';
import { complete } from '../../runtime/work.js';
import { type FunctionContext, firstType, type ScalarOverload, type SqlFunction, scalar } from '../definition.js';
import { dataError, finite, MATRIX, resultType, VECTOR } from './arguments.js';

type Rows = readonly (readonly Value[])[];

/** By these factors of magnification, rounding leaves no digit of an inverse, or only a few. */
const SINGULAR = 0.25 / Number.EPSILON;
const NEARLY_SINGULAR = 1e12;

const DECOMPOSITION = resultType({ u: MATRIX, s: VECTOR, vt: MATRIX });

/** Null if a row is. */
function rectangleOf(call: CallShape, value: Value): Rows | null {
  if ((value as readonly Value[]).includes(null)) return null;
  const rows = value as Rows;
  const odd = rows.find((row) => row.length !== rows[0].length);
  if (odd) {
    throw dataError(
      call,
      `the rows of a matrix must be equally long, but one has ${rows[0].length} entries and another has ${odd.length}.`,
    );
  }
  return rows;
}

/** Null if a row or an entry is. */
export function matrixOf(call: CallShape, value: Value): Matrix | null {
  const rows = rectangleOf(call, value);
  if (!rows || rows.some((row) => row.includes(null))) return null;
  return matrix(rows.length, rows[0]?.length ?? 0, Float64Array.from(rows.flat() as number[]));
}

function ofMatrices(
  arity: number,
  returns: SqlType,
  compute: (matrices: readonly Matrix[], call: CallShape, context: FunctionContext) => Value,
): ScalarOverload[] {
  const prepareRow =
    (call: CallShape, context: FunctionContext) =>
    (...values: Value[]): Value => {
      const matrices = values.slice(0, arity).map((value) => matrixOf(call, value));
      return matrices.every((each) => each !== null) ? compute(matrices, call, context) : null;
    };
  return [{ args: new Array<SqlType>(arity).fill(MATRIX), returns, prepareRow }];
}

function shapeOf({ rows, columns }: Matrix): string {
  return `${rows} × ${columns}`;
}

function product([a, b]: readonly Matrix[], call: CallShape, context: FunctionContext): Value {
  if (a.columns !== b.rows) throw dataError(call, `a ${shapeOf(a)} matrix cannot multiply a ${shapeOf(b)} one.`);
  context.memory.check(32 * a.rows * b.columns);
  return rowsOf(multiply(a, b));
}

function inverseOf([a]: readonly Matrix[], call: CallShape, context: FunctionContext): Value {
  if (a.rows !== a.columns) throw dataError(call, `the matrix must be square, but is ${shapeOf(a)}.`);
  finite(call, 'the matrix', a.data);
  const { inverse, sensitivity } = invertMatrix(a);
  if (!(sensitivity < SINGULAR)) throw dataError(call, 'the matrix is singular.');
  if (sensitivity > NEARLY_SINGULAR) context.warn('inverse: the matrix is nearly singular, so few digits are right.');
  return rowsOf(inverse);
}

function decompose([a]: readonly Matrix[], call: CallShape): Value {
  finite(call, 'the matrix', a.data);
  const { u, s, vt } = complete(singularValueDecomposition(a));
  return DECOMPOSITION.build({ u: rowsOf(u), s, vt: rowsOf(vt) });
}

function transposed(call: CallShape, value: Value): Value {
  const rows = rectangleOf(call, value);
  return rows && (rows[0] ?? []).map((_, column) => rows.map((row) => row[column]));
}

function asListOfLists({ types: [type] }: CallShape): SqlType[] | undefined {
  if (type.kind !== 'list' || type.element.kind === 'null') return [MATRIX];
  return type.element.kind === 'list' ? [type] : undefined;
}

export const matrixFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'matmul',
    parameters: ['a', 'b'],
    description: 'The product of two matrices, each a list of rows.',
    example: { sql: 'matmul([[1, 2]], [[3], [4]])', result: '[[11.0]]' },
    overloads: ofMatrices(2, MATRIX, product),
  }),
  scalar({
    name: 'transpose',
    parameters: ['a'],
    description: 'Turns a list of rows into a list of columns.',
    example: { sql: 'transpose([[1, 2], [3, 4]])', result: '[[1, 3], [2, 4]]' },
    overloads: [
      {
        args: ['list'],
        coerce: asListOfLists,
        returns: firstType,
        prepareRow: (call) => (value: Value) => transposed(call, value),
      },
    ],
  }),
  scalar({
    name: 'inverse',
    parameters: ['a'],
    description: 'The inverse of a square matrix. A singular one is an error.',
    example: { sql: 'inverse([[2, 0], [0, 4]])', result: '[[0.5, 0.0], [0.0, 0.25]]' },
    overloads: ofMatrices(1, MATRIX, inverseOf),
  }),
  scalar({
    name: 'svd',
    parameters: ['a'],
    description: 'The compact singular value decomposition of a matrix, as u, s and vt.',
    example: { sql: '(svd([[3, 0], [0, 4]])).s', result: '[4.0, 3.0]' },
    overloads: ofMatrices(1, DECOMPOSITION.type, decompose),
  }),
];
