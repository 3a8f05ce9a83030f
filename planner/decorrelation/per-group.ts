// What an operator over one outer row becomes when it serves all the outer rows at once.
import { and, compare, constant, type Scalar } from '../expression.js';
import type { Aggregate, Assignment, Limit, Plan, SortKey } from '../plan.js';
import { columnLike, withRowNumbers } from '../plan-rewrite.js';
import type { FunctionCatalog } from '../signature.js';
import { BIGINT } from '../types.js';

/** A LIMIT within each group of rows with equal keys. */
export function limitPerGroup({ count, offset }: Limit, rows: Plan, partitionBy: readonly Scalar[]): Plan {
  const orderBy: readonly SortKey[] = rows.kind === 'sort' ? rows.keys : [];
  const input = rows.kind === 'sort' ? rows.input : rows;
  const { plan: numbered, number: column } = withRowNumbers(input, partitionBy, orderBy);
  const bounds = offset > 0 ? [compare('>', column, constant(offset, BIGINT))] : [];
  if (Number.isSafeInteger(offset + count)) bounds.push(compare('<=', column, constant(offset + count, BIGINT)));
  const kept: Plan = { kind: 'filter', input: numbered, condition: and(bounds) };
  if (count <= 1 || orderBy.length === 0) return kept;
  return { kind: 'sort', input: kept, keys: [{ value: column, descending: false, nullsFirst: false }] };
}

/**
 * An aggregate without groups gives a row even for no input, but a left join to its grouped form gives NULLs there.
 * `repairs` compute the columns, such as counts, that must then be something else, from the new ones of `calls`.
 */
export function emptyGroupRepairs(
  aggregate: Aggregate,
  functions: FunctionCatalog,
): Pick<Aggregate, 'calls'> & { repairs: Assignment[] } {
  const repairs: Assignment[] = [];
  const calls = aggregate.calls.map((call) => {
    const ofNothing = functions.find(call.name)?.ofNothing ?? null;
    if (ofNothing === null) return call;
    const column = columnLike(call.column);
    const { type } = column;
    repairs.push({
      column: call.column,
      value: { kind: 'coalesce', type, operands: [column, constant(ofNothing, type)] },
    });
    return { ...call, column };
  });
  return { calls, repairs };
}
