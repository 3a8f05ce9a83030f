// Chooses the order of inner joins, and which side of each is held in memory.
import { conjunctsOf, isVolatile, type Scalar } from '../../expression.js';
import type { Join, Plan } from '../../plan.js';
import { mapInputs } from '../../plan-walk.js';
import type { Rule } from '../rule.js';
import {
  costOfJoin,
  type JoinTree,
  joinTrees,
  leavesOf,
  rowsOfJoin,
  shareOfPairs,
  TRIVIAL_ROWS,
} from './join-graph.js';

/** The exhaustive search takes 3^n steps. */
const MAX_EXHAUSTIVE_INPUTS = 10;

export const orderJoins: Rule = ({ plan, columns }) => ({ plan: visit(plan), columns });

function canMove(plan: Plan): plan is Join {
  return plan.kind === 'join' && plan.type === 'inner' && !plan.keepsOrder && !isVolatile(plan.condition);
}

function visit(plan: Plan): Plan {
  if (!canMove(plan)) return mapInputs(plan, visit);
  const inputs: Plan[] = [];
  const conjuncts: Scalar[] = [];
  const gather = (node: Plan): void => {
    if (!canMove(node)) return void inputs.push(visit(node));
    gather(node.left);
    gather(node.right);
    conjuncts.push(...conjunctsOf(node.condition));
  };
  gather(plan);
  const leaves = leavesOf(inputs, conjuncts);
  const isWorthSearching = leaves.length <= MAX_EXHAUSTIVE_INPUTS && leaves.some((leaf) => leaf.rows > TRIVIAL_ROWS);
  return ((isWorthSearching && cheapestTree(leaves)) || greedyTree(leaves)).plan;
}

interface Candidate {
  readonly a: JoinTree;
  readonly b: JoinTree;
  readonly share: number;
  readonly score: number;
}

/** Dynamic programming over the connected subsets (Vance and Maier, 1996). Undefined if a cross product is needed. */
function cheapestTree(leaves: readonly JoinTree[]): JoinTree | undefined {
  const trees = new Array<JoinTree | undefined>(2 ** leaves.length);
  for (const [position, leaf] of leaves.entries()) trees[2 ** position] = leaf;
  for (let subset = 3; subset < trees.length; subset++) {
    let best: Candidate | undefined;
    for (let part = (subset - 1) & subset; part > subset - part; part = (part - 1) & subset) {
      const [a, b] = [trees[part], trees[subset - part]];
      const share = a && b && shareOfPairs(a, b);
      if (!a || !b || share === undefined) continue;
      const score = costOfJoin(a, b, share);
      if (!best || score < best.score) best = { a, b, share, score };
    }
    if (best) trees[subset] = joinTrees(best.a, best.b, best.share);
  }
  return trees.at(-1);
}

/** Always makes the join with the smallest result next (Fegaras, 1998), and cross products last. */
function greedyTree(leaves: readonly JoinTree[]): JoinTree {
  let trees: JoinTree[] = [];
  let candidates: Candidate[] = [];
  const add = (a: JoinTree): void => {
    for (const b of trees) {
      const share = shareOfPairs(a, b);
      if (share !== undefined) candidates.push({ a, b, share, score: rowsOfJoin(a, b, share) });
    }
    trees.push(a);
  };
  for (const leaf of leaves) add(leaf);
  while (trees.length > 1) {
    const { a, b, share } = candidates.length > 0 ? lowest(candidates) : smallestProduct(trees);
    const isLeft = (tree: JoinTree): boolean => tree !== a && tree !== b;
    trees = trees.filter(isLeft);
    candidates = candidates.filter((candidate) => isLeft(candidate.a) && isLeft(candidate.b));
    add(joinTrees(a, b, share));
  }
  return trees[0];
}

function lowest(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((best, candidate) => (candidate.score < best.score ? candidate : best));
}

function smallestProduct(trees: readonly JoinTree[]): Candidate {
  const [a, b] = trees.toSorted((first, second) => first.rows - second.rows);
  return { a, b, share: 1, score: a.rows * b.rows };
}
