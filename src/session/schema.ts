// Everything that has a name in a database.
import type { Source } from '../../exec/source.js';
import { OgiveError, type Span } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { Eventually, View } from '../../planner/catalog.js';
import type { SqlType } from '../../planner/types.js';
import type { SqliteDatabase } from '../io/sqlite/attach.js';
import type { StoredTable } from '../storage/stored-table.js';

/** The name of the database that holds the tables in memory. */
export const MEMORY = 'memory';

export type Entry =
  | Readonly<{ kind: 'table'; name: string; table: StoredTable }>
  | Readonly<{ kind: 'view' | 'registered'; name: string; open: () => Eventually<Source | View> }>;

/** A database file, which is only read. */
export interface Attachment {
  readonly name: string;
  readonly database: SqliteDatabase;
}

/** Every key is a name in lower case. */
export class Schema {
  entries = new Map<string, Entry>();
  types = new Map<string, SqlType>();
  /** The table that each index is on. */
  indexes = new Map<string, string>();
  attachments = new Map<string, Attachment>();
  /** The database that USE chose, where names are looked for first. */
  current = MEMORY;
  /** How many statements are reading this. While any is, a change is made to a copy. */
  readers = 0;

  copy(): Schema {
    const copy = new Schema();
    copy.entries = new Map(this.entries);
    copy.types = new Map(this.types);
    copy.indexes = new Map(this.indexes);
    copy.attachments = new Map(this.attachments);
    copy.current = this.current;
    return copy;
  }

  /** The databases in which a name with this path is looked for, in order. */
  searchPath(path: readonly string[]): readonly string[] {
    const [first, second, ...rest] = path.slice(0, -1).map((part) => part.toLowerCase());
    if (rest.length > 0 || (second !== undefined && second !== 'main')) return [];
    if (this.attachments.has(first)) return [first];
    if (first === MEMORY || first === 'temp') return [MEMORY];
    if (first !== undefined && (first !== 'main' || second !== undefined)) return [];
    return this.current === MEMORY ? [MEMORY] : [this.current, MEMORY];
  }

  tableNames(database: string): readonly string[] {
    if (database !== MEMORY) return this.attachments.get(database)!.database.relations.map(({ name }) => name);
    return Array.from(this.entries.values(), (entry) => entry.name);
  }

  /** The tables and views that need no database before their name. */
  unqualifiedNames(): string[] {
    return this.searchPath(['']).flatMap((database) => this.tableNames(database));
  }

  /** The database that has the table or view, and its name as spelt there. */
  locate(path: readonly string[]): Readonly<{ database: string; name: string }> | undefined {
    const key = keyOf(path);
    for (const database of this.searchPath(path)) {
      const name =
        database === MEMORY
          ? this.entries.get(key)?.name
          : this.tableNames(database).find((each) => each.toLowerCase() === key);
      if (name !== undefined) return { database, name };
    }
    return undefined;
  }

  /** The table or view that a statement is to change, if there is one. */
  findOwn(path: readonly string[], at?: Span): Entry | undefined {
    const place = this.locate(path);
    if (place && place.database !== MEMORY) throw readOnly(place.database, at);
    return place && this.entries.get(keyOf(path));
  }

  storedTable(path: readonly string[], at?: Span): StoredTable {
    const entry = this.findOwn(path, at);
    if (!entry) throw this.unknownTable(path, at);
    if (entry.kind === 'table') return entry.table;
    const advice = 'CREATE TABLE … AS makes a copy that can be changed.';
    const kind = entry.kind === 'view' ? 'a view' : 'registered data';
    throw new OgiveError('bind', `"${entry.name}" is ${kind}, not a table. ${advice}`, { at });
  }

  /** Throws unless something can be created under this name. */
  checkCreatable(path: readonly string[], at?: Span): void {
    const databases = this.searchPath(path);
    if (databases.length === 0) throw this.unknownDatabase(path.slice(0, -1).join('.'), at);
    if (!databases.includes(MEMORY)) throw readOnly(databases[0], at);
  }

  unknownTable(path: readonly string[], at?: Span): OgiveError {
    const databases = this.searchPath(path);
    if (databases.length === 0) return this.unknownDatabase(path.slice(0, -1).join('.'), at);
    const holder = [...this.attachments.values()].find(({ name }) => this.locate([name, path.at(-1)!]));
    const near = databases.flatMap((database) => this.tableNames(database));
    const hint = holder ? ` Did you mean "${holder.name}.${path.at(-1)}"?` : didYouMean(path.at(-1)!, near);
    return new OgiveError('bind', `There is no table "${path.join('.')}".${hint}`, { at });
  }

  unknownDatabase(name: string, at?: Span): OgiveError {
    const hint = didYouMean(name, [MEMORY, ...this.attachments.keys()]);
    return new OgiveError('bind', `There is no database "${name}".${hint}`, { at });
  }
}

export function keyOf(path: readonly string[]): string {
  return path[path.length - 1].toLowerCase();
}

function readOnly(database: string, at?: Span): OgiveError {
  return new OgiveError('denied', `The attached database "${database}" is read-only.`, { at });
}
