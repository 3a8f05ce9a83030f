import { hasClauses } from '../build.js';
import type {
  Expression,
  GroupingElement,
  Join,
  Pivot,
  Query,
  QueryClauses,
  Sample,
  Select,
  SelectItem,
  SetOperation,
  TableAlias,
  TableReference,
  Unpivot,
} from '../tree.js';
import {
  operand,
  printFunctionName,
  write,
  writeAll,
  writeArguments,
  writeOrderBy,
  writeWindow,
} from './expression.js';
import { printColumnNames, printPath, quoteIdentifier, quoteText, words } from './names.js';

export function writeExpression(node: Expression): string {
  return write(node, writeQuery);
}

/** A keyword and its expression, if there is one. */
export function clause(keyword: string, node: Expression | undefined): string {
  return node ? `${keyword} ${writeExpression(node)}` : '';
}

export function writeQuery(query: Query): string {
  const body = writeBody(query);
  const isOpenEnded = query.kind === 'describe' || query.kind === 'summarize';
  return words(
    query.with && writeWith(query.with),
    isOpenEnded && hasClauses(query) ? `(${body})` : body,
    writeOrderBy(query.orderBy, writeQuery),
    clause('LIMIT', query.limit),
    query.percent && 'PERCENT',
    clause('OFFSET', query.offset),
  );
}

function writeWith({ recursive, tables }: NonNullable<QueryClauses['with']>): string {
  const printed = tables.map(
    ({ name, columns, query }) => `${quoteIdentifier(name)}${printColumnNames(columns)} AS (${writeQuery(query)})`,
  );
  return words('WITH', recursive && 'RECURSIVE', printed.join(', '));
}

function writeBody(query: Query): string {
  switch (query.kind) {
    case 'select':
      return writeSelect(query);
    case 'values':
      return `VALUES ${query.rows.map((row) => `(${writeAll(row, writeQuery)})`).join(', ')}`;
    case 'setOperation':
      return writeSetOperation(query);
    case 'pivot':
      return writePivot(query);
    case 'unpivot':
      return writeUnpivot(query);
    case 'describe':
    case 'summarize':
      return `${query.kind.toUpperCase()} ${writeQuery(query.query)}`;
    case 'showTables':
      return words('SHOW TABLES', query.database !== undefined && `FROM ${quoteIdentifier(query.database)}`);
  }
}

function writeItems(items: readonly SelectItem[]): string {
  return items
    .map(({ expression, alias }) =>
      words(writeExpression(expression), alias !== undefined && `AS ${quoteIdentifier(alias)}`),
    )
    .join(', ');
}

function writeSelect(select: Select): string {
  const { distinctOn, groupBy, windows } = select;
  const windowList = windows?.map(
    ({ name, window }) => `${quoteIdentifier(name)} AS ${writeWindow(window, writeQuery)}`,
  );
  return words(
    'SELECT',
    distinctOn ? `DISTINCT ON (${writeAll(distinctOn, writeQuery)})` : select.distinct && 'DISTINCT',
    writeItems(select.items),
    select.from && `FROM ${writeTable(select.from)}`,
    clause('WHERE', select.where),
    groupBy && `GROUP BY ${groupBy === 'all' ? 'ALL' : groupBy.map(writeGrouping).join(', ')}`,
    clause('HAVING', select.having),
    windowList && `WINDOW ${windowList.join(', ')}`,
    clause('QUALIFY', select.qualify),
    select.sample && `USING SAMPLE ${writeSample(select.sample)}`,
  );
}

function writeGrouping(element: GroupingElement): string {
  if (element.kind !== 'keys') {
    const word = element.kind === 'sets' ? 'GROUPING SETS' : element.kind.toUpperCase();
    return `${word} (${element.elements.map(writeGrouping).join(', ')})`;
  }
  const keys = writeAll(element.keys, writeQuery);
  if (element.keys.length !== 1) return `(${keys})`;
  return element.keys[0].kind === 'row' ? `(${keys},)` : keys;
}

function writeSample({ size, unit, method, seed }: Sample): string {
  const amount = `${writeExpression(size)} ${unit.toUpperCase()}`;
  return words(
    method === undefined ? amount : `${quoteIdentifier(method)}(${amount})`,
    seed && `REPEATABLE (${writeExpression(seed)})`,
  );
}

function writeOperand(query: Query): string {
  const isPlain = (query.kind === 'select' || query.kind === 'values') && !hasClauses(query);
  return isPlain ? writeQuery(query) : `(${writeQuery(query)})`;
}

/** Walks down the left side in a loop, because a chain of UNION ALLs can be thousands long. */
function writeSetOperation(root: SetOperation): string {
  const parts: string[] = [];
  for (let node = root; ; ) {
    parts.push(
      words(node.operator.toUpperCase(), node.all && 'ALL', node.byName && 'BY NAME', writeOperand(node.right)),
    );
    const { left } = node;
    const chains =
      left.kind === 'setOperation' &&
      !hasClauses(left) &&
      (node.operator !== 'intersect' || left.operator === 'intersect');
    if (!chains) return [writeOperand(left), ...parts.reverse()].join(' ');
    node = left;
  }
}

function writePivot({ source, on, using, groupBy }: Pivot): string {
  const columns = on.map(({ expression, values, query }) =>
    words(
      operand(expression, writeQuery),
      values && `IN (${writeItems(values)})`,
      query && `IN (${writeQuery(query)})`,
    ),
  );
  return words(
    `PIVOT ${writeJoined(source)}`,
    columns.length > 0 && `ON ${columns.join(', ')}`,
    using.length > 0 && `USING ${writeItems(using)}`,
    groupBy && `GROUP BY ${writeAll(groupBy, writeQuery)}`,
  );
}

function writeUnpivot({ source, on, nameColumn, valueColumns, includeNulls }: Unpivot): string {
  const name = quoteIdentifier(nameColumn);
  const value = valueColumns.map(quoteIdentifier).join(', ');
  // Only the standard's spelling has INCLUDE NULLS in DuckDB, but it would come back inside a SELECT.
  const head = words('UNPIVOT', includeNulls && 'INCLUDE NULLS', writeJoined(source));
  return `${head} ON ${writeItems(on)} INTO NAME ${name} VALUE ${value}`;
}

function writeAlias(alias: TableAlias | undefined): string {
  return alias ? `AS ${quoteIdentifier(alias.name)}${printColumnNames(alias.columns)}` : '';
}

/** In a table function, `a = b` would be read as an option. */
function writeTableCall(table: Extract<TableReference, { kind: 'tableCall' }>): string {
  const positional = table.args.map((argument) => operand(argument, writeQuery));
  const options = writeArguments({ args: [], named: table.named }, writeQuery);
  return `${printFunctionName(table.name)}(${[...positional, options].filter(Boolean).join(', ')})`;
}

export function writeTable(table: TableReference): string {
  switch (table.kind) {
    case 'table':
      return words(printPath(table.path), writeAlias(table.alias));
    case 'file':
      return words(quoteText(table.path), writeAlias(table.alias));
    case 'tableCall':
      return words(writeTableCall(table), table.ordinality && 'WITH ORDINALITY', writeAlias(table.alias));
    case 'derived':
      return words(`(${writeQuery(table.query)})`, writeAlias(table.alias));
    case 'embedded':
      return words(quoteIdentifier(table.name), writeAlias(table.alias));
    case 'join':
      return writeJoin(table);
  }
}

function writeJoined(table: TableReference): string {
  return table.kind === 'join' ? `(${writeJoin(table)})` : writeTable(table);
}

function writeJoin({ type, left, right, natural, asof, on, using, nearest }: Join): string {
  return words(
    writeTable(left),
    natural && 'NATURAL',
    asof && 'ASOF',
    type !== 'inner' && type.toUpperCase(),
    `JOIN ${writeJoined(right)}`,
    nearest && `NEAREST ${writeExpression(nearest.count)} BY ${writeExpression(nearest.by)}`,
    clause('ON', on),
    using && `USING${printColumnNames(using)}`,
  );
}
