// A frame's tree as SQL that stands alone: data that only the program holds is written out as VALUES.
import { cast, column, literal, selectAll } from '../../grammar/build.js';
import { OgiveError } from '../../grammar/errors.js';
import { parseType } from '../../grammar/parse.js';
import { printQuery } from '../../grammar/print.js';
import type { Query, TableReference } from '../../grammar/tree.js';
import { valueExpression } from '../../grammar/value.js';
import { typeName } from '../../planner/types.js';
import { commonTableNames, nodesOfTree, rewriteTree } from '../session/rewrite.js';
import type { Session } from '../session/session.js';
import type { RunOptions } from '../session/task.js';
import { item } from './nodes.js';
import { FrameResults } from './results.js';

export async function standaloneSql(query: Query, session: Session, options: RunOptions): Promise<string> {
  refuseCapture(query);
  const written = new Map<unknown, Query>();
  for (const node of nodesOfTree(query)) {
    if (node.kind !== 'embedded' || written.has(node.data)) continue;
    written.set(node.data, await valuesQuery(selectAll(node), session, options));
  }
  return printQuery(
    rewriteTree(query, (node) =>
      node.kind === 'embedded' ? { kind: 'derived', query: written.get(node.data)!, alias: node.alias } : node,
    ),
  );
}

/** SQL has no way to keep a WITH from taking over a table that a frame within its reach reads. */
function refuseCapture(query: Query): void {
  for (const holder of nodesOfTree(query)) {
    if (!('with' in holder) || !holder.with) continue;
    const read = nodesOfTree(holder).flatMap((node) =>
      node.kind === 'derived' && node.isolated ? tablesRead(node.query) : [],
    );
    const hidden = holder.with.tables.find(({ name }) => read.includes(name.toLowerCase()));
    if (hidden) {
      throw new OgiveError('bind', `As SQL, WITH ${hidden.name} would hide a table that a frame reads. Rename it.`);
    }
  }
}

function tablesRead(query: Query): string[] {
  const own = commonTableNames(query);
  const names = nodesOfTree(query).flatMap((node) =>
    node.kind === 'table' && node.path.length === 1 ? node.path : [],
  );
  return names.map((name) => name.toLowerCase()).filter((name) => !own.has(name));
}

/** Each value is written as its text, which holds any type exactly, and is cast back. */
async function valuesQuery(source: Query, session: Session, options: RunOptions): Promise<Query> {
  const fields = await session.fields(source, options);
  if (fields.length === 0) return emptyQuery(source, session, options);
  const asText = fields.map(({ name }) => item(cast(column(name), parseType('VARCHAR'))));
  const texts = await new FrameResults(session, () => ({ ...source, items: asText })).toRows(options);
  const rows = (texts.length > 0 ? texts : [fields.map(() => null)]).map((row) => row.map(valueExpression));
  const items = fields.map(({ name, type }) =>
    item(type.kind === 'null' ? literal(null) : cast(column(name), parseType(typeName(type))), name),
  );
  const alias = { name: 'data', columns: fields.map(({ name }) => name) };
  const from: TableReference = { kind: 'derived', query: { kind: 'values', rows }, alias };
  return { kind: 'select', items, from, where: texts.length > 0 ? undefined : literal(false) };
}

/** SQL has no table without columns. One without rows either can stand in, since its extra column shows no value. */
async function emptyQuery(source: Query, session: Session, options: RunOptions): Promise<Query> {
  const rows = await new FrameResults(session, () => source).toRows(options);
  if (rows.length > 0) throw new OgiveError('bind', 'SQL cannot express rows that have no columns.');
  return { kind: 'select', items: [item(literal(null))], where: literal(false) };
}
