// Joins on `distance(a, b) <= radius`. The k-d tree gives candidates, and the condition itself has the last word.
import type { Scalar } from '../../../planner/expression.js';
import type { Batch, Column } from '../../columns/column.js';
import { asDoubles } from '../../columns/doubles.js';
import { takeFloat64 } from '../../columns/take.js';
import { buildKdTree, findWithin, kdTreeBytes, reachesOf } from '../../numeric/kd-tree.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import type { KeyIndex } from './hash.js';
import type { MatchStrategy, SideOf } from './matcher.js';
import { matchWithinKeys, readingsOf, type Search } from './narrowing.js';
import { Points } from './points.js';
import { pairsSearchedInOrder } from './searches.js';

/** With equal keys as well, a row's group is one more coordinate, so far apart that the tree splits on it first. */
const GROUP_SPACING = 1e100;

type Ball = Readonly<{ left: Scalar; right: Scalar; radius: Scalar }>;

function ballsOf(condition: Scalar, sideOf: SideOf, { functions }: ExecutionContext): Ball[] {
  return readingsOf(condition).flatMap(({ operator, left: call, right: radius }) => {
    if (operator !== '<' && operator !== '<=') return [];
    if (call.kind !== 'call' || !functions.find(call.name)?.euclidean || sideOf(radius) === 'both') return [];
    const left = call.args.find((point) => sideOf(point) === 'left');
    const right = call.args.find((point) => sideOf(point) === 'right');
    return left && right ? [{ left, right, radius }] : [];
  });
}

export const matchByRadius: MatchStrategy = (conditions, sideOf, context) => {
  const [ball] = conditions.flatMap((condition) => ballsOf(condition, sideOf, context));
  if (!ball) return undefined;
  const { left, right, radius } = ball;
  const isRightRadius = sideOf(radius) === 'right';
  return matchWithinKeys(conditions, sideOf, {
    leftValues: isRightRadius ? [left] : [left, radius],
    rightValues: isRightRadius ? [right, radius] : [right],
    ensured: [],
    build: buildSearch,
  });
};

/** NULL and negative radii become 0. NaN, which is above every distance, stays. */
function radiiOf(column: Column | undefined): Float64Array | undefined {
  return column && asDoubles(column).map((radius, row) => (column.validity?.[row] === 0 ? 0 : Math.max(radius, 0)));
}

/** The right rows. Those with a NaN or infinite coordinate or radius are strays, which no tree can hold. */
interface Placed {
  readonly coordinates: Float64Array;
  readonly rows: Int32Array;
  readonly strays: readonly number[];
}

function place(points: Points, dimensions: number, radii: Float64Array | undefined, groups: KeyIndex): Placed {
  const { ids } = groups;
  const width = dimensions + Number(groups.count > 1);
  const coordinates = new Float64Array(ids.length * width);
  const rows = new Int32Array(ids.length);
  const strays: number[] = [];
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    if (!points.has(row)) continue;
    const isFinitePoint = points.read(row, dimensions, coordinates, count * width) < Infinity;
    const isBounded = !radii || radii[row] < Infinity;
    if (isFinitePoint && isBounded) {
      if (width > dimensions) coordinates[count * width + dimensions] = ids[row] * GROUP_SPACING;
      rows[count++] = row;
    } else if (!radii || !isBounded) {
      strays.push(row);
    }
  }
  return { coordinates, rows: rows.subarray(0, count), strays };
}

function* buildSearch(right: Batch, groups: KeyIndex, context: ExecutionContext): Work<Search> {
  const points = new Points(right.columns[0]);
  const dimensions = points.dimensions();
  if (dimensions === undefined) return { pairs: () => [] };
  const query = new Float64Array(dimensions + Number(groups.count > 1));
  context.memory.reserve(kdTreeBytes(right.length, query.length));
  const rightRadii = radiiOf(right.columns.at(1));
  const { coordinates, rows, strays } = place(points, dimensions, rightRadii, groups);
  const tree = yield* buildKdTree(coordinates, rows.length, query.length);
  const reaches = rightRadii && reachesOf(tree, takeFloat64(rightRadii, rows));
  const found = new Int32Array(right.length);

  /** `radius` is the left row's, or undefined if the right rows have theirs. */
  function candidates(isFinitePoint: boolean, radius: number | undefined): number {
    if (radius !== undefined && !(radius < Infinity)) {
      found.set(rows);
      found.set(strays, rows.length);
      return rows.length + strays.length;
    }
    const count = isFinitePoint ? findWithin(tree, query, radius ?? reaches!, found) : 0;
    for (let index = 0; index < count; index++) found[index] = rows[found[index]];
    if (radius !== undefined || strays.length === 0) return count;
    found.set(strays, count);
    return count + strays.length;
  }

  return {
    pairs(probe, ids) {
      const queries = new Points(probe.columns[0]);
      const radii = radiiOf(probe.columns.at(1));
      return pairsSearchedInOrder(queries.inOrderOf(tree), context.batchSize, found, (row) => {
        if (ids[row] < 0 || !queries.has(row)) return 0;
        if (groups.count > 1) query[dimensions] = ids[row] * GROUP_SPACING;
        const count = candidates(queries.read(row, dimensions, query, 0) < Infinity, radii?.[row]);
        return groups.count > 1 ? keepGroup(found, count, groups.ids, ids[row]) : count;
      });
    },
  };
}

/** A stray, or a vast radius, may bring in rows of other groups. */
function keepGroup(found: Int32Array, count: number, groups: Int32Array, group: number): number {
  let kept = 0;
  for (let index = 0; index < count; index++) if (groups[found[index]] === group) found[kept++] = found[index];
  return kept;
}
