// Constructors for the nodes that several verbs make.
import { call } from '../../grammar/build.js';
import type {
  BinaryOperator,
  Call,
  Expression,
  OrderItem,
  Query,
  SelectItem,
  Star,
  TableReference,
  WindowSpecification,
} from '../../grammar/tree.js';

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

/** A run of one operator is one node, as the parser makes it. */
export function logical(operator: 'and' | 'or', parts: readonly Expression[]): Expression {
  const runs = parts.map((part) => (part.kind === 'logical' && part.operator === operator ? part.operands : [part]));
  // `concat` copies a long run at once, and a loop of `or` calls comes here with each of its lengths.
  const operands = (runs[0] ?? []).concat(runs.slice(1).flat());
  return operands.length === 1 ? operands[0] : { kind: 'logical', operator, operands };
}

export function isNull(operand: Expression, negated = false): Expression {
  return { kind: 'is', operand, value: null, negated };
}

export function item(expression: Expression, alias?: string): SelectItem {
  return { expression, alias };
}

export function star(modifiers: Omit<Star, 'kind'> = {}): SelectItem {
  return { expression: { kind: 'star', ...modifiers } };
}

export function excluding(names: readonly string[]): Pick<Star, 'exclude'> {
  return names.length > 0 ? { exclude: names.map((name) => [name]) } : {};
}

export function starWithout(...names: string[]): SelectItem {
  return star(excluding(names));
}

export function ascending(keys: readonly Expression[]): OrderItem[] {
  return keys.map((expression) => ({ expression }));
}

export function rowNumber(over: WindowSpecification = {}): Call {
  return { ...call('row_number', []), over };
}

export const ROW_COUNT: Call = { ...call('count', []), over: {} };

export function derived(query: Query, alias?: string): TableReference & { kind: 'derived' } {
  return { kind: 'derived', query, alias: alias === undefined ? undefined : { name: alias } };
}
