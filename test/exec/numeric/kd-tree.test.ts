import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildKdTree, findInBox, findNearest, findWithin, reachesOf } from '../../../exec/numeric/kd-tree.js';
import { complete } from '../../../exec/runtime/work.js';

/** A coarse grid, so that duplicates and ties are common. */
const coordinate = fc.integer({ min: -8, max: 8 }).map((step) => step / 4);

const clouds = fc.integer({ min: 1, max: 4 }).chain((dimensions) => {
  const point = fc.array(coordinate, { minLength: dimensions, maxLength: dimensions });
  return fc.record({ points: fc.array(point, { minLength: 1, maxLength: 150, size: 'max' }), query: point });
});

function treeOf(points: number[][]) {
  return complete(buildKdTree(Float64Array.from(points.flat()), points.length, points[0].length));
}

function distance(a: number[], b: number[]) {
  return Math.sqrt(a.reduce((sum, value, axis) => sum + (value - b[axis]) ** 2, 0));
}

function idsFound(size: number, search: (found: Int32Array) => number) {
  const found = new Int32Array(size);
  return [...found.subarray(0, search(found)).sort()];
}

describe('a k-d tree agrees with brute force', () => {
  test('on the nearest points, the earlier first on a tie', () => {
    const property = fc.property(clouds, fc.integer({ min: 1, max: 20 }), ({ points, query }, wanted) => {
      const ids = new Int32Array(Math.min(wanted, points.length));
      findNearest(treeOf(points), Float64Array.from(query), ids, new Float64Array(ids.length));
      const ranked = [...points.keys()].sort((a, b) => distance(points[a], query) - distance(points[b], query));
      expect([...ids]).toEqual(ranked.slice(0, wanted));
    });
    fc.assert(property);
  });

  test('on the points within a radius', () => {
    const property = fc.property(clouds, coordinate.map(Math.abs), ({ points, query }, radius) => {
      const found = idsFound(points.length, (ids) => findWithin(treeOf(points), Float64Array.from(query), radius, ids));
      expect(found).toEqual([...points.keys()].filter((id) => distance(points[id], query) <= radius));
    });
    fc.assert(property);
  });

  test('on the points whose own radius reaches the query', () => {
    const property = fc.property(clouds, ({ points, query }) => {
      const tree = treeOf(points);
      const radii = Float64Array.from(points.keys(), (id) => (id % 7) / 2);
      const reaches = reachesOf(tree, radii);
      const found = idsFound(points.length, (ids) => findWithin(tree, Float64Array.from(query), reaches, ids));
      expect(found).toEqual([...points.keys()].filter((id) => distance(points[id], query) <= radii[id]));
    });
    fc.assert(property);
  });

  test('on the points in a box', () => {
    const property = fc.property(clouds, coordinate.map(Math.abs), ({ points, query }, width) => {
      const low = Float64Array.from(query);
      const high = low.map((value) => value + width);
      const isInside = (id: number) => points[id].every((value, axis) => value >= low[axis] && value <= high[axis]);
      const found = idsFound(points.length, (ids) => findInBox(treeOf(points), low, high, ids));
      expect(found).toEqual([...points.keys()].filter(isInside));
    });
    fc.assert(property);
  });
});
