import { sameName } from '../../../grammar/names.js';
import { isPlainObject } from '../../../grammar/value.js';
import { badArgument, columnName, requireColumns, requireDistinct } from '../checks.js';
import { star } from '../nodes.js';
import type { Step } from '../stage.js';

type Renaming = Readonly<{ from: string; to: string }>;

export function rename(given: unknown): Step {
  const findRenamings = renamingsOf(given);
  return async (input) => {
    const names = await input.names();
    const renamings = findRenamings(names);
    if (renamings.length === 0) return input;
    const oldNames = renamings.map(({ from }) => from);
    requireColumns(oldNames, names);
    const renamed = names.map((name) => renamings.find(({ from }) => sameName(from, name))?.to ?? name);
    requireDistinct('rename', renamed);
    return input.withItems([star({ rename: renamings })], renamed);
  };
}

function renamingsOf(given: unknown): (names: readonly string[]) => Renaming[] {
  if (typeof given === 'function') {
    const change = given as (name: string) => unknown;
    return (names) => names.map((from) => ({ from, to: columnName('rename', change(from)) }));
  }
  if (!isPlainObject(given)) throw badArgument('rename', 'an object such as { old: "new" }, or a function', given);
  const renamings = Object.entries(given).map(([from, to]) => ({ from, to: columnName('rename', to) }));
  return () => renamings;
}
