// The FROM clause.
import type { Join, TableReference } from '../../../grammar/tree.js';
import { plainContext, type Surroundings, within } from '../context.js';
import { bindJoin } from './joins.js';
import { bindTable, type Source } from './tables.js';

export function bindFrom(reference: TableReference, surroundings: Surroundings): Source {
  const { binder } = surroundings;
  const joins: Join[] = [];
  let first = reference;
  for (; first.kind === 'join'; first = first.left) joins.push(first);
  let left = bindTable(first, surroundings);
  for (const join of joins.reverse()) {
    const before = binder.outerReferences;
    const right = bindFrom(join.right, within(plainContext(surroundings, 'FROM', left.scope)));
    left = bindJoin(join, { left, right, mayBeLateral: binder.outerReferences > before }, surroundings);
  }
  return left;
}
