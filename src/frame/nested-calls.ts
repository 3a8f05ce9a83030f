// SQL has no aggregate or window function inside another, but a chain such as `diff().avg()` reads naturally.
// So the inner ones are computed first, into columns of their own.
import { column } from '../../grammar/build.js';
import { printExpression } from '../../grammar/print.js';
import type { Call, Expression, SelectItem, WindowSpecification } from '../../grammar/tree.js';
import type { FunctionCatalog } from '../../planner/signature.js';
import { nodesOfTree } from '../session/rewrite.js';
import { unusedName } from './checks.js';
import { changeOutermost } from './expression/windows.js';
import { item, starWithout } from './nodes.js';
import type { Stage } from './stage.js';

export type Flattened = Readonly<{
  /** The input, with the helper columns at its end. */
  stage: Stage;
  items: readonly SelectItem[];
  helpers: readonly string[];
}>;

/**
 * `groups` are the keys of a verb that aggregates. An inner call keeps within the group, or the outer call's partition.
 * There a window over aggregates, as in `count().sum().over()`, means what it does in SQL.
 */
export async function flattenCalls(
  items: readonly SelectItem[],
  input: Stage,
  groups?: readonly Expression[],
): Promise<Flattened> {
  const { functions } = input.session;
  const replaceInner = (replace: (inner: Call) => Expression): SelectItem[] =>
    items.map(({ expression, alias }) => {
      const change = (outer: Call): Call =>
        groups && outer.over ? outer : withInner(outer, groups, functions, replace);
      return item(changeOutermost(expression, functions, change), alias);
    });
  let isNested = false;
  replaceInner((inner) => {
    isNested = true;
    return inner;
  });
  if (!isNested) return { stage: input, items, helpers: [] };

  const names = await input.names();
  const taken = [...names, ...items.flatMap(({ alias }) => alias ?? [])];
  const inners: SelectItem[] = [];
  const flat = replaceInner((inner) => {
    const name = unusedName(`inner${inners.length + 1}`, taken);
    inners.push(item(inner, name));
    return column(name);
  });
  const below = await flattenCalls(inners, input);
  const helpers = inners.map(({ alias }) => alias!);
  const stage = below.stage.withItems([starWithout(...below.helpers), ...below.items], [...names, ...helpers]);
  return { stage, items: flat.map((each, index) => namedAfter(items[index], each, helpers)), helpers };
}

/** An item without a name would be named after its helper columns. */
function namedAfter(original: SelectItem, flat: SelectItem, helpers: readonly string[]): SelectItem {
  const usesHelper = nodesOfTree(flat.expression).some(
    (node) => node.kind === 'column' && helpers.includes(node.path[0]),
  );
  return usesHelper ? item(flat.expression, original.alias ?? printExpression(original.expression)) : original;
}

function withInner(
  outer: Call,
  groups: readonly Expression[] | undefined,
  functions: FunctionCatalog,
  replace: (inner: Call) => Expression,
): Call {
  const partitionBy = groups ?? outer.over?.partitionBy;
  const change = (operand: Expression): Expression =>
    changeOutermost(operand, functions, (inner) => {
      // An order would turn an aggregate into a running one.
      const isOrdered = functions.find(inner.name)?.kind === 'window' || inner.over?.frame !== undefined;
      const inherited: WindowSpecification = { partitionBy, orderBy: isOrdered ? outer.over?.orderBy : undefined };
      return replace({ ...inner, over: { ...inherited, ...inner.over } });
    });
  return { ...outer, args: outer.args.map(change), filter: outer.filter && change(outer.filter) };
}

export async function withoutHelpers(stage: Stage, helpers: readonly string[]): Promise<Stage> {
  if (helpers.length === 0) return stage;
  const names = await stage.names();
  const keptNames = names.filter((name) => !helpers.includes(name));
  return stage.withItems([starWithout(...helpers)], keptNames);
}
