import type { Expression, Query, TableReference } from '../../grammar/tree.js';

export type TreeNode = Expression | TableReference | Query;

/**
 * A syntax tree with its nodes changed, from the leaves up. Parts that stay the same are shared.
 * `change` also meets the tree's other objects, and gives back whatever it does not recognise by its `kind`.
 * It does not meet what lies within a node that `isLeaf` picks.
 */
export function rewriteTree<Tree>(
  tree: Tree,
  change: (node: TreeNode) => TreeNode,
  isLeaf?: (node: TreeNode) => boolean,
): Tree {
  if (typeof tree !== 'object' || tree === null) return tree;
  if (Array.isArray(tree)) {
    const items = tree.map((item: unknown) => rewriteTree(item, change, isLeaf));
    return items.some((item, index) => item !== tree[index]) ? (items as Tree) : tree;
  }
  let node = tree as Record<string, unknown>;
  // What these two hold is the program's, and no part of the tree.
  const holdsData = node.kind === 'value' || node.kind === 'embedded';
  if (holdsData || isLeaf?.(node as unknown as TreeNode)) return change(node as unknown as TreeNode) as Tree;
  for (const key in tree) {
    const child = key === 'at' ? tree[key] : rewriteTree(tree[key], change, isLeaf);
    if (child !== tree[key]) node = { ...node, [key]: child };
  }
  return change(node as unknown as TreeNode) as Tree;
}

export function nodesOfTree(tree: unknown): TreeNode[] {
  const nodes: TreeNode[] = [];
  rewriteTree(tree, (node) => {
    nodes.push(node);
    return node;
  });
  return nodes;
}

/** The names, in lower case, that any WITH in the tree defines. */
export function commonTableNames(tree: unknown): Set<string> {
  const tables = nodesOfTree(tree).flatMap((node) => ('with' in node ? (node.with?.tables ?? []) : []));
  return new Set(tables.map((table) => table.name.toLowerCase()));
}
