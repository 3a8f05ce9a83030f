// Searching and rewriting an expression's syntax tree. Neither goes into a subquery.
import type { Expression } from '../../grammar/tree.js';
import type { ColumnRef } from '../expression.js';

/** The properties that hold no expression of the same query. */
const OPAQUE = new Set(['at', 'query', 'type', 'bound']);

function isExpression(part: object): part is Expression {
  return 'kind' in part;
}

/** The outermost parts that pass the test, in the order of their properties. */
export function findParts(expression: Expression, test: (part: Expression) => boolean): Expression[] {
  const found: Expression[] = [];
  const visit = (part: object): void => {
    if (isExpression(part) && test(part)) {
      found.push(part);
    } else if (!isExpression(part) || part.kind !== 'value') {
      for (const key in part) {
        const child = (part as Record<string, unknown>)[key];
        if (typeof child === 'object' && child !== null && !OPAQUE.has(key)) visit(child);
      }
    }
  };
  visit(expression);
  return found;
}

/** Replaces the outermost parts for which `change` gives something. */
export function replaceParts(expression: Expression, change: (part: Expression) => Expression | undefined): Expression {
  const visit = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(visit);
    const replacement = isExpression(part) ? (change(part) ?? (part.kind === 'value' ? part : undefined)) : undefined;
    if (replacement) return replacement;
    const entries = Object.entries(part).map(([key, child]) => [key, OPAQUE.has(key) ? child : visit(child)]);
    return Object.fromEntries(entries);
  };
  return visit(expression) as Expression;
}

/** Whether two trees, subqueries and all, are written alike. A program's own data must be the very same. */
export function sameSyntax(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const [first, second] = [a, b] as Record<string, unknown>[];
  if (first.kind === 'value') return second.kind === 'value' && Object.is(first.value, second.value);
  if (first.kind === 'embedded' && first.data !== second.data) return false;
  return Object.keys({ ...first, ...second }).every((key) => key === 'at' || sameSyntax(first[key], second[key]));
}

/** A column name that is resolved already, as those from a star are. */
export type ResolvedName = Extract<Expression, { kind: 'column' }> & Readonly<{ bound?: ColumnRef }>;

export function resolvedName(bound: ColumnRef, at?: Expression['at']): ResolvedName {
  return { kind: 'column', path: [bound.name], bound, at };
}
