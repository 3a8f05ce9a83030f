import { type Constant, constant } from '../expression.js';
import type { AggregateCall, Plan, Scan } from '../plan.js';
import { ONE_ROW } from '../plan-rewrite.js';
import type { FunctionCatalog } from '../signature.js';
import { bottomUp, type Rule } from './rule.js';

/** The least or greatest value of a whole column is taken from a table that already knows it. */
export const useKnownExtremes: Rule = bottomUp((plan, { functions }) => {
  if (plan.kind !== 'aggregate' || plan.groups.length > 0 || plan.grouping || plan.input.kind !== 'scan') return plan;
  const scan = plan.input;
  const answers = plan.calls.map((call) => knownAnswer(call, scan, functions));
  const calls = plan.calls.filter((_, index) => !answers[index]);
  if (calls.length === plan.calls.length) return plan;
  const input: Plan = calls.length > 0 ? { ...plan, calls } : ONE_ROW;
  return {
    kind: 'project',
    input,
    items: plan.calls.map(({ column }, index) => ({ column, value: answers[index] ?? column })),
  };
});

function knownAnswer(call: AggregateCall, scan: Scan, functions: FunctionCatalog): Constant | undefined {
  const simple = functions.find(call.name)?.simple;
  if ((simple !== 'min' && simple !== 'max') || call.args.length !== 1 || call.filter) return undefined;
  const [argument] = call.args;
  if (argument.kind !== 'column') return undefined;
  const extremes = scan.table.extremes?.(scan.positions[scan.columns.findIndex(({ id }) => id === argument.id)]);
  return extremes && constant(simple === 'min' ? extremes.least : extremes.greatest, call.column.type);
}
