// An attached SQLite database. It is held in memory, and read again whenever its files have changed.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { MemoryAccount } from '../../../exec/runtime/memory.js';
import type { Source } from '../../../exec/source.js';
import { sameName } from '../../../grammar/names.js';
import type { Access } from '../access.js';
import type { SingleLocation } from '../input/locations.js';
import { type Connection, loadSqlite, using } from './connection.js';
import { type Image, readImage, setUsesLog } from './image.js';
import { explainSqliteFailure, Relation } from './relation.js';
import { declarationOf, listEntries, type SchemaEntry } from './schema.js';

export interface SqliteDatabase {
  /** As of the last call of `table`. SQLite's own tables are not listed, but can be read. */
  readonly relations: readonly Readonly<{ name: string; kind: 'table' | 'view' }>[];
  /** The table or view with this name, in any letter case. One context sees one state of the database. */
  table(name: string, context: ExecutionContext): Promise<Source | undefined>;
  close(): void;
}

/** One state of the database. Connections last only as long as their work, so it holds nothing but memory. */
interface Snapshot {
  readonly image: Image;
  readonly connect: () => Connection;
  readonly entries: readonly SchemaEntry[];
  readonly relations: Map<SchemaEntry, Relation>;
}

export async function attachSqlite(
  location: SingleLocation,
  access: Access,
  context: ExecutionContext,
): Promise<SqliteDatabase> {
  const memory = new MemoryAccount(context.memory.pool);
  const seenBy = new WeakMap<ExecutionContext, Promise<Snapshot>>();
  let latest = await takeSnapshot(await readImage(location, access, context));
  let isClosed = false;
  memory.reserve(latest.image.bytes.length);

  async function newest(reader: ExecutionContext): Promise<Snapshot> {
    const known = latest;
    if (await known.image.isCurrent()) return known;
    memory.release();
    try {
      latest = await takeSnapshot(await known.image.readAgain(reader));
      return latest;
    } finally {
      memory.release();
      if (!isClosed) memory.reserve(latest.image.bytes.length);
    }
  }

  function snapshotFor(reader: ExecutionContext): Promise<Snapshot> {
    const snapshot = seenBy.get(reader) ?? newest(reader);
    seenBy.set(reader, snapshot);
    return snapshot;
  }

  return {
    get relations() {
      return latest.entries.filter(({ name }) => !name.startsWith('sqlite_'));
    },
    table: async (name, reader) => findRelation(await snapshotFor(reader), name)?.source(),
    close() {
      isClosed = true;
      memory.release();
    },
  };
}

async function takeSnapshot(image: Image): Promise<Snapshot> {
  const open = await loadSqlite();
  const connect = (): Connection => open(image.bytes);
  setUsesLog(image.bytes, false);
  try {
    return { image, connect, entries: using(connect(), listEntries), relations: new Map() };
  } catch (error) {
    throw explainSqliteFailure(error, `'${image.name}'`);
  }
}

function findRelation({ image, connect, entries, relations }: Snapshot, name: string): Relation | undefined {
  const entry = entries.find((each) => each.name === name) ?? entries.find((each) => sameName(each.name, name));
  if (!entry || relations.has(entry)) return entry && relations.get(entry);
  const subject = `${entry.kind} "${entry.name}" of '${image.name}'`;
  try {
    const declaration = using(connect(), (connection) => declarationOf(connection, entry));
    const relation = new Relation({ declaration, bytes: image.bytes, connect }, subject);
    relations.set(entry, relation);
    return relation;
  } catch (error) {
    throw explainSqliteFailure(error, subject);
  }
}
