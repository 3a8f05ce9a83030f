import type { OrderItem } from '../../../grammar/tree.js';
import type { Scalar } from '../../expression.js';
import type { SortKey } from '../../plan.js';
import { type Binder, bind, type Context } from '../context.js';
import { collationKey, collationOf } from './collation.js';

export function sortKeyOf(value: Scalar, item: Omit<OrderItem, 'expression'>, binder: Binder): SortKey {
  const { descending = false, nulls } = item;
  const usual = binder.environment.settings.defaultNullOrder;
  const usuallyFirst = usual === 'nulls_first' || (usual === 'nulls_first_on_asc_last_on_desc' && !descending);
  const nullsFirst = nulls ? nulls === 'first' : usuallyFirst;
  return { value: collationKey(value, binder), descending, nullsFirst, collation: collationOf(value)?.locale };
}

export function bindSortKeys(items: readonly OrderItem[] | undefined, context: Context): SortKey[] {
  return (items ?? []).map((item) => sortKeyOf(bind(item.expression, context), item, context.binder));
}
