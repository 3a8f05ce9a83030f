import { OgiveError } from '../../../grammar/errors.js';
import type { NearestJoin } from '../../../planner/plan.js';
import type { Batch } from '../../columns/column.js';
import { buildKdTree, findNearest, kdTreeBytes } from '../../numeric/kd-tree.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import type { Operator } from '../operator.js';
import { lookUp } from './lookup.js';
import type { Matcher } from './matcher.js';
import { Points } from './points.js';
import { pairsSearchedInOrder } from './searches.js';

/** Beyond this, squared distances may overflow, and then they all tie. */
const LARGEST_COORDINATE = 1e150;

/** Each left row's neighbours come nearest first, and the earlier right row first on a tie. */
export const nearestJoin: Operator<NearestJoin> = (plan, wanted, execution) => {
  const build = (right: Batch): Work<Matcher> => buildNeighbours(right, plan.count, execution.context);
  return lookUp(plan, { leftValues: [plan.points.left], rightValues: [plan.points.right], build }, wanted, execution);
};

function* buildNeighbours(right: Batch, wanted: number, context: ExecutionContext): Work<Matcher> {
  const points = new Points(right.columns[0]);
  const dimensions = points.dimensions();
  if (dimensions === undefined || wanted < 1) return { pairs: () => [] };
  context.memory.reserve(kdTreeBytes(right.length, dimensions));
  const coordinates = new Float64Array(right.length * dimensions);
  const rows = new Int32Array(right.length);
  let count = 0;
  for (let row = 0; row < right.length; row++) {
    if (!points.has(row)) continue;
    checkMagnitude(points.read(row, dimensions, coordinates, count * dimensions));
    rows[count++] = row;
  }
  const tree = yield* buildKdTree(coordinates, count, dimensions);
  const query = new Float64Array(dimensions);
  const found = new Int32Array(Math.min(wanted, count));
  const distances = new Float64Array(found.length);
  return {
    pairs(probe) {
      const queries = new Points(probe.columns[0]);
      return pairsSearchedInOrder(queries.inOrderOf(tree), context.batchSize, found, (row) => {
        if (!queries.has(row)) return 0;
        checkMagnitude(queries.read(row, dimensions, query, 0));
        findNearest(tree, query, found, distances);
        for (let index = 0; index < found.length; index++) found[index] = rows[found[index]];
        return found.length;
      });
    },
  };
}

function checkMagnitude(magnitude: number): void {
  if (magnitude <= LARGEST_COORDINATE) return;
  throw new OgiveError(
    'data',
    `A NEAREST join needs finite coordinates of at most ${LARGEST_COORDINATE}, but one is ${magnitude}. ` +
      'Make it NULL to leave its row out.',
  );
}
