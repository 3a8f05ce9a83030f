// A balanced k-d tree (Friedman, Bentley and Finkel), held in typed arrays.
// Node 1 is the root, and node i has the children 2i and 2i + 1. Each node covers a run of the reordered points.
import type { Work } from '../runtime/work.js';

const LEAF_SIZE = 16;
const POINTS_BETWEEN_PAUSES = 1 << 17;
/** A search holds at most one waiting node for each level. */
const MAX_DEPTH = 64;

export interface KdTree {
  readonly dimensions: number;
  /** The coordinates, point after point, in the tree's order. */
  readonly points: Float64Array;
  /** Each point's place in the input. */
  readonly ids: Int32Array;
  /** The nodes from this one on are leaves. */
  readonly firstLeaf: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Where a node was split: no point of its left child is past `cuts` on that axis, and none of its right is before. */
  readonly axes: Int32Array;
  readonly cuts: Float64Array;
  /** The corners of the smallest box around each node's points. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** The smallest id under each node, so that a search among many equal points can stop early. */
  readonly firstIds: Int32Array;
}

/** Builds a tree over finite points. It takes over `points` and reorders it. */
export function* buildKdTree(points: Float64Array, count: number, dimensions: number): Work<KdTree> {
  let firstLeaf = 1;
  while (firstLeaf * LEAF_SIZE < count) firstLeaf *= 2;
  const nodes = 2 * firstLeaf;
  const tree: KdTree = {
    dimensions,
    points,
    ids: new Int32Array(count),
    firstLeaf,
    starts: new Int32Array(nodes),
    ends: new Int32Array(nodes),
    axes: new Int32Array(firstLeaf),
    cuts: new Float64Array(firstLeaf),
    lows: new Float64Array(nodes * dimensions),
    highs: new Float64Array(nodes * dimensions),
    firstIds: new Int32Array(nodes),
  };
  for (let point = 0; point < count; point++) tree.ids[point] = point;
  tree.ends[1] = count;
  let effort = 0;
  for (let node = 1; node < nodes; node++) {
    measure(tree, node);
    if (node < firstLeaf) split(tree, node);
    effort += tree.ends[node] - tree.starts[node];
    if (effort < POINTS_BETWEEN_PAUSES) continue;
    effort = 0;
    yield;
  }
  return tree;
}

/** About how much memory a tree takes, with its points. */
export function kdTreeBytes(count: number, dimensions: number): number {
  return count * (dimensions * 14 + 10);
}

function measure({ dimensions, points, ids, starts, ends, lows, highs, firstIds }: KdTree, node: number): void {
  const start = starts[node];
  const end = ends[node];
  for (let axis = 0; axis < dimensions; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let point = start; point < end; point++) {
      const value = points[point * dimensions + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    lows[node * dimensions + axis] = low;
    highs[node * dimensions + axis] = high;
  }
  let firstId = ids.length;
  for (let point = start; point < end; point++) if (ids[point] < firstId) firstId = ids[point];
  firstIds[node] = firstId;
}

/** Halves a node across its widest axis. */
function split(tree: KdTree, node: number): void {
  const { dimensions, starts, ends, lows, highs } = tree;
  let widest = -1;
  for (let axis = 0; axis < dimensions; axis++) {
    const width = highs[node * dimensions + axis] - lows[node * dimensions + axis];
    if (width <= widest) continue;
    widest = width;
    tree.axes[node] = axis;
  }
  const middle = (starts[node] + ends[node]) >>> 1;
  if (dimensions > 0) selectMiddle(tree, tree.axes[node], starts[node], ends[node], middle);
  tree.cuts[node] = tree.points[middle * dimensions + tree.axes[node]];
  starts[2 * node] = starts[node];
  ends[2 * node] = middle;
  starts[2 * node + 1] = middle;
  ends[2 * node + 1] = ends[node];
}

/** Hoare's selection. Equal coordinates go by id, which keeps the earliest of many duplicates in one leaf. */
function selectMiddle(tree: KdTree, axis: number, start: number, end: number, middle: number): void {
  const { dimensions, points, ids } = tree;
  let low = start;
  let high = end - 1;
  let seed = end;
  while (low < high) {
    // A scattered pivot keeps sorted and periodic input from taking quadratic time.
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const chosen = low + ((seed >>> 1) % (high - low + 1));
    const pivot = points[chosen * dimensions + axis];
    const pivotId = ids[chosen];
    let left = low;
    let right = high;
    while (left <= right) {
      while (precedes(points[left * dimensions + axis], ids[left], pivot, pivotId)) left++;
      while (precedes(pivot, pivotId, points[right * dimensions + axis], ids[right])) right--;
      if (left <= right) swapPoints(tree, left++, right--);
    }
    if (middle <= right) high = right;
    else if (middle >= left) low = left;
    else return;
  }
}

function precedes(value: number, id: number, otherValue: number, otherId: number): boolean {
  return value < otherValue || (value === otherValue && id < otherId);
}

function swapPoints({ dimensions, points, ids }: KdTree, a: number, b: number): void {
  for (let axis = 0; axis < dimensions; axis++) {
    const value = points[a * dimensions + axis];
    points[a * dimensions + axis] = points[b * dimensions + axis];
    points[b * dimensions + axis] = value;
  }
  const id = ids[a];
  ids[a] = ids[b];
  ids[b] = id;
}

function squaredToPoint({ dimensions, points }: KdTree, point: number, query: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = points[point * dimensions + axis] - query[axis];
    sum += gap * gap;
  }
  return sum;
}

/** Rounding is monotone, so this is never more than `squaredToPoint` of a point in the box. */
function squaredToBox({ dimensions, lows, highs }: KdTree, node: number, query: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const below = lows[node * dimensions + axis] - query[axis];
    const above = query[axis] - highs[node * dimensions + axis];
    if (below > 0) sum += below * below;
    else if (above > 0) sum += above * above;
  }
  return sum;
}

/** A little more than any squared distance whose root rounds to `distance` or less. */
function squaredWithSlack(distance: number): number {
  return distance * distance * (1 + 1e-12) + 1e-300;
}

/** The leaf, from 0, in whose cell a point lies. */
export function leafOf({ firstLeaf, axes, cuts }: KdTree, query: Float64Array): number {
  let node = 1;
  while (node < firstLeaf) node = 2 * node + +(query[axes[node]] > cuts[node]);
  return node - firstLeaf;
}

const waiting = new Int32Array(MAX_DEPTH);
/** For each waiting node, the squared distance to the cut that it lies behind. */
const squaredToCuts = new Float64Array(MAX_DEPTH);

/**
 * Fills `ids` and `distances` with the points nearest to `query`: nearest first, and the smaller id first on a tie.
 * Their length says how many are wanted, from one to the number of points.
 */
export function findNearest(tree: KdTree, query: Float64Array, ids: Int32Array, distances: Float64Array): void {
  const { firstLeaf, starts, ends, axes, cuts, firstIds } = tree;
  // Until the search ends, the results are a heap with the worst at its top.
  for (let place = 0; place < ids.length; place++) {
    ids[place] = tree.ids.length;
    distances[place] = Infinity;
  }
  let limit = Infinity;
  waiting[0] = 1;
  squaredToCuts[0] = 0;
  for (let depth = 1; depth > 0; ) {
    let node = waiting[--depth];
    if (squaredToCuts[depth] > limit) continue;
    const toBox = squaredToBox(tree, node, query);
    if (toBox > limit || !precedes(Math.sqrt(toBox), firstIds[node], distances[0], ids[0])) continue;
    while (node < firstLeaf) {
      const pastCut = query[axes[node]] - cuts[node];
      node = 2 * node + +(pastCut > 0);
      squaredToCuts[depth] = pastCut * pastCut;
      waiting[depth++] = node ^ 1;
    }
    for (let point = starts[node]; point < ends[node]; point++) {
      const squared = squaredToPoint(tree, point, query);
      if (squared > limit) continue;
      // Ties are judged on the distance itself, since two squares may share one root.
      const distance = Math.sqrt(squared);
      if (!precedes(distance, tree.ids[point], distances[0], ids[0])) continue;
      distances[0] = distance;
      ids[0] = tree.ids[point];
      sinkTop(ids, distances, ids.length);
      limit = squaredWithSlack(distances[0]);
    }
  }
  sortHeap(ids, distances);
}

function sinkTop(ids: Int32Array, distances: Float64Array, size: number): void {
  const id = ids[0];
  const distance = distances[0];
  let place = 0;
  for (let child = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size && precedes(distances[child], ids[child], distances[child + 1], ids[child + 1])) child++;
    if (!precedes(distance, id, distances[child], ids[child])) break;
    ids[place] = ids[child];
    distances[place] = distances[child];
    place = child;
  }
  ids[place] = id;
  distances[place] = distance;
}

function sortHeap(ids: Int32Array, distances: Float64Array): void {
  for (let last = ids.length - 1; last > 0; last--) {
    const id = ids[0];
    const distance = distances[0];
    ids[0] = ids[last];
    distances[0] = distances[last];
    ids[last] = id;
    distances[last] = distance;
    sinkTop(ids, distances, last);
  }
}

/** A radius for each point, in the tree's order, and the largest under each node. */
export interface Reaches {
  readonly ofPoints: Float64Array;
  readonly ofNodes: Float64Array;
}

/** Prepares for searches in which each point has a radius of its own. `radii` is by id. */
export function reachesOf({ ids, firstLeaf, starts, ends }: KdTree, radii: Float64Array): Reaches {
  const ofPoints = Float64Array.from(ids, (id) => radii[id]);
  const ofNodes = new Float64Array(2 * firstLeaf);
  for (let node = firstLeaf; node < 2 * firstLeaf; node++) {
    for (let point = starts[node]; point < ends[node]; point++) {
      ofNodes[node] = Math.max(ofNodes[node], ofPoints[point]);
    }
  }
  for (let node = firstLeaf - 1; node > 0; node--) ofNodes[node] = Math.max(ofNodes[2 * node], ofNodes[2 * node + 1]);
  return { ofPoints, ofNodes };
}

/**
 * Writes to `found` the ids of the points within a radius of `query`, and gives their number.
 * It may include a point that misses by a rounding error, and never leaves one out for that.
 */
export function findWithin(tree: KdTree, query: Float64Array, radius: number | Reaches, found: Int32Array): number {
  const { firstLeaf, starts, ends, ids, axes, cuts } = tree;
  const reaches = typeof radius === 'number' ? undefined : radius;
  let limit = typeof radius === 'number' ? squaredWithSlack(radius) : 0;
  let count = 0;
  waiting[0] = 1;
  for (let depth = 1; depth > 0; ) {
    let node = waiting[--depth];
    if (reaches) limit = squaredWithSlack(reaches.ofNodes[node]);
    if (squaredToBox(tree, node, query) > limit) continue;
    while (node < firstLeaf) {
      if (reaches) limit = squaredWithSlack(reaches.ofNodes[node]);
      const pastCut = query[axes[node]] - cuts[node];
      node = 2 * node + +(pastCut > 0);
      waiting[depth] = node ^ 1;
      depth += +(pastCut * pastCut <= limit);
    }
    for (let point = starts[node]; point < ends[node]; point++) {
      const pointLimit = reaches ? squaredWithSlack(reaches.ofPoints[point]) : limit;
      if (squaredToPoint(tree, point, query) <= pointLimit) found[count++] = ids[point];
    }
  }
  return count;
}

/** Writes to `found` the ids of the points in a closed box, until it is full, and gives their number. */
export function findInBox(tree: KdTree, low: Float64Array, high: Float64Array, found: Int32Array): number {
  const { dimensions, points, firstLeaf, starts, ends, lows, highs, ids } = tree;
  let count = 0;
  waiting[0] = 1;
  for (let depth = 1; depth > 0; ) {
    const node = waiting[--depth];
    if (!isWithin(low, high, highs, lows, node * dimensions)) continue;
    const isCovered = isWithin(low, high, lows, highs, node * dimensions);
    if (node < firstLeaf && !isCovered) {
      waiting[depth++] = 2 * node + 1;
      waiting[depth++] = 2 * node;
      continue;
    }
    for (let point = starts[node]; point < ends[node]; point++) {
      if (!isCovered && !isWithin(low, high, points, points, point * dimensions)) continue;
      found[count++] = ids[point];
      if (count === found.length) return count;
    }
  }
  return count;
}

/** Whether, on every axis, `above` is at least `low` and `below` is at most `high`. */
function isWithin(
  low: Float64Array,
  high: Float64Array,
  above: Float64Array,
  below: Float64Array,
  at: number,
): boolean {
  for (let axis = 0; axis < low.length; axis++) {
    if (above[at + axis] < low[axis] || below[at + axis] > high[axis]) return false;
  }
  return true;
}
