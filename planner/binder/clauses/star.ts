// Expands `*` and COLUMNS(…) into the expressions that they stand for.
import { literal } from '../../../grammar/build.js';
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import { printExpression } from '../../../grammar/print.js';
import type { Call, Expression, Match, SelectItem, Star } from '../../../grammar/tree.js';
import { BOOLEAN, listOf, VARCHAR } from '../../types.js';
import type { Value } from '../../values.js';
import { bind, type Context } from '../context.js';
import { bindConstant } from '../expressions/constants.js';
import { hintAmong } from '../expressions/names.js';
import { Scope } from '../scope.js';
import { findParts, replaceParts, resolvedName, sameSyntax } from '../syntax.js';

/** `name` is the name that an item takes from the column it was expanded for, if it has no alias. */
export type ExpandedItem = SelectItem & Readonly<{ name?: string }>;

interface Selected {
  readonly name: string;
  readonly table?: string;
  readonly expression: Expression;
  /** It has a new name or value, by which later items may refer to it. */
  readonly changed?: boolean;
  /** What a regular expression's groups matched. */
  readonly captures?: readonly (string | undefined)[];
}

export function expandItem(item: SelectItem, context: Context): ExpandedItem[] {
  if (item.expression.kind === 'column') return [item];
  const { alias } = item;
  const expression = withUnpacked(item.expression, context);
  if (expression.kind === 'star') {
    return expandStar(expression, context).map((selected) => ({
      expression: selected.expression,
      name: selected.name,
      alias: selected.changed ? selected.name : undefined,
    }));
  }
  if (expression.kind === 'match' && expression.operand.kind === 'star') {
    return expandMatch(expression, expression.operand, context);
  }
  const found = findParts(expression, (part) => part.kind === 'columns');
  const [first] = found;
  if (first?.kind !== 'columns') return [{ ...item, expression }];
  if (found.some((other) => !sameSyntax(other, first))) {
    throw new OgiveError('bind', 'An expression cannot hold two different COLUMNS(…).', { at: expression.at });
  }
  return select(first.selector, context, first.at).map(({ name, captures = [name], expression: column }) => ({
    expression: replaceParts(expression, (part) => (part.kind === 'columns' ? column : undefined)),
    name,
    alias: alias?.replace(/\\(\d)/g, (_, group: string) => (group === '0' ? name : (captures[Number(group)] ?? ''))),
  }));
}

export function expandExpression(expression: Expression, context: Context): Expression[] {
  return expandItem({ expression }, context).map((item) => item.expression);
}

function isUnpack(part: Expression): part is Call {
  return part.kind === 'call' && part.name === 'unpack' && part.args.length === 1;
}

/** `f(*COLUMNS(…))` is one call with an argument for each column. Lists, rows and IN take it too. */
function withUnpacked(expression: Expression, context: Context): Expression {
  if (findParts(expression, isUnpack).length === 0) return expression;
  const spread = (parts: readonly Expression[]): Expression[] =>
    parts.flatMap((part) => (isUnpack(part) ? expandExpression(part.args[0], context) : withUnpacked(part, context)));
  return replaceParts(expression, (part) => {
    if (part.kind === 'call' && part.args.some(isUnpack)) return { ...part, args: spread(part.args) };
    const hasItems = part.kind === 'list' || part.kind === 'row' || part.kind === 'in';
    return hasItems && part.items.some(isUnpack) ? { ...part, items: spread(part.items) } : undefined;
  });
}

/** `* LIKE 'x%'` keeps the columns whose names match. */
function expandMatch(match: Match, star: Star, context: Context): ExpandedItem[] {
  const matches = ({ name }: Selected): boolean =>
    bindConstant({ ...match, operand: literal(name) }, context, "A star's pattern").value === true;
  return expandStar(star, context).filter(matches);
}

function expandStar(star: Star, context: Context): Selected[] {
  const all = starColumns(star, context);
  const named = (clause: string, name: string, table?: string): Selected[] => {
    const matches = all.filter(
      (column) => sameName(column.name, name) && (table === undefined || sameName(column.table ?? table, table)),
    );
    if (matches.length > 0) return matches;
    const names = all.map((column) => column.name);
    const message = `${clause} names "${name}", but there is no such column.${hintAmong(name, names)}`;
    throw new OgiveError('bind', message, { at: star.at });
  };
  if (!star.exclude && !star.replace && !star.rename) return all;
  const result = new Map(all.map((column) => [column, column]));
  for (const { name, value } of star.replace ?? []) {
    for (const column of named('REPLACE', name)) result.set(column, { name, expression: value, changed: true });
  }
  for (const { from, to } of star.rename ?? []) {
    for (const column of named('RENAME', from)) result.set(column, { ...result.get(column)!, name: to });
  }
  for (const path of star.exclude ?? []) {
    for (const column of named('EXCLUDE', path[path.length - 1], path.at(-2))) result.delete(column);
  }
  return [...result.values()];
}

function starColumns({ qualifier, at }: Star, context: Context): Selected[] {
  const { scope } = context;
  const entries = qualifier ? scope.ofTable(qualifier[qualifier.length - 1]) : scope.visible();
  if (entries.length > 0) {
    return entries.map(({ column, table }) => ({ name: column.name, table, expression: resolvedName(column, at) }));
  }
  // An empty array of rows is a table without columns.
  if (!qualifier && scope !== Scope.EMPTY) return [];
  if (!qualifier) throw new OgiveError('bind', 'A star needs a FROM clause.', { at });
  const outer = qualifier.length === 1 ? scope.find(qualifier[0], undefined, at) : undefined;
  const operand: Expression = outer ? resolvedName(outer.column, at) : { kind: 'column', path: qualifier, at };
  const { type } = bind(operand, context);
  if (type.kind !== 'struct') {
    throw new OgiveError('bind', `"${qualifier.join('.')}" is neither a table nor a struct.`, { at });
  }
  return type.fields.map(({ name }) => ({ name, expression: { kind: 'field', operand, name, at } }));
}

function select(selector: Expression, context: Context, at?: Span): Selected[] {
  const selected = selector.kind === 'star' ? expandStar(selector, context) : selectByName(selector, context, at);
  if (selected.length > 0) return selected;
  throw new OgiveError('bind', `No column matches COLUMNS(${printExpression(selector)}).`, { at });
}

function selectByName(selector: Expression, context: Context, at?: Span): Selected[] {
  const all = starColumns({ kind: 'star', at }, context);
  if (selector.kind === 'lambda') {
    const items = all.map(({ name }) => literal(name));
    const call: Expression = { kind: 'call', name: 'list_transform', args: [{ kind: 'list', items }, selector], at };
    const kept = bindConstant(call, context, 'COLUMNS', listOf(BOOLEAN)).value as readonly Value[];
    return all.filter((_, index) => kept[index] === true);
  }
  const { value, type } = bindConstant(selector, context, 'COLUMNS');
  if (typeof value === 'string') return matching(all, value, at);
  if (type.kind !== 'list' || type.element.kind !== VARCHAR.kind || value === null) {
    throw new OgiveError('bind', 'COLUMNS takes a star, a regular expression, a list of names or a lambda.', { at });
  }
  const wanted = (value as readonly (string | null)[]).map((name) => name ?? 'NULL');
  const missing = wanted.find((name) => !all.some((column) => sameName(column.name, name)));
  if (missing === undefined) return all.filter((column) => wanted.some((name) => sameName(column.name, name)));
  const names = all.map(({ name }) => name);
  throw new OgiveError('bind', `There is no column named "${missing}".${hintAmong(missing, names)}`, { at });
}

function matching(all: readonly Selected[], pattern: string, at?: Span): Selected[] {
  const flags = /^\(\?([ims]+)\)/.exec(pattern);
  let expression: RegExp;
  try {
    expression = new RegExp(pattern.slice(flags?.[0].length).replaceAll('(?P<', '(?<'), flags?.[1]);
  } catch (cause) {
    throw new OgiveError('bind', `'${pattern}' is not a valid regular expression.`, { at, cause });
  }
  return all.flatMap((column) => {
    const captures = expression.exec(column.name);
    return captures ? [{ ...column, captures }] : [];
  });
}
