// Names that a program gives to its data and frames.
import type { Source } from '../../exec/source.js';
import { selectAll } from '../../grammar/build.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Query, TableReference } from '../../grammar/tree.js';
import type { View } from '../../planner/catalog.js';
import type { FrameResults } from '../frame/results.js';
import { sourceOfTable } from '../storage/stored-table.js';
import { queryOfSource } from './embedded.js';
import { commonTableNames, nodesOfTree, rewriteTree, type TreeNode } from './rewrite.js';
import { type Entry, keyOf } from './schema.js';
import type { Session } from './session.js';

/** A frame that needs its own columns in order to be built would otherwise open itself without end. */
const MOST_OPENINGS_AT_ONCE = 2000;

/** A dot in the name parts a database from its table, unless a table has the whole name. */
export function tableQuery(name: string, session: Session): Query {
  const dot = name.indexOf('.');
  const isWhole = dot < 0 || session.schema.locate([name]) !== undefined;
  return selectAll({ kind: 'table', path: isWhole ? [name] : [name.slice(0, dot), name.slice(dot + 1)] });
}

export function registerSource(name: string, source: Source, session: Session): void {
  session.setEntry(name.toLowerCase(), { kind: 'registered', name, open: () => source });
}

/** Where the frame reads the name that it takes, it reads what had the name before. */
export function registerFrame<Row>(name: string, frame: FrameResults<Row>, session: Session): void {
  const previous = session.schema.entries.get(name.toLowerCase());
  let openings = 0;

  async function open(): Promise<View> {
    try {
      if (++openings > MOST_OPENINGS_AT_ONCE) {
        throw new OgiveError('limit', `The frame registered as "${name}" refers to itself. Register its collect().`);
      }
      const query = await session.queryOf(frame);
      return { query: previous ? await pinned(query, previous) : query };
    } finally {
      openings--;
    }
  }

  session.setEntry(name.toLowerCase(), { kind: 'registered', name, open });
}

/** The query with each use of the entry's name replaced by the entry itself. */
async function pinned(query: Query, entry: Entry): Promise<Query> {
  const key = entry.name.toLowerCase();
  const isUse = (node: TreeNode): node is TableReference & { kind: 'table' } =>
    node.kind === 'table' && node.path.length === 1 && keyOf(node.path) === key;
  if (commonTableNames(query).has(key) || !nodesOfTree(query).some(isUse)) return query;
  const old = entry.kind === 'table' ? sourceOfTable(entry.table) : await entry.open();
  const rows = 'query' in old ? queryOfView(old, entry.name) : queryOfSource(old);
  return rewriteTree(query, (node) =>
    isUse(node) ? { kind: 'derived', query: rows, alias: node.alias ?? { name: entry.name } } : node,
  );
}

function queryOfView({ query, columns }: View, name: string): Query {
  return columns ? selectAll({ kind: 'derived', query, alias: { name, columns } }) : query;
}
