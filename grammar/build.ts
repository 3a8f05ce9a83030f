// Constructors for the nodes that the parser and dataframes both make often.
import type { Span } from './errors.js';
import type { Call, Expression, Query, Select, TableReference, TypeName } from './tree.js';

export function literal(value: null | boolean | string, at?: Span): Expression {
  return { kind: 'literal', value, at };
}

export function column(...path: string[]): Expression {
  return { kind: 'column', path };
}

export function call(name: string, args: readonly Expression[], at?: Span): Call {
  return { kind: 'call', name, args, at };
}

export function namedType(name: string): TypeName {
  return { kind: 'named', name, parameters: [] };
}

export function cast(operand: Expression, type: TypeName, at?: Span): Expression {
  return { kind: 'cast', operand, type, orNull: false, at };
}

export function not(operand: Expression, at?: Span): Expression {
  return { kind: 'unary', operator: 'not', operand, at };
}

/** `SELECT * FROM …`. */
export function selectAll(from: TableReference): Select {
  return { kind: 'select', items: [{ expression: { kind: 'star' } }], from, at: from.at };
}

export function hasClauses(query: Query): boolean {
  return Boolean(query.with ?? query.orderBy ?? query.limit ?? query.offset);
}
