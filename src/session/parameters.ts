// Parameters become values in the tree, so that queries with different parameters can be combined freely.
import { OgiveError, type Span } from '../../grammar/errors.js';
import { sameName } from '../../grammar/names.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { Expression } from '../../grammar/tree.js';
import { isTypedArray, tagOf } from '../javascript/kinds.js';
import { rewriteTree, type TreeNode } from './rewrite.js';

/** Values for `?` and `$1` in order, or for `$name` by name. */
export type Parameters = readonly unknown[] | Readonly<Record<string, unknown>>;

export function missingParameter(key: number | string, at?: Span, given: readonly string[] = []): OgiveError {
  const hint = typeof key === 'string' ? didYouMean(key, given) : '';
  return new OgiveError('bind', `No value was given for the parameter $${key}.${hint}`, { at });
}

/** A copy, since a lazy frame may run long after its caller has reused the array. */
export function copyParameters(parameters: Parameters | undefined): Parameters | undefined {
  if (Array.isArray(parameters)) return [...parameters];
  return tagOf(parameters) === 'Object' ? { ...(parameters as Record<string, unknown>) } : parameters;
}

export function withParameters<Tree>(tree: Tree, parameters: Parameters | undefined): Tree {
  if (parameters === undefined) return tree;
  const isPositional = Array.isArray(parameters);
  if (!isPositional && tagOf(parameters) !== 'Object') {
    throw new OgiveError('type', 'Parameters are given as an array, or as an object for named ones.');
  }
  if (!isPositional && Object.values(parameters).some((value) => tagOf(value) === 'AbortSignal')) {
    const advice = 'Options follow them, as in exec(text, [], { signal }), or go to a result method such as toArray.';
    throw new OgiveError('type', `A signal was given among the parameters. ${advice}`);
  }
  let highest = 0;
  const filled = rewriteTree(tree, (node) => {
    if (node.kind !== 'parameter') return spreadSet(node);
    const { key, at } = node;
    if (typeof key === 'number') highest = Math.max(highest, key);
    return { kind: 'value', value: valueFor(key, parameters, at), at };
  });
  if (isPositional && parameters.length > highest) {
    throw new OgiveError('bind', `The SQL takes ${highest} parameter values, but ${parameters.length} were given.`);
  }
  return filled;
}

function valueFor(key: number | string, parameters: Parameters, at?: Span): unknown {
  if (Array.isArray(parameters)) {
    if (typeof key === 'number' && key <= parameters.length) return parameters[key - 1];
    throw missingParameter(key, at);
  }
  const names = Object.keys(parameters);
  const wanted = String(key);
  const name = names.includes(wanted) ? wanted : names.find((each) => sameName(each, wanted));
  if (name === undefined) throw missingParameter(key, at, names);
  return (parameters as Record<string, unknown>)[name];
}

/** An array after IN, with or without parentheses, stands for its items. Other nodes pass unchanged. */
export function spreadSet(node: TreeNode): TreeNode {
  if (node.kind !== 'inList' && (node.kind !== 'in' || node.items.length !== 1)) return node;
  const set = node.kind === 'in' ? node.items[0] : node.list;
  if (set.kind !== 'value' || !isCollection(set.value)) return node;
  const items = Array.from(set.value, (value): Expression => ({ kind: 'value', value, at: set.at }));
  return { kind: 'in', operand: node.operand, items, negated: node.negated, at: node.at };
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set || (isTypedArray(value) && tagOf(value) !== 'Uint8Array');
}
