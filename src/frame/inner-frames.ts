// A frame inside an expression or a template. Its tree is built only when the outer query runs.
import { OgiveError } from '../../grammar/errors.js';
import type { Query, TableReference } from '../../grammar/tree.js';
import { commonTableNames, nodesOfTree, rewriteTree, type TreeNode } from '../session/rewrite.js';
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
  for (const frame of frames) queries.set(frame, await session.queryOf(frame!));
  const commonNames = commonTableNames(tree);
  for (const query of queries.values()) refuseCapture(query, commonNames);
  return rewriteTree(tree, (node) => {
    const query = queries.get(frameAt(node));
    return query ? { kind: 'derived', query } : node;
  });
}

/** A frame must give the same rows wherever it is put, so a WITH around it may not take over one of its tables. */
function refuseCapture(query: Query, commonNames: ReadonlySet<string>): void {
  if (commonNames.size === 0) return;
  const own = commonTableNames(query);
  for (const node of nodesOfTree(query)) {
    const name = node.kind === 'table' && node.path.length === 1 ? node.path[0].toLowerCase() : undefined;
    if (name === undefined || own.has(name) || !commonNames.has(name)) continue;
    throw new OgiveError('bind', `WITH ${name} hides a table that a frame in the query reads. Give it another name.`);
  }
}
