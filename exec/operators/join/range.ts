// Joins on inequalities. Each right value that they bound is an axis, along which a left row matches one stretch of
// the sorted right rows. With several axes the stretches form a box, which a k-d tree over the rows' places answers.
import { type Scalar, scalarKey } from '../../../planner/expression.js';
import { allValid, type Batch, type Ranges } from '../../columns/column.js';
import { bucketRows } from '../../hash/buckets.js';
import { buildKdTree, findInBox, kdTreeBytes } from '../../numeric/kd-tree.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import type { KeyIndex } from './hash.js';
import type { MatchStrategy, Pairs, SideOf } from './matcher.js';
import { matchWithinKeys, readingsOf, type Search } from './narrowing.js';
import { pairsSearchedInOrder, searchedPairs } from './searches.js';
import { type Inequality, SortedSide } from './sorted-side.js';

/** A condition that reads `left operator right`. */
type Bound<Operator = Inequality> = Readonly<{ condition: Scalar; operator: Operator; left: Scalar; right: Scalar }>;

function boundsOf<Operator extends string>(
  conditions: readonly Scalar[],
  operators: readonly Operator[],
  sideOf: SideOf,
): Bound<Operator>[] {
  return conditions.flatMap((condition) =>
    readingsOf(condition).flatMap(({ operator: written, left, right }) => {
      const operator = operators.find((wanted) => wanted === written);
      return operator && sideOf(left) === 'left' && sideOf(right) === 'right'
        ? [{ condition, operator, left, right }]
        : [];
    }),
  );
}

export const matchByRange: MatchStrategy = (conditions, sideOf) => {
  const bounds = boundsOf<Inequality>(conditions, ['<', '<=', '>', '>='], sideOf);
  if (bounds.length === 0) return undefined;
  const axes = new Map(bounds.map(({ right }) => [scalarKey(right), right]));
  const axisOf = bounds.map(({ right }) => [...axes.keys()].indexOf(scalarKey(right)));

  function* build(right: Batch, groups: KeyIndex, context: ExecutionContext): Work<Search> {
    const usable = allValid(right.columns);
    const sides: SortedSide[] = [];
    for (const column of right.columns) sides.push(yield* SortedSide.of(column, usable, groups, context));
    const boxesOf: BoxesOf = (probe, ids) => {
      const boxes = sides.map((side) => side.stretchesOf(ids));
      axisOf.forEach((axis, bound) => sides[axis].narrow(boxes[axis], probe.columns[bound], bounds[bound].operator));
      return boxes;
    };
    return sides.length === 1
      ? searchOneAxis(sides[0], boxesOf, context)
      : yield* searchBoxes(sides, right.length, boxesOf, context);
  }

  return matchWithinKeys(conditions, sideOf, {
    leftValues: bounds.map((bound) => bound.left),
    rightValues: [...axes.values()],
    ensured: bounds.map((bound) => bound.condition),
    build,
  });
};

/** `<>` matches nearly every pair, so a sort helps only to tell whether a row has any match. */
export const matchByDifference: MatchStrategy = (conditions, sideOf) => {
  const [bound] = boundsOf(conditions, ['<>'], sideOf);
  if (!bound) return undefined;

  function* build({ columns: [column] }: Batch, groups: KeyIndex, context: ExecutionContext): Work<Search> {
    const side = yield* SortedSide.of(column, column.validity, groups, context);
    const stretchesOf = ({ columns }: Batch, ids: Int32Array): Ranges[] =>
      (['>', '<'] as const).map((operator) => {
        const stretches = side.stretchesOf(ids);
        side.narrow(stretches, columns[0], operator);
        return stretches;
      });
    return searchOneAxis(side, stretchesOf, context);
  }

  const narrowing = { leftValues: [bound.left], rightValues: [bound.right], ensured: [bound.condition], build };
  return matchWithinKeys(conditions, sideOf, narrowing);
};

/** Some stretches of places for each probe row. */
type BoxesOf = (probe: Batch, groups: Int32Array) => readonly Ranges[];

/** A row matches the places in any of its stretches. */
function searchOneAxis({ rows }: SortedSide, stretchesOf: BoxesOf, context: ExecutionContext): Search {
  const found = new Int32Array(rows.length);
  return {
    pairs(probe, groups): Iterable<Pairs> {
      const stretches = stretchesOf(probe, groups);
      return searchedPairs(probe.length, context.batchSize, found, (row) => {
        let count = 0;
        for (const { starts, ends } of stretches) {
          for (let place = starts[row]; place < ends[row]; place++) found[count++] = rows[place];
        }
        return count;
      });
    },
    exists(probe, groups): Uint8Array {
      const matched = new Uint8Array(probe.length);
      for (const { starts, ends } of stretchesOf(probe, groups)) {
        for (let row = 0; row < matched.length; row++) if (starts[row] < ends[row]) matched[row] = 1;
      }
      return matched;
    },
  };
}

/** A row matches the points that lie in its stretch on every axis. */
function* searchBoxes(
  sides: readonly SortedSide[],
  rightLength: number,
  boxesOf: BoxesOf,
  context: ExecutionContext,
): Work<Search> {
  const { rows } = sides[0];
  const dimensions = sides.length;
  context.memory.reserve(kdTreeBytes(rows.length, dimensions));
  const tree = yield* buildKdTree(placesAsPoints(sides, rightLength), rows.length, dimensions);
  const low = new Float64Array(dimensions);
  const high = new Float64Array(dimensions);

  function find(boxes: readonly Ranges[], row: number, found: Int32Array): number {
    for (let axis = 0; axis < dimensions; axis++) {
      low[axis] = boxes[axis].starts[row];
      high[axis] = boxes[axis].ends[row] - 1;
      if (low[axis] > high[axis]) return 0;
    }
    const count = findInBox(tree, low, high, found);
    for (let index = 0; index < count; index++) found[index] = rows[found[index]];
    return count;
  }

  const all = new Int32Array(rows.length);
  const first = new Int32Array(1);
  return {
    pairs(probe, groups): Iterable<Pairs> {
      const boxes = boxesOf(probe, groups);
      const [{ starts, ends }] = boxes;
      const places = starts.map((start, row) => ((start + ends[row]) * probe.length) / (2 * rows.length + 1));
      const order = bucketRows(places, probe.length).rows;
      return pairsSearchedInOrder(order, context.batchSize, all, (row) => find(boxes, row, all));
    },
    exists(probe, groups): Uint8Array {
      const boxes = boxesOf(probe, groups);
      return new Uint8Array(probe.length).map((_, row) => find(boxes, row, first));
    },
  };
}

/** Each row's places on all the axes, in the order of the first. */
function placesAsPoints(sides: readonly SortedSide[], rightLength: number): Float64Array {
  const { rows } = sides[0];
  const points = new Float64Array(rows.length * sides.length);
  const placeOfRow = new Int32Array(rightLength);
  for (const [axis, side] of sides.entries()) {
    for (let place = 0; place < rows.length; place++) placeOfRow[side.rows[place]] = place;
    for (let point = 0; point < rows.length; point++) points[point * sides.length + axis] = placeOfRow[rows[point]];
  }
  return points;
}
