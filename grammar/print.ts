// Trees as SQL text, on one line. Parsing the text gives the same tree, with any JavaScript values as literals.
import { withinStack } from './limits.js';
import { writeExpression, writeQuery } from './printer/query.js';
import { writeStatement } from './printer/statement.js';
import type { Statement } from './statements.js';
import type { Expression, Query } from './tree.js';

export { printType, quoteIdentifier, quoteText } from './printer/names.js';

export function printExpression(expression: Expression): string {
  return withinStack(() => writeExpression(expression));
}

export function printQuery(query: Query): string {
  return withinStack(() => writeQuery(query));
}

export function printStatement(statement: Statement): string {
  return withinStack(() => writeStatement(statement));
}
