// An expression that holds a selector stands for one expression for each column that the selector picks.
import { column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import { parseType } from '../../../grammar/parse.js';
import type { Expression, SelectItem } from '../../../grammar/tree.js';
import { resolveType } from '../../../planner/binder/type-names.js';
import { type Field, isNumeric, type SqlType, sameType } from '../../../planner/types.js';
import { nodesOfTree, rewriteTree, type TreeNode } from '../../session/rewrite.js';
import { badArgument, columnNames, hasName, requireColumns } from '../checks.js';
import type { Stage } from '../stage.js';
import { Expr } from './expression.js';

/** Finds the names of the columns that are picked. */
type Picker = (input: Stage) => Promise<readonly string[]>;

const pickers = new WeakMap<TreeNode, Picker>();

/** The node says what the selector is when it is printed, and when it is bound in a place that takes none. */
function selector<T = unknown>(spelling: string, picker: Picker): Expr<T> {
  const node = column(`cols.${spelling}`);
  pickers.set(node, picker);
  return new Expr(node);
}

function byName(spelling: string, test: (name: string) => boolean): Expr {
  return selector(spelling, async (input) => (await input.names()).filter(test));
}

async function namesWhere(input: Stage, test: (field: Field) => boolean): Promise<string[]> {
  return (await input.fields()).filter(test).map(({ name }) => name);
}

/** The names that stand for every type of their kind. */
const FAMILIES = ['decimal', 'enum', 'list', 'struct'];

function typeTest(name: unknown): (type: SqlType, input: Stage) => boolean {
  if (typeof name !== 'string') throw badArgument('cols.ofType', 'names of SQL types', name);
  if (FAMILIES.includes(name.toLowerCase())) return (type) => type.kind === name.toLowerCase();
  const parsed = parseType(name);
  return (type, input) => sameType(type, resolveType(parsed, input.session.schema.types));
}

/** Selectors of columns. Each result keeps its column's name: `cols.numeric().round(2)`. */
export const cols = {
  all(): Expr {
    return byName('all()', () => true);
  },

  /** The columns with these names, in this order. */
  of(...names: (string | readonly string[])[]): Expr {
    const wanted = columnNames('cols.of', names.flat());
    return selector('of(…)', async (input) => {
      const present = await input.names();
      requireColumns(wanted, present);
      return wanted.map((name) => present.find((each) => sameName(each, name))!);
    });
  },

  /** All the columns but these. */
  except(...names: (string | readonly string[])[]): Expr {
    const unwanted = columnNames('cols.except', names.flat());
    return selector('except(…)', async (input) => {
      const present = await input.names();
      requireColumns(unwanted, present);
      return present.filter((name) => !hasName(unwanted, name));
    });
  },

  /** The columns whose names hold a match for the pattern. */
  matching(pattern: RegExp): Expr {
    if (!(pattern instanceof RegExp)) throw badArgument('cols.matching', 'a RegExp', pattern);
    return byName(`matching(${pattern})`, (name) => name.search(pattern) >= 0);
  },

  /** The INTEGER, BIGINT, DECIMAL and DOUBLE columns. */
  numeric(): Expr<number | null> {
    return selector('numeric()', (input) => namesWhere(input, ({ type }) => isNumeric(type)));
  },

  /** The columns of any of these SQL types. DECIMAL, ENUM, LIST and STRUCT stand for all types of their kind. */
  ofType(...types: string[]): Expr {
    const tests = types.map(typeTest);
    return selector('ofType(…)', (input) => namesWhere(input, ({ type }) => tests.some((test) => test(type, input))));
  },
};

function selectorsIn(expression: Expression): Picker[] {
  return nodesOfTree(expression).flatMap((node) => pickers.get(node) ?? []);
}

/** The columns that an expression's selectors pick, if it has any. Several selectors go in step. */
async function pickedBy(expression: Expression, input: Stage): Promise<readonly string[] | undefined> {
  let picked: readonly string[] | undefined;
  for (const picker of new Set(selectorsIn(expression))) {
    const names = await picker(input);
    if (picked && JSON.stringify(picked) !== JSON.stringify(names)) {
      throw new OgiveError('bind', 'The selectors in one expression must pick the same columns.');
    }
    picked = names;
  }
  return picked;
}

/** Gives an item for each column that a selector picks, leaving out those in `skipped`. */
export async function expandSelectors(
  items: readonly SelectItem[],
  input: Stage,
  skipped: readonly string[] = [],
): Promise<SelectItem[]> {
  const expanded: SelectItem[] = [];
  for (const item of items) {
    const picked = (await pickedBy(item.expression, input))?.filter((name) => !hasName(skipped, name));
    if (!picked) expanded.push(item);
    else if (picked.length > 1 && item.alias?.includes('{}') === false) throw sharedName(item.alias);
    else expanded.push(...picked.map((name) => itemFor(item, name)));
  }
  return expanded;
}

function itemFor({ expression, alias }: SelectItem, name: string): SelectItem {
  if (pickers.has(expression) && alias === undefined) return { expression: column(name) };
  return {
    expression: rewriteTree(expression, (node) => (pickers.has(node) ? column(name) : node)),
    alias: alias?.split('{}').join(name) ?? name,
  };
}

function sharedName(alias: string): OgiveError {
  return new OgiveError('bind', `A selector gives several columns the name "${alias}". Use as('{}_${alias}').`);
}
