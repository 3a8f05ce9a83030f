// The schema as a tree of lists, structs and leaves, with the rules for older spellings of lists and maps from
// https://github.com/apache/parquet-format/blob/master/LogicalTypes.md#nested-types
import { listOf, type SqlType } from '../../../../planner/types.js';
import { expect } from '../../binary/damage.js';
import { usableNames } from '../../names.js';
import { CONVERTED, LOGICAL, REPETITION } from '../codes.js';
import type { Struct } from '../thrift.js';
import { isAnnotated, type LeafType, leafTypeOf, type TypeHints } from './leaf-types.js';

/** Levels are held in bytes. */
const MAX_DEPTH = 200;

/** Where a node stands, in terms of the levels that are stored with each value of the leaves below it. */
export interface Levels {
  /** From this definition level up, the node is not NULL. */
  readonly definition: number;
  /** From this definition level up, the innermost list around the node has an element, so the node has a row. */
  readonly presence: number;
  /** The number of lists around the node. A higher repetition level continues the node's row. */
  readonly repetition: number;
}

/** `index` is the place of the leaf's chunk in each row group. */
export type Leaf = Readonly<{ kind: 'leaf'; index: number; levels: Levels }> & LeafType;
export type ListNode = Readonly<{ kind: 'list'; type: SqlType; levels: Levels; element: SchemaNode }>;
export type StructNode = Readonly<{ kind: 'struct'; type: SqlType; levels: Levels; fields: readonly SchemaNode[] }>;
export type SchemaNode = Leaf | ListNode | StructNode;

export interface SchemaColumn {
  readonly name: string;
  readonly node: SchemaNode;
}

interface Branch {
  readonly name: string;
  readonly element: Struct;
  readonly repetition: number;
  readonly children: readonly Branch[];
  /** Present for a leaf. */
  readonly leaf?: LeafType & { readonly index: number };
}

export function schemaOf(elements: readonly Struct[], hints: TypeHints): SchemaColumn[] {
  const { children } = treeOf(elements, hints);
  expect(children.length > 0, 'it has no columns');
  const names = usableNames(children.map((child) => child.name));
  const top = { definition: 0, presence: 0, repetition: 0 };
  return children.map((child, position) => ({ name: names[position], node: fieldNode(child, top) }));
}

export function leavesOf(node: SchemaNode): Leaf[] {
  if (node.kind === 'leaf') return [node];
  return node.kind === 'list' ? leavesOf(node.element) : node.fields.flatMap(leavesOf);
}

function treeOf(elements: readonly Struct[], hints: TypeHints): Branch {
  let next = 0;
  let leafCount = 0;

  function readBranch(depth: number): Branch {
    expect(next < elements.length, 'its schema is damaged');
    expect(depth < MAX_DEPTH, 'its schema is nested too deeply');
    const element = elements[next++];
    const children: Branch[] = [];
    while (children.length < (element.number(5) ?? 0)) children.push(readBranch(depth + 1));
    const branch = { name: element.text(4) ?? '', element, repetition: element.number(3) ?? 0, children };
    if (children.length > 0 || depth === 0) return branch;
    expect(element.number(1) !== undefined, `the group "${branch.name}" has no fields`);
    const index = leafCount++;
    return { ...branch, leaf: { index, ...leafTypeOf(element, index, hints) } };
  }

  return readBranch(0);
}

/** A repeated field outside a list or a map is a list by itself. */
function fieldNode(branch: Branch, parent: Levels): SchemaNode {
  if (branch.repetition === REPETITION.repeated) return listNode(parent, (inner) => valueNode(branch, inner));
  const isOptional = branch.repetition === REPETITION.optional;
  return valueNode(branch, isOptional ? { ...parent, definition: parent.definition + 1 } : parent);
}

/** A node for the branch, whose own repetition is already counted in `levels`. */
function valueNode(branch: Branch, levels: Levels): SchemaNode {
  const { element, children, leaf } = branch;
  if (leaf) return { kind: 'leaf', levels, ...leaf };
  const [entry] = children;
  const canBeList = children.length === 1 && entry.repetition === REPETITION.repeated;
  if (canBeList && isAnnotated(element, LOGICAL.map, CONVERTED.map, CONVERTED.mapKeyValue)) {
    return listNode(levels, (inner) => mapEntryNode(entry, inner));
  }
  if (canBeList && isAnnotated(element, LOGICAL.list, CONVERTED.list)) {
    return listNode(levels, (inner) =>
      isWrapper(entry, branch.name) ? fieldNode(entry.children[0], inner) : valueNode(entry, inner),
    );
  }
  return structNode(children, usableNames(children.map((child) => child.name)), levels);
}

/** Whether the repeated field of a list only wraps the element. In older files it is the element. */
function isWrapper({ name, children }: Branch, listName: string): boolean {
  if (children.length !== 1 || children[0].repetition === REPETITION.repeated) return false;
  return name !== 'array' && name !== `${listName}_tuple`;
}

function mapEntryNode(entry: Branch, levels: Levels): SchemaNode {
  if (entry.children.length === 2) return structNode(entry.children, ['key', 'value'], levels);
  return entry.children.length === 1 ? fieldNode(entry.children[0], levels) : valueNode(entry, levels);
}

function listNode(levels: Levels, elementAt: (inner: Levels) => SchemaNode): ListNode {
  const definition = levels.definition + 1;
  const element = elementAt({ definition, presence: definition, repetition: levels.repetition + 1 });
  return { kind: 'list', type: listOf(element.type), levels, element };
}

function structNode(children: readonly Branch[], names: readonly string[], levels: Levels): StructNode {
  const fields = children.map((child) => fieldNode(child, levels));
  const type: SqlType = { kind: 'struct', fields: fields.map(({ type }, at) => ({ name: names[at], type })) };
  return { kind: 'struct', type, levels, fields };
}
