// A frame inside an expression or a template. Its tree is built only when the outer query runs.
import type { Query, TableReference } from '../../grammar/tree.js';
import { nodesOfTree, rewriteTree, type TreeNode } from '../session/rewrite.js';
import type { Session } from '../session/session.js';
import { FrameResults } from './results.js';

/** Stands for a frame in a tree, until `withInnerFrames` replaces it. */
export function frameReference(frame: FrameResults<unknown>): TableReference {
  return { kind: 'embedded', name: 'frame', data: frame };
}

function frameAt(node: TreeNode): FrameResults<unknown> | undefined {
  return node.kind === 'embedded' && node.data instanceof FrameResults ? node.data : undefined;
}

export async function withInnerFrames<Tree>(tree: Tree, session: Session): Promise<Tree> {
  const frames = new Set(nodesOfTree(tree).map(frameAt));
  frames.delete(undefined);
  if (frames.size === 0) return tree;
  const queries = new Map<FrameResults<unknown> | undefined, Query>();
  for (const frame of frames) queries.set(frame, await innerQuery(frame!, session));
  return rewriteTree(tree, (node) => {
    const query = queries.get(frameAt(node));
    return query ? { kind: 'derived', query, isolated: true } : node;
  });
}

/** Frames may lie within each other to any depth, so each is built on a fresh stack. */
export async function innerQuery(frame: FrameResults<unknown>, session: Session): Promise<Query> {
  await Promise.resolve();
  return session.queryOf(frame);
}
