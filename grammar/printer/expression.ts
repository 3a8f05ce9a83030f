// Prints expressions with only the parentheses that they need.
import { CLAUSE_WORDS, FREE_WORDS } from '../keywords.js';
import { BINARY_PRECEDENCE, Precedence, UNARY_PRECEDENCE } from '../precedence.js';
import type { Call, Expression, Frame, FrameBound, OrderItem, Query, Star, WindowSpecification } from '../tree.js';
import { valueExpression } from '../value.js';
import { printPath, printType, quoteIdentifier, quoteText, words } from './names.js';

/** Expressions hold queries and queries hold expressions, so the printer of queries is handed in. */
export type QueryPrinter = (query: Query) => string;
type Of<Kind> = Extract<Expression, { kind: Kind }>;

const ATOM = Precedence.postfix + 1;

function precedenceOf(node: Expression): number {
  switch (node.kind) {
    case 'lambda':
      return Precedence.lambda;
    case 'logical':
      return Precedence[node.operator];
    case 'unary':
      return UNARY_PRECEDENCE[node.operator];
    case 'binary':
      return BINARY_PRECEDENCE[node.operator];
    case 'is':
      return Precedence.is;
    case 'quantified':
      return Precedence.comparison;
    case 'between':
    case 'in':
    case 'inList':
    case 'inQuery':
    case 'match':
      return Precedence.membership;
    case 'collate':
      return Precedence.collate;
    // A word or a bracket after these could be read as more of them.
    case 'star':
    case 'interval':
      return Precedence.postfix - 1;
    case 'value':
      return precedenceOf(valueExpression(node.value));
    default:
      return ATOM;
  }
}

/** Prints an expression, in parentheses if it binds less tightly than its place needs. */
export function write(node: Expression, query: QueryPrinter, least: number = Precedence.lambda): string {
  const text = writeBare(node, query);
  return precedenceOf(node) < least ? `(${text})` : text;
}

export function writeAll(nodes: readonly Expression[], query: QueryPrinter): string {
  return nodes.map((node) => write(node, query)).join(', ');
}

function writeBare(node: Expression, query: QueryPrinter): string {
  switch (node.kind) {
    case 'literal':
      return typeof node.value === 'string' ? quoteText(node.value) : String(node.value).toUpperCase();
    case 'number':
      return node.text;
    case 'parameter':
      return `$${node.key}`;
    case 'value':
      return writeBare(valueExpression(node.value), query);
    case 'column':
      return printPath(node.path);
    case 'default':
      return 'DEFAULT';
    case 'star':
      return writeStar(node, query);
    case 'columns':
      return `COLUMNS(${write(node.selector, query)})`;
    case 'unary':
      return writeUnary(node, query);
    case 'binary':
      return writeBinary(node, query);
    case 'logical':
      return writeLogical(node, query);
    case 'is':
      return words(operand(node.operand, query), 'IS', node.negated && 'NOT', String(node.value).toUpperCase());
    case 'between':
    case 'in':
    case 'inList':
    case 'inQuery':
    case 'match':
      return words(operand(node.operand, query), node.negated && 'NOT', writeTest(node, query));
    case 'quantified':
      return `${operand(node.operand, query)} ${node.operator} ${node.quantifier.toUpperCase()} (${query(node.query)})`;
    case 'exists':
      return `EXISTS (${query(node.query)})`;
    case 'subquery':
      return `(${query(node.query)})`;
    case 'cast':
      return `${node.orNull ? 'TRY_CAST' : 'CAST'}(${write(node.operand, query)} AS ${printType(node.type)})`;
    case 'case':
      return writeCase(node, query);
    case 'call':
      return writeCall(node, query);
    case 'lambda':
      return `lambda ${node.parameters.map(quoteIdentifier).join(', ')}: ${write(node.body, query)}`;
    case 'list':
      return `[${writeAll(node.items, query)}]`;
    case 'struct':
      return `{${node.fields.map(({ name, value }) => `${quoteText(name)}: ${write(value, query)}`).join(', ')}}`;
    case 'row':
      return `${node.items.length < 2 ? 'ROW' : ''}(${writeAll(node.items, query)})`;
    case 'field':
      return writeField(node, query);
    case 'index':
      return `${write(node.operand, query, ATOM)}[${write(node.index, query)}]`;
    case 'slice':
      return writeSlice(node, query);
    case 'collate':
      return `${write(node.operand, query, Precedence.postfix)} COLLATE ${quoteIdentifier(node.collation)}`;
    case 'interval': {
      const amount = write(node.amount, query, node.amount.kind === 'number' ? ATOM : ATOM + 1);
      return `INTERVAL ${amount} ${node.unit.toUpperCase()}`;
    }
  }
}

/** An operand of a comparison or a test. */
export function operand(node: Expression, query: QueryPrinter): string {
  return write(node, query, Precedence.other);
}

function writeUnary(node: Of<'unary'>, query: QueryPrinter): string {
  const inner = write(node.operand, query, UNARY_PRECEDENCE[node.operator] + 1);
  if (node.operator === 'not') return `NOT ${inner}`;
  return node.operator + (/^[-+~*]/.test(inner) ? ` ${inner}` : inner);
}

function writeBinary(node: Of<'binary'>, query: QueryPrinter): string {
  const level = BINARY_PRECEDENCE[node.operator];
  // DuckDB does not chain comparisons, and readers should not have to.
  const left = write(node.left, query, level <= Precedence.comparison ? Precedence.other : level);
  const right = write(node.right, query, Math.max(level + 1, Precedence.other));
  return `${left} ${node.operator.toUpperCase()} ${right}`;
}

function writeLogical(node: Of<'logical'>, query: QueryPrinter): string {
  const operands = node.operands.map((operand) => write(operand, query, Precedence[node.operator] + 1));
  return operands.join(` ${node.operator.toUpperCase()} `);
}

function writeField(node: Of<'field'>, query: QueryPrinter): string {
  const joinsDot = node.operand.kind === 'column' || node.operand.kind === 'number';
  return `${write(node.operand, query, joinsDot ? ATOM + 1 : ATOM)}.${quoteIdentifier(node.name)}`;
}

function writeSlice(node: Of<'slice'>, query: QueryPrinter): string {
  const [from, to, step] = [node.from, node.to, node.step].map((bound) => (bound ? operand(bound, query) : ''));
  return `${write(node.operand, query, ATOM)}[${from}:${step ? `${to || ' '}:${step}` : to}]`;
}

function writeTest(node: Of<'between' | 'in' | 'inList' | 'inQuery' | 'match'>, query: QueryPrinter): string {
  switch (node.kind) {
    case 'between':
      return `BETWEEN ${operand(node.low, query)} AND ${operand(node.high, query)}`;
    case 'in': {
      // The comma keeps a lone subquery an item, where it would be read as the query whose rows are the set.
      const lone = node.items.length === 1 && node.items[0].kind === 'subquery';
      return `IN (${writeAll(node.items, query)}${lone ? ',' : ''})`;
    }
    case 'inList': {
      // A parenthesis after IN would begin a set of items. coalesce hands the list on as it is.
      const list = operand(node.list, query);
      return list.startsWith('(') ? `IN coalesce(${list})` : `IN ${list}`;
    }
    case 'inQuery':
      return `IN (${query(node.query)})`;
    case 'match':
      return words(
        node.operator.toUpperCase(),
        operand(node.pattern, query),
        node.escape && `ESCAPE ${operand(node.escape, query)}`,
      );
  }
}

function writeStar({ qualifier, exclude, replace, rename }: Star, query: QueryPrinter): string {
  const modifier = <Item>(word: string, items: readonly Item[] | undefined, print: (item: Item) => string): string =>
    items?.length ? `${word} (${items.map(print).join(', ')})` : '';
  return words(
    qualifier ? `${printPath(qualifier)}.*` : '*',
    modifier('EXCLUDE', exclude, printPath),
    modifier('REPLACE', replace, ({ name, value }) => `${write(value, query)} AS ${quoteIdentifier(name)}`),
    modifier('RENAME', rename, ({ from, to }) => `${quoteIdentifier(from)} AS ${quoteIdentifier(to)}`),
  );
}

function writeCase(node: Of<'case'>, query: QueryPrinter): string {
  return words(
    'CASE',
    node.operand && write(node.operand, query),
    node.branches.map(({ when, result }) => `WHEN ${write(when, query)} THEN ${write(result, query)}`).join(' '),
    node.otherwise && `ELSE ${write(node.otherwise, query)}`,
    'END',
  );
}

const SPECIAL_FORMS = /^(ARRAY|COLUMNS|CUBE|EXISTS|INTERVAL|ROLLUP|ROW|TRY_CAST|VALUES|BETWEEN)$/;
const CALLABLE: ReadonlySet<string> = new Set(
  [...CLAUSE_WORDS, ...FREE_WORDS].filter((word) => !SPECIAL_FORMS.test(word)),
);

export function printFunctionName(name: string): string {
  return CALLABLE.has(name.toUpperCase()) ? name : quoteIdentifier(name);
}

export function writeArguments({ args, named = [] }: Pick<Call, 'args' | 'named'>, query: QueryPrinter): string {
  const options = named.map(({ name, value }) => `${quoteIdentifier(name)} := ${write(value, query)}`);
  return [...args.map((argument) => write(argument, query)), ...options].join(', ');
}

function writeCall(node: Call, query: QueryPrinter): string {
  const inside = words(
    node.distinct && 'DISTINCT',
    writeArguments(node, query) || (node.name === 'count' && '*'),
    writeOrderBy(node.orderBy, query),
    node.ignoreNulls && 'IGNORE NULLS',
  );
  return words(
    `${printFunctionName(node.name)}(${inside})`,
    node.withinGroup && `WITHIN GROUP (${writeOrderBy(node.withinGroup, query)})`,
    node.filter && `FILTER (WHERE ${write(node.filter, query)})`,
    node.over && `OVER ${writeOver(node.over, query)}`,
  );
}

export function writeOrderBy(items: readonly OrderItem[] | undefined, query: QueryPrinter): string {
  if (!items?.length) return '';
  const printed = items.map(({ expression, descending, nulls }) => {
    const key = write(expression, query);
    return words(key === '*' ? 'ALL' : key, descending && 'DESC', nulls && `NULLS ${nulls.toUpperCase()}`);
  });
  return `ORDER BY ${printed.join(', ')}`;
}

function writeOver(window: WindowSpecification, query: QueryPrinter): string {
  const onlyNames = window.base !== undefined && !window.partitionBy && !window.orderBy && !window.frame;
  return onlyNames ? quoteIdentifier(window.base) : writeWindow(window, query);
}

export function writeWindow({ base, partitionBy, orderBy, frame }: WindowSpecification, query: QueryPrinter): string {
  const inside = words(
    base !== undefined && quoteIdentifier(base),
    partitionBy?.length ? `PARTITION BY ${writeAll(partitionBy, query)}` : '',
    writeOrderBy(orderBy, query),
    frame && writeFrame(frame, query),
  );
  return `(${inside})`;
}

function writeFrame({ unit, start, end, exclude }: Frame<Expression>, query: QueryPrinter): string {
  const bound = (side: FrameBound<Expression>): string =>
    words('offset' in side && operand(side.offset, query), side.kind.toUpperCase());
  return words(
    unit.toUpperCase(),
    'BETWEEN',
    bound(start),
    'AND',
    bound(end),
    exclude && `EXCLUDE ${exclude.toUpperCase()}`,
  );
}
