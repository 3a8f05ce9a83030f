// Tunes the joins whose order is fixed.
import { columnsRead, conjunctsOf, isVolatile } from '../../expression.js';
import type { Join, Plan } from '../../plan.js';
import { domainOf, estimateRows } from '../estimate.js';
import { bottomUp, computableFrom, type Rule } from '../rule.js';
import { TRIVIAL_ROWS } from './join-graph.js';

/** How many times larger the right side must be for it to pay to read the left side first. */
const MUCH_LARGER = 3;

export const placeJoins: Rule = bottomUp((plan) => {
  if (plan.kind !== 'join' || (plan.type === 'inner' && !plan.keepsOrder)) return plan;
  return plan.type === 'semi' ? sunk(plan) : withSidesChosen(plan);
});

function withSidesChosen(join: Join): Join {
  const [left, right] = [estimateRows(join.left), estimateRows(join.right)];
  if (right <= TRIVIAL_ROWS) return join;
  if (join.type !== 'right' && join.type !== 'full') {
    return right > left * MUCH_LARGER && dropsMostRights(join) ? { ...join, smallLeft: true } : join;
  }
  if (right <= left) return join;
  return { ...join, type: join.type === 'right' ? 'left' : 'full', left: join.right, right: join.left };
}

/** Whether the left side is expected to have under half of the values of some key. */
function dropsMostRights({ condition, left, right }: Join): boolean {
  return conjunctsOf(condition).some((part) => {
    const rightKey = part.kind === 'compare' ? [part.left, part.right].find(computableFrom(right)) : undefined;
    if (!rightKey) return false;
    const { distinct, rows } = domainOf(rightKey, right);
    return 2 * estimateRows(left) < (distinct ?? rows / MUCH_LARGER);
  });
}

/** A semi join is a filter, so it goes below the inner joins of its left side, to where there are fewest rows. */
function sunk(semi: Join): Plan {
  const { left } = semi;
  if (left.kind !== 'join' || left.type !== 'inner' || isVolatile(semi.condition)) return withSidesChosen(semi);
  const read = columnsRead([semi.condition]).filter(computableFrom(left));
  for (const side of ['left', 'right'] as const) {
    const input = left[side];
    if (!read.every(computableFrom(input)) || estimateRows(input) > estimateRows(left)) continue;
    return { ...left, [side]: sunk({ ...semi, left: input }) };
  }
  return withSidesChosen(semi);
}
