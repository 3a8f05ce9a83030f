// Compiles bound expressions to trees of closures, each of which computes a whole column.
import {
  type ColumnRef,
  type Comparison,
  type Constant,
  and,
  columnsRead,
  conjunctsOf,
  isVolatile,
  operandsOf,
  type Scalar,
  type ScalarCall,
  scalarKey,
} from '../../planner/expression.js';
import { isNested, NULL } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { type CastKernel, castKernel } from '../casts/cast.js';
import type { Batch, Column } from '../columns/column.js';
import { slice, take } from '../columns/take.js';
import { repeatValue, valueAt } from '../columns/values.js';
import {
  type BatchKernel,
  type FunctionContext,
  type LambdaKernel,
  type ScalarFunction,
  typedCall,
} from '../functions/definition.js';
import { compareColumns, selectNumbers } from './compare.js';
import { caseKernel, coalesceKernel, constantCaseKernel, type OnRows } from './conditional.js';
import { combine, maskOfRows, membershipKernel, negate, nullMask, truthMask } from './logic.js';
import { oncePerEntry, selectPerEntry } from './per-entry.js';
import { type Range, selectRange, withRanges } from './ranges.js';
import { joinPieces, rowsPerPiece } from './pieces.js';
import { rowKernel } from './row-kernel.js';
import { allRows, keepByPosition, keepValid, without } from './selection.js';

export type Kernel = (batch: Batch) => Column;
type Layout = readonly ColumnRef[];

/** `layout` says which column is at each position of the batches that the kernel will get. */
export function compileScalar(scalar: Scalar, layout: Layout, context: FunctionContext): Kernel {
  return new Compiler(layout, context).compile(scalar);
}

/** A part that several of the expressions share is computed once. */
export function compileScalars(
  scalars: readonly Scalar[],
  layout: Layout,
  context: FunctionContext,
): (batch: Batch) => Batch {
  const compiler = new Compiler(layout, context, new Map());
  const kernels = scalars.map((scalar) => compiler.compile(scalar));
  return (batch) => ({ length: batch.length, columns: kernels.map((kernel) => kernel(batch)) });
}

/** Gives the rows in which a condition is true. A later operand of AND or OR sees only the rows still undecided. */
export function compileFilter(
  condition: Scalar,
  layout: Layout,
  context: FunctionContext,
): (batch: Batch) => Int32Array {
  const select = compileSelector(condition, layout, context);
  return (batch) => select(batch, allRows(batch.length));
}

/** As `compileFilter`, among some rows of the batch. */
export function compileSelector(condition: Scalar, layout: Layout, context: FunctionContext): OnRows<Int32Array> {
  return new Compiler(layout, context).selector(condition);
}

export function evaluateConstant(scalar: Scalar, context: FunctionContext): Value {
  if (scalar.kind === 'constant') return scalar.value;
  return valueAt(compileScalar(scalar, [], context)({ length: 1, columns: [] }), 0);
}

class Compiler {
  constructor(
    readonly layout: Layout,
    readonly context: FunctionContext,
    readonly shared?: Map<string, Kernel>,
    /** Set inside an expression that is already computed once for each dictionary entry. */
    readonly perEntry = false,
  ) {}

  compile(scalar: Scalar): Kernel {
    if (scalar.kind === 'constant') return constantKernel(scalar);
    if (scalar.kind === 'column') {
      const position = this.#positionOf(scalar);
      return (batch) => batch.columns[position];
    }
    if (!this.shared || isVolatile(scalar)) return this.#compileWhole(scalar);
    const key = scalarKey(scalar);
    const kernel = this.shared.get(key) ?? rememberLast(this.#compileWhole(scalar));
    this.shared.set(key, kernel);
    return kernel;
  }

  selector(condition: Scalar): OnRows<Int32Array> {
    if (
      condition.kind === 'not' &&
      condition.operand.kind === 'isNull' &&
      condition.operand.operand.kind === 'column'
    ) {
      const position = this.#positionOf(condition.operand.operand);
      return (batch, rows) => keepValid(rows, batch.columns[position].validity);
    }
    const text = this.#soleText(condition);
    if (text) return this.#textSelector(condition, text);
    if (condition.kind === 'or') return selectAny(condition.operands.map((operand) => this.selector(operand)));
    if (condition.kind !== 'and' && condition.kind !== 'compare') return this.#maskSelector(condition);
    const steps = withRanges(conjunctsOf(condition)).map(({ tests, range }) => {
      if (range) return this.#rangeSelector(range, tests);
      return condition.kind === 'compare' ? this.#comparisonSelector(condition) : this.selector(tests[0]);
    });
    return selectAll(steps);
  }

  #textSelector(condition: Scalar, text: ColumnRef): OnRows<Int32Array> {
    const select = new Compiler([text], this.context, undefined, true).selector(condition);
    const selectRows = selectPerEntry((column) => {
      const { length } = column;
      return maskOfRows(select({ length, columns: [column] }, allRows(length)), length);
    });
    const position = this.#positionOf(text);
    return (batch, rows) => selectRows(batch.columns[position], rows);
  }

  #rangeSelector(range: Range, tests: readonly Scalar[]): OnRows<Int32Array> {
    const position = this.#positionOf(range.column);
    let byMask: OnRows<Int32Array> | undefined;
    return (batch, rows) => {
      const column = batch.columns[position];
      if (column.form === 'numbers') return keepValid(selectRange(column.values, rows, range), column.validity);
      byMask ??= this.#maskSelector(and(tests));
      return byMask(batch, rows);
    };
  }

  #positionOf(column: ColumnRef): number {
    const position = this.layout.findIndex((candidate) => candidate.id === column.id);
    if (position < 0) throw new Error(`The plan reads the column ${column.name}, which its input does not give.`);
    return position;
  }

  #soleText(scalar: Scalar): ColumnRef | undefined {
    if (this.perEntry) return undefined;
    const input = soleInput(scalar);
    return typeof input === 'object' && input.type.kind === 'varchar' ? input : undefined;
  }

  #compileWhole(scalar: Scalar): Kernel {
    const text = scalar.kind === 'isNull' ? undefined : this.#soleText(scalar);
    if (!text) return this.#compileNode(scalar);
    const kernel = new Compiler([text], this.context, undefined, true).compile(scalar);
    const compute = oncePerEntry((column) => kernel({ length: column.length, columns: [column] }));
    const position = this.#positionOf(text);
    return (batch) => compute(batch.columns[position]);
  }

  #compileNode(scalar: Scalar): Kernel {
    switch (scalar.kind) {
      case 'column':
      case 'constant':
        return this.compile(scalar);
      case 'call':
        return this.#call(scalar);
      case 'compare': {
        const [left, right] = [this.compile(scalar.left), this.compile(scalar.right)];
        return (batch) => compareColumns(scalar.operator, left(batch), right(batch));
      }
      case 'and':
      case 'or': {
        const { kind } = scalar;
        const operands = scalar.operands.map((operand) => this.compile(operand));
        return (batch) => combine(kind, applyAll(operands, batch), batch.length);
      }
      case 'cast':
        return this.#unary(scalar.operand, prepareCast(scalar, this.context));
      case 'not':
        return this.#unary(scalar.operand, negate);
      case 'isNull':
        return this.#unary(scalar.operand, nullMask);
      case 'in':
        return this.#unary(scalar.operand, membershipKernel(scalar.operand.type, scalar.values));
      case 'case':
        return this.#case(scalar);
      case 'coalesce': {
        const operands = scalar.operands.map((operand) => this.#onRows(operand));
        return coalesceKernel(scalar.type, operands);
      }
      case 'lambda':
        return constantKernel({ kind: 'constant', type: NULL, value: null });
    }
  }

  #unary(operand: Scalar, compute: (column: Column) => Column): Kernel {
    const input = this.compile(operand);
    return (batch) => compute(input(batch));
  }

  #call(call: ScalarCall): Kernel {
    const kernel = prepareCall(call, this.context);
    const args = call.args.map((argument) =>
      argument.kind === 'lambda' ? this.#compileNode(argument) : this.compile(argument),
    );
    const lambda = call.args.find((argument) => argument.kind === 'lambda');
    const lambdaFor = lambda && this.#lambda(lambda);
    return (batch) => kernel(applyAll(args, batch), batch.length, lambdaFor?.(batch));
  }

  #lambda(lambda: Extract<Scalar, { kind: 'lambda' }>): (batch: Batch) => LambdaKernel {
    const captured = columnsRead([lambda]);
    const positions = captured.map((column) => this.#positionOf(column));
    const body = compileScalar(lambda.body, [...captured, ...lambda.parameters], this.context);
    return (batch) => (parameters, rows) => {
      const outer = positions.map((position) => take(batch.columns[position], rows));
      return body({ length: rows.length, columns: [...outer, ...parameters] });
    };
  }

  #case({ type, branches, otherwise }: Extract<Scalar, { kind: 'case' }>): Kernel {
    const conditions = branches.map((branch) => this.selector(branch.when));
    const results = [...branches.map((branch) => branch.result), otherwise];
    if (results.every((result) => result.kind === 'constant')) {
      const values = results.map((result) => result.value);
      return constantCaseKernel(type, conditions, values);
    }
    const kernels = results.map((result) => this.#onRows(result));
    return caseKernel(type, conditions, kernels);
  }

  /** Gathers only the columns that the expression reads. */
  #onRows(scalar: Scalar): OnRows<Column> {
    const inputs = columnsRead([scalar]);
    const positions = inputs.map((column) => this.#positionOf(column));
    const kernel = new Compiler(inputs, this.context, undefined, this.perEntry).compile(scalar);
    return ({ columns, length }, rows) => {
      const gathered = positions.map((at) => (rows.length === length ? columns[at] : take(columns[at], rows)));
      return kernel({ length: rows.length, columns: gathered });
    };
  }

  #maskSelector(condition: Scalar): OnRows<Int32Array> {
    const compute = this.#onRows(condition);
    return (batch, rows) => keepByPosition(rows, truthMask(compute(batch, rows)));
  }

  /** Columns and constants that are numbers are compared where they lie. */
  #comparisonSelector(comparison: Comparison): OnRows<Int32Array> {
    const { operator } = comparison;
    const inPlace = operandsOf(comparison).every(({ kind }) => kind === 'column' || kind === 'constant');
    const byMask = this.#maskSelector(comparison);
    if (!inPlace || operator === 'is distinct from' || operator === 'is not distinct from') return byMask;
    const [leftOf, rightOf] = [this.compile(comparison.left), this.compile(comparison.right)];
    return (batch, rows) => {
      const [left, right] = [leftOf(batch), rightOf(batch)];
      if (left.form !== 'numbers' || right.form !== 'numbers') return byMask(batch, rows);
      return keepValid(keepValid(selectNumbers(operator, left, right, rows), left.validity), right.validity);
    };
  }
}

function applyAll(kernels: readonly Kernel[], batch: Batch): Column[] {
  return kernels.map((kernel) => kernel(batch));
}

function prepareCall(call: ScalarCall, context: FunctionContext): BatchKernel {
  const overload = (context.functions.find(call.name) as ScalarFunction).overloads[call.overload];
  const typed = typedCall(call, call.type);
  if ('prepareBatch' in overload) return overload.prepareBatch(typed, context);
  const compute = 'row' in overload ? overload.row : overload.prepareRow(typed, context);
  return rowKernel(compute, typed, overload.takesNulls ?? false, context.memory);
}

function prepareCast({ operand, type, orNull }: Scalar & { kind: 'cast' }, context: FunctionContext): CastKernel {
  const cast = castKernel(operand.type, type, orNull, context);
  if (!isNested(operand.type) || isNested(type)) return cast;
  return (column) => {
    const { length } = column;
    const step = rowsPerPiece([column], length);
    return joinPieces(
      type,
      length,
      (start) => cast(slice(column, start, Math.min(length, start + step))),
      context.memory,
    );
  };
}

function constantKernel({ type, value }: Constant): Kernel {
  let longest: Column | undefined;
  return ({ length }) => {
    if (!longest || longest.length < length) longest = repeatValue(type, value, length);
    return slice(longest, 0, length);
  };
}

function rememberLast(kernel: Kernel): Kernel {
  let lastBatch: Batch | undefined;
  let lastResult: Column;
  return (batch) => {
    if (batch !== lastBatch) lastResult = kernel(batch);
    lastBatch = batch;
    return lastResult;
  };
}

function selectAll(selectors: readonly OnRows<Int32Array>[]): OnRows<Int32Array> {
  return (batch, rows) => {
    let remaining = rows;
    for (const select of selectors) if (remaining.length > 0) remaining = select(batch, remaining);
    return remaining;
  };
}

function selectAny(selectors: readonly OnRows<Int32Array>[]): OnRows<Int32Array> {
  return (batch, rows) => {
    let failing = rows;
    for (const select of selectors) {
      if (failing.length > 0) failing = without(failing, select(batch, failing), batch.length);
    }
    return without(rows, failing, batch.length);
  };
}

type SoleInput = ColumnRef | 'none' | 'many';
const soleInputs = new WeakMap<Scalar, SoleInput>();

/** The one column that decides an expression's value, if there is just one. */
function soleInput(scalar: Scalar): SoleInput {
  if (scalar.kind === 'column') return scalar;
  if (scalar.kind === 'constant') return 'none';
  if (scalar.kind === 'lambda' || (scalar.kind === 'call' && scalar.volatile)) return 'many';
  const found = soleInputs.get(scalar) ?? operandsOf(scalar).map(soleInput).reduce(eitherInput, 'none');
  soleInputs.set(scalar, found);
  return found;
}

function eitherInput(a: SoleInput, b: SoleInput): SoleInput {
  if (a === 'none' || b === 'none') return a === 'none' ? b : a;
  return a !== 'many' && b !== 'many' && a.id === b.id ? a : 'many';
}
