import { OgiveError, type Span } from '../../../grammar/errors.js';
import { repeatedName } from '../../../grammar/names.js';
import { didYouMean } from '../../../grammar/suggest.js';
import type { Field } from '../../../planner/types.js';

/** Where the named columns are in a table. Each must be there, and be named once. */
export function positionsOfNames(
  table: Readonly<{ name: string; columns: readonly Field[] }>,
  names: readonly string[],
  at?: Span,
): number[] {
  checkDistinct(names, at);
  const known = table.columns.map((column) => column.name);
  const positions = new Map(known.map((name, position) => [name.toLowerCase(), position]));
  return names.map((name) => {
    const position = positions.get(name.toLowerCase());
    if (position !== undefined) return position;
    const hint = didYouMean(name, known);
    throw new OgiveError('bind', `The table "${table.name}" has no column "${name}".${hint}`, { at });
  });
}

export function checkDistinct(names: readonly string[], at?: Span): void {
  const name = repeatedName(names);
  if (name !== undefined) throw new OgiveError('bind', `The column "${name}" is named twice.`, { at });
}
