// Functions whose first argument names a part of a date. It is nearly always a constant, but need not be.
import { didYouMean } from '../../../../grammar/suggest.js';
import { type SqlType, typeName } from '../../../../planner/types.js';
import { allValid } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { takeEach, takeOrNull } from '../../../columns/take.js';
import { columnOf, valuesOf } from '../../../columns/values.js';
import { rowKernel } from '../../../expression/row-kernel.js';
import { DATE_PARTS, type DatePart, findDatePart } from '../../../temporal/units.js';
import type { BatchKernel, FunctionContext, Prepare, RowFunction, TypedCall } from '../../definition.js';
import { invalid, remembered } from '../arguments.js';

/** Its call, and the kernel's arguments, are without the part. */
export type PartKernel = (part: DatePart, call: TypedCall, context: FunctionContext) => BatchKernel;

export function datePart(spelling: string): DatePart {
  const part = findDatePart(spelling);
  return part ?? invalid(`'${spelling}' is not a part of a date.${didYouMean(spelling, DATE_PARTS)}`);
}

export function unsuitedPart(part: DatePart, name: string, type: SqlType): never {
  return invalid(`${name} cannot use the part '${part}' with ${typeName(type)}.`);
}

/** A loop of its own for each part. It reads even constants from their columns, which may have been cast. */
export function partRows(part: DatePart, call: TypedCall, compute: RowFunction): BatchKernel {
  return rowKernel(compute, { ...call, name: `${call.name} ${part}`, constants: [] }, false);
}

export function withoutPart(call: TypedCall): TypedCall {
  return { ...call, types: call.types.slice(1), constants: call.constants.slice(1), names: call.names.slice(1) };
}

export function byPart(prepare: PartKernel): Prepare<BatchKernel> {
  return (call, context) => {
    const kernelFor = remembered((spelling) => prepare(datePart(spelling), withoutPart(call), context));
    const [fixed] = call.constants;
    if (typeof fixed === 'string') return (args, length) => kernelFor(fixed)(args.slice(1), length);
    return (args, length) => {
      const places = new Int32Array(length).fill(-1);
      let placed = 0;
      const results = Array.from(rowsBySpelling(valuesOf(args[0]) as string[], allValid(args)), ([spelling, rows]) => {
        for (const row of rows) places[row] = placed++;
        const inputs = takeEach(args.slice(1), Int32Array.from(rows));
        return kernelFor(spelling)(inputs, rows.length);
      });
      return takeOrNull(placed > 0 ? concat(call.returns, results) : columnOf(call.returns, []), places);
    };
  };
}

function rowsBySpelling(spellings: readonly string[], validity: Uint8Array | null): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  spellings.forEach((spelling, row) => {
    if (validity !== null && validity[row] === 0) return;
    if (!groups.has(spelling)) groups.set(spelling, []);
    groups.get(spelling)!.push(row);
  });
  return groups;
}
