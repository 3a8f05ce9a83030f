// The columns that a FROM clause offers, by name.
import { OgiveError, type Span } from '../../grammar/errors.js';
import type { ColumnRef } from '../expression.js';

export interface ScopeEntry {
  readonly column: ColumnRef;
  /** The column's name in lower case. */
  readonly key: string;
  /** The table's name or alias in lower case, and the database that it was written with. */
  readonly table?: string;
  readonly database?: string;
  /** `hidden` is left out of every star. `merged` is one side of a USING column, and is reached only through its table. */
  readonly visibility: 'plain' | 'hidden' | 'merged';
}

export function entryOf(column: ColumnRef, table?: string): ScopeEntry {
  return { column, key: column.name.toLowerCase(), table: table?.toLowerCase(), visibility: 'plain' };
}

export class Scope {
  static readonly EMPTY = new Scope([]);
  readonly entries: readonly ScopeEntry[];

  constructor(entries: readonly ScopeEntry[]) {
    this.entries = entries;
  }

  beside(other: Scope): Scope {
    return new Scope(this.entries.concat(other.entries));
  }

  /** What `*` stands for. */
  visible(): ScopeEntry[] {
    return this.entries.filter((entry) => entry.visibility === 'plain');
  }

  /** What `table.*` stands for. */
  ofTable(table: string): ScopeEntry[] {
    const wanted = table.toLowerCase();
    return this.entries.filter((entry) => entry.table === wanted && entry.visibility !== 'hidden');
  }

  find(name: string, table: string | undefined, at?: Span, database?: string): ScopeEntry | undefined {
    const key = name.toLowerCase();
    const wanted = table?.toLowerCase();
    let found = this.entries.filter(
      (entry) => entry.key === key && (wanted === undefined ? entry.visibility !== 'merged' : entry.table === wanted),
    );
    if (found.length > 1 && database) found = found.filter((entry) => entry.database === database.toLowerCase());
    if (found.length > 1 && found.some((entry) => entry.visibility !== 'hidden')) {
      found = found.filter((entry) => entry.visibility !== 'hidden');
    }
    if (found.length > 1) throw ambiguous(name, found, at);
    return found[0];
  }
}

function ambiguous(name: string, found: readonly ScopeEntry[], at?: Span): OgiveError {
  const tables = new Set(found.map((entry) => entry.table));
  const advice =
    tables.size < found.length || tables.has(undefined)
      ? 'Give each table an alias of its own.'
      : `Write ${[...tables].map((table) => `${table}.${name}`).join(' or ')}.`;
  return new OgiveError('bind', `The column name "${name}" is ambiguous. ${advice}`, { at });
}

/** The columns with a suffix on each name that an earlier one has: a, a_1, a_2. */
export function withUniqueNames(columns: readonly ColumnRef[]): ColumnRef[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let name = column.name;
    for (let suffix = 1; taken.has(name.toLowerCase()); suffix++) name = `${column.name}_${suffix}`;
    taken.add(name.toLowerCase());
    return name === column.name ? column : { ...column, name };
  });
}

/** The columns under the names of a list such as `t(a, b)`, which may be the shorter. */
export function renamed(
  columns: readonly ColumnRef[],
  names: readonly string[] | undefined,
  owner: string,
  at?: Span,
): ColumnRef[] {
  if (!names) return withUniqueNames(columns);
  if (names.length > columns.length) {
    const message = `"${owner}" is given ${names.length} column names, but has only ${columns.length}.`;
    throw new OgiveError('bind', message, { at });
  }
  return withUniqueNames(columns.map((column, index) => ({ ...column, name: names[index] ?? column.name })));
}
