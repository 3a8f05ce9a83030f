// Turns a function of single values into a function of columns.
import { isNumberLike, type SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { allValid, type Column, editableValidity, type NumberArray, numberColumn } from '../columns/column.js';
import { slice } from '../columns/take.js';
import { decodeTogether } from '../columns/texts.js';
import { arrayFor, columnOf, valuesOf } from '../columns/values.js';
import type { BatchKernel, RowFunction, TypedCall } from '../functions/definition.js';
import type { MemoryAccount } from '../runtime/memory.js';
import { arrayKind, specialise, WORTH_SPECIALISING } from '../runtime/specialise.js';
import { joinPieces, PIECE_SIZE, rowsPerPiece } from './pieces.js';

type Values = NumberArray | readonly Value[];
type Compute = (...values: Value[]) => Value;

export function rowKernel(
  compute: RowFunction,
  call: TypedCall,
  takesNulls: boolean,
  memory?: MemoryAccount,
): BatchKernel {
  const { returns, constants } = call;
  const repeated: Value[][] = [];
  let identity: string | undefined;

  function inputOf(column: Column, position: number): Values {
    const hasNumbers = column.form === 'numbers' && column.type.kind !== 'boolean';
    if (hasNumbers && !(takesNulls && column.validity)) return column.values;
    const constant = constants[position];
    if (constant === undefined) return inputValues(column);
    if (!(repeated[position]?.length >= column.length)) {
      repeated[position] = new Array<Value>(column.length).fill(constant);
    }
    return repeated[position];
  }

  function loopFor(inputs: readonly Values[], length: number): typeof rowLoop {
    if (length < WORTH_SPECIALISING) return rowLoop;
    identity ??= `${call.name} ${returns.kind} ${sourceNumber(compute)} `;
    return specialise(rowLoop, identity + inputs.map(arrayKind).join(''));
  }

  /** It stops early if the results grow long. */
  function computePiece(args: readonly Column[], length: number): Column {
    const validity = takesNulls ? null : allValid(args);
    const inputs = args.map(inputOf);
    const results = isNumberLike(returns) ? arrayFor(returns, length) : new Array<Value>(length).fill(null);
    const unstored = new Map<number, null | bigint>();
    const end = loopFor(inputs, length)(compute as Compute, inputs, validity, results as Value[], unstored, PIECE_SIZE);
    if (!Array.isArray(results)) return finishNumbers(returns, results, validity, unstored);
    results.length = end;
    return columnOf(returns, results);
  }

  return (args, length) => {
    const varying = args.filter((_, position) => constants[position] === undefined);
    let step = rowsPerPiece(varying, length);
    function pieceFrom(start: number): Column {
      const end = Math.min(length, start + step);
      const whole = end - start === length;
      const piece = computePiece(whole ? args : args.map((column) => slice(column, start, end)), end - start);
      if (piece.length < end - start) step = piece.length * 2;
      return piece;
    }
    return joinPieces(returns, length, pieceFrom, memory);
  };
}

/** A longer stretch of text is not decoded whole. */
const MAX_STRETCH = 2 ** 24;

function inputValues(column: Column): Value[] {
  const isLong = column.form === 'bytes' && column.length >= WORTH_SPECIALISING;
  return (isLong && decodeTogether(column, MAX_STRETCH)) || valuesOf(column);
}

const sourceNumbers = new Map<string, number>();

/** Closures of one source are inlined alike, so they can share a loop. */
function sourceNumber(compute: RowFunction): number {
  const source = compute.toString();
  if (!sourceNumbers.has(source)) sourceNumbers.set(source, sourceNumbers.size);
  return sourceNumbers.get(source)!;
}

/** `unstored` gets the NULLs and bigints, which a typed array cannot hold. Gives the number of rows that fit in `room`. */
function rowLoop(
  compute: Compute,
  inputs: readonly Values[],
  validity: Uint8Array | null,
  results: Value[],
  unstored: Map<number, null | bigint>,
  room: number,
): number {
  const [first, second, third] = inputs;
  const arity = inputs.length;
  const values: Value[] = [];
  let used = 0;
  for (let row = 0; row < results.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    let result: Value;
    if (arity === 1) result = compute(first[row]);
    else if (arity === 2) result = compute(first[row], second[row]);
    else if (arity === 3) result = compute(first[row], second[row], third[row]);
    else {
      for (let position = 0; position < arity; position++) values[position] = inputs[position][row];
      result = compute(...values);
    }
    if (result === null || typeof result === 'bigint') unstored.set(row, result);
    else results[row] = result;
    if (typeof result === 'string' || Array.isArray(result)) used += result.length;
    if (used > room) return row + 1;
  }
  return results.length;
}

function finishNumbers(
  type: SqlType,
  results: NumberArray,
  inputValidity: Uint8Array | null,
  unstored: ReadonlyMap<number, null | bigint>,
): Column {
  if (unstored.size === 0) return numberColumn(type, results, inputValidity);
  const validity = editableValidity(inputValidity, results.length);
  let hasBigint = false;
  for (const [row, value] of unstored) {
    validity[row] = 0;
    hasBigint ||= value !== null;
  }
  const column = numberColumn(type, results, validity);
  if (!hasBigint) return column;
  const values = valuesOf(column);
  for (const [row, value] of unstored) values[row] = value;
  return columnOf(type, values);
}
