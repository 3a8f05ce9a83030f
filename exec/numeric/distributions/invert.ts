// Quantiles of distributions that have no formula for them.

/** Both tails at a point. The smaller is computed directly, so it keeps its relative accuracy. */
export type Tails = Readonly<{ lower: number; upper: number }>;

export function fromLower(lower: number): Tails {
  return { lower, upper: 1 - lower };
}

export function fromUpper(upper: number): Tails {
  return { lower: 1 - upper, upper };
}

type Point = Readonly<{ x: number; excess: number }>;

/** The positive x at which a distribution has the `wanted` tails, found on the logarithm of the smaller one. */
export function invert(tailsAt: (x: number) => Tails, wanted: Tails, guess: number): number {
  const at = (x: number): Point => {
    const { lower, upper } = tailsAt(x);
    return { x, excess: Math.log(wanted.lower < wanted.upper ? lower / wanted.lower : wanted.upper / upper) };
  };
  let near = at(Math.min(Math.max(guess, Number.MIN_VALUE), Number.MAX_VALUE));
  const rising = near.excess < 0;
  for (let factor = rising ? 1.02 : 1 / 1.02; near.excess !== 0; factor **= 3) {
    const x = Math.min(Math.max(near.x * factor, Number.MIN_VALUE), Number.MAX_VALUE);
    if (x === near.x && (factor === 0 || factor === Infinity)) return factor;
    const far = at(x);
    if (far.excess < 0 !== rising) return findRoot(at, near, far);
    near = far;
  }
  return near.x;
}

/** False position with the scaling of Anderson and Björck (1973). It bisects while the bracket is wide. */
function findRoot(at: (x: number) => Point, older: Point, newer: Point): number {
  for (let step = 0; step < 200 && newer.excess !== 0; step++) {
    const width = newer.x - older.x;
    const rise = newer.excess - older.excess;
    const bisects = !Number.isFinite(rise) || Math.abs(width) > 2 * Math.min(older.x, newer.x);
    const x = bisects ? Math.sqrt(older.x) * Math.sqrt(newer.x) : newer.x - width * (newer.excess / rise);
    if (Math.abs(x - newer.x) <= Number.EPSILON * x) return x;
    const next = at(x);
    if (next.excess < 0 !== newer.excess < 0) {
      older = newer;
    } else if (!bisects) {
      const scale = 1 - next.excess / newer.excess;
      older = { x: older.x, excess: older.excess * (scale > 0 ? scale : 0.5) };
    }
    newer = next;
  }
  return newer.x;
}
