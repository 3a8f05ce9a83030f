// Verbs that put the rows of two frames together.
import { column } from '../../../grammar/build.js';
import { sameName } from '../../../grammar/names.js';
import type { Query, SetOperation } from '../../../grammar/tree.js';
import { checkOptions } from '../../session/options.js';
import { hasName } from '../checks.js';
import { item } from '../nodes.js';
import type { Stage, Step } from '../stage.js';
import { secondInput } from './join.js';

export interface SetOptions {
  /** Keeps repeated rows, as SQL's ALL does. */
  readonly all?: boolean;
}

export function concat(others: readonly unknown[]): Step {
  const finders = others.flat().map((other) => secondInput('concat', other));
  return async (input) => {
    let left: Query = input.query;
    for (const findRight of finders) {
      const { query: right } = await findRight(input);
      left = { kind: 'setOperation', operator: 'union', all: true, byName: true, left, right };
    }
    return input.withQuery(left);
  };
}

export function setOperation(operator: SetOperation['operator'], other: unknown, options: SetOptions): Step {
  const findRight = secondInput(operator, other);
  checkOptions(options, ['all'], operator);
  const all = Boolean(options.all);
  return async (input) => {
    const { query: right } = await alignedWith(await input.names(), await findRight(input));
    return input.withRows({ kind: 'setOperation', operator, all, byName: false, left: input.query, right });
  };
}

/** The same names in another order are matched up. Other columns go by position, as in SQL. */
async function alignedWith(names: readonly string[], right: Stage): Promise<Stage> {
  const own = await right.names();
  const isShuffle = own.length === names.length && names.every((name) => hasName(own, name));
  if (!isShuffle || names.every((name, index) => sameName(name, own[index]))) return right;
  return right.withItems(names.map((name) => item(column(name))));
}
