// In the clauses after GROUP BY, a name may be both a column and an alias. It is the column wherever that is allowed.
import { OgiveError } from '../../../grammar/errors.js';
import { type ColumnRef, columnsRead, operandsOf, type Scalar, scalarKey } from '../../expression.js';
import type { Context } from '../context.js';
import type { Groups } from './group-by.js';
import type { SelectList } from './select-list.js';

type LateBinder = <Item extends Readonly<{ value: Scalar }>>(bindItems: (context: Context) => Item[]) => Item[];

/**
 * A column that no key reads cannot be meant. One that is read within a key may be: after `SELECT year(d) AS d … GROUP BY 1`,
 * both `year(d) > 2000` and `d > 2000` make sense. So the column is tried first, and then the alias.
 */
export function lateBinder(list: SelectList, { keys }: Groups, isGrouped: () => boolean, base: Context): LateBinder {
  const isKey = (scalar: Scalar): boolean => keys.some((key) => scalarKey(key) === scalarKey(scalar));
  const isInKey = ({ id }: ColumnRef): boolean => columnsRead(keys).some((column) => column.id === id);
  const strays = (scalar: Scalar): boolean =>
    !isKey(scalar) && (scalar.kind === 'column' ? isInKey(scalar) : operandsOf(scalar).some(strays));
  const preferringAliases = (hides: (column: ColumnRef) => boolean): Context => ({
    ...base,
    aliases: list.aliases(undefined, (column) => isGrouped() && hides(column)),
  });
  return (bindItems) => {
    const doubtful: ColumnRef[] = [];
    const hidesIfUnread = (column: ColumnRef): boolean => {
      if (!isInKey(column)) return true;
      if (!isKey(column) && list.hasAlias(column.name)) doubtful.push(column);
      return false;
    };
    try {
      const items = bindItems(preferringAliases(hidesIfUnread));
      if (doubtful.length === 0 || !items.some(({ value }) => strays(value))) return items;
    } catch (error) {
      if (doubtful.length === 0 || !(error instanceof OgiveError) || error.code !== 'type') throw error;
    }
    return bindItems(preferringAliases((column) => !isKey(column)));
  };
}
