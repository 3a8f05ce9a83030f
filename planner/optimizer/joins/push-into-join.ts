// Where conditions from above a join, and from its own ON, may go.
import { and, conjunctsOf, FALSE, isVolatile, type Scalar, substitute, TRUE } from '../../expression.js';
import type { Join, Plan } from '../../plan.js';
import { outputsOf, passThrough } from '../../plan-walk.js';
import { impliedOnSide } from '../disjunctions.js';
import type { Push } from '../push-filters.js';
import { computableFrom, filtered, partition, testedColumn } from '../rule.js';
import { withoutNeedlessOuter } from './outer-to-inner.js';

export function pushIntoJoin(written: Join, conjuncts: readonly Scalar[], push: Push): Plan {
  const withoutMark = markAsFilter(written, conjuncts);
  if (withoutMark) return push(withoutMark, conjuncts);
  const join = withoutNeedlessOuter(written, conjuncts);
  const { type } = join;
  const [onLeft, onRight] = [computableFrom(join.left), computableFrom(join.right)];
  const [volatile, stable] = partition(conjunctsOf(join.condition), isVolatile);
  const [own, above] = type === 'inner' ? [[...stable, ...conjuncts], []] : [stable, conjuncts];

  // A condition from above may go to a side that is never padded with NULLs.
  const [aboveLeft, aboveRest] = partition(above, (part) => type !== 'right' && type !== 'full' && onLeft(part));
  const [aboveRight, remaining] = partition(aboveRest, (part) => type === 'right' && onRight(part));
  // One from ON may go to a side whose unmatched rows are dropped.
  const dropsLeft = type === 'inner' || type === 'semi' || type === 'right';
  const dropsRight = type !== 'right' && type !== 'full';
  const [ownLeft, ownRest] = partition(own, (part) => dropsLeft && onLeft(part));
  const [ownRight, kept] = partition(ownRest, (part) => dropsRight && onRight(part));

  const [left, right] = [
    [...ownLeft, ...aboveLeft],
    [...ownRight, ...aboveRight],
  ];
  const moreLeft = dropsLeft ? implied(kept, right, onLeft) : [];
  const moreRight = dropsRight ? implied(kept, left, onRight) : [];
  const pushed: Join = {
    ...join,
    left: push(join.left, [...left, ...moreLeft]),
    right: push(join.right, [...right, ...moreRight]),
    condition: and([...kept, ...volatile]),
  };
  return filtered(pushed, remaining);
}

/** What a row of one side must satisfy to have a match, given the join's condition and what is known of the other side. */
function implied(
  condition: readonly Scalar[],
  known: readonly Scalar[],
  isOnSide: (part: Scalar) => boolean,
): Scalar[] {
  return condition.flatMap((part) => {
    if (part.kind !== 'compare' || part.operator !== '=') return impliedOnSide(part, isOnSide);
    const [own, other] = isOnSide(part.left) ? [part.left, part.right] : [part.right, part.left];
    if (own.kind !== 'column' || other.kind !== 'column' || !isOnSide(own)) return [];
    const tests = known.filter((test) => testedColumn(test)?.id === other.id);
    return tests.map((test) => substitute(test, new Map([[other.id, own]])));
  });
}

/** A mark that must be true is a semi join. One that must be false, and is never NULL, is an anti join. */
function markAsFilter({ mark, ...join }: Join, conjuncts: readonly Scalar[]): Plan | undefined {
  if (!mark) return undefined;
  const isMark = (part: Scalar): boolean => part.kind === 'column' && part.id === mark.column.id;
  const mustHold = conjuncts.some(isMark);
  const mustFail = conjuncts.some((part) => part.kind === 'not' && isMark(part.operand));
  if (!mustHold && !(mustFail && conjunctsOf(mark.test).length === 0)) return undefined;
  return {
    kind: 'project',
    input: { ...join, type: mustHold ? 'semi' : 'anti', condition: and([join.condition, mark.test]) },
    items: [...passThrough(outputsOf(join.left)), { column: mark.column, value: mustHold ? TRUE : FALSE }],
  };
}
