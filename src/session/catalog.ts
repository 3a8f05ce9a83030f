// What the binder sees of a database during one attempt at one statement.
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { onDemand } from '../../exec/runtime/on-demand.js';
import type { Source } from '../../exec/source.js';
import { OgiveError, type Span } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { Query } from '../../grammar/tree.js';
import type { Catalog, Eventually, View } from '../../planner/catalog.js';
import { type Constant, scalarKey } from '../../planner/expression.js';
import type { SqlType } from '../../planner/types.js';
import type { Access } from '../io/access.js';
import { FILE_FUNCTIONS, formatOfPath } from '../io/formats.js';
import type { Location } from '../io/open.js';
import { javascriptValue } from '../javascript/output.js';
import { sourceOfTable } from '../storage/stored-table.js';
import { MEMORY, type Schema } from './schema.js';
import { series } from './table-functions/series.js';

/** The `data` of an embedded table reference. */
export type Opener = (catalog: StatementCatalog) => Eventually<Source>;

export const fileOpening = onDemand(() => import('../io/open.js'));

export const TABLE_FUNCTIONS: readonly string[] = ['range', 'generate_series', 'ogive_functions', ...FILE_FUNCTIONS];

/** Far more than any query needs, but soon reached by views that refer to each other in a circle. */
const MOST_VIEW_USES = 10_000;

export class StatementCatalog implements Catalog {
  /** The views that were read, by lower-case name. */
  readonly viewsUsed = new Set<string>();
  showsTypes = false;
  readonly #opened = new Map<unknown, Eventually<Source>>();
  #viewUses = 0;

  constructor(
    readonly schema: Schema,
    readonly access: Access,
    readonly context: ExecutionContext,
    /** Gives the lines of a query's plan, for EXPLAIN. */
    readonly explain: (query: Query, analyze: boolean) => Promise<string>,
  ) {}

  get types(): ReadonlyMap<string, SqlType> {
    return this.schema.types;
  }

  relation(path: readonly string[], at?: Span): Eventually<Source | View> {
    if (path.length === 2 && path[0].toLowerCase() === 'information_schema') {
      return import('./information-schema.js').then((views) => views.informationView(path[1], this.schema, at));
    }
    const place = this.schema.locate(path);
    if (place?.database !== MEMORY) return this.#outside(path, at);
    const { name } = place;
    const entry = this.schema.entries.get(name.toLowerCase())!;
    if (entry.kind === 'table') return this.#once(entry, () => sourceOfTable(entry.table));
    if (++this.#viewUses > MOST_VIEW_USES) {
      throw new OgiveError('limit', `The view "${name}" refers to itself, or views are nested too deeply.`, { at });
    }
    this.viewsUsed.add(name.toLowerCase());
    return entry.open();
  }

  file(path: string): Eventually<Source> {
    return this.#once(JSON.stringify(path), async () =>
      (await fileOpening()).openSource(path, {}, this.access, this.context),
    );
  }

  call(name: string, args: readonly Constant[], named: ReadonlyMap<string, Constant>, at?: Span): Eventually<Source> {
    if (FILE_FUNCTIONS.includes(name)) return this.#readFiles(name, args, named, at);
    if (!TABLE_FUNCTIONS.includes(name)) {
      throw new OgiveError('bind', `There is no table function "${name}".${didYouMean(name, TABLE_FUNCTIONS)}`, { at });
    }
    const [option] = named.keys();
    if (option !== undefined) throw new OgiveError('bind', `${name} has no option "${option}".`, { at });
    if (name !== 'ogive_functions') return series(name, args, this.context.settings, at);
    if (args.length > 0) throw new OgiveError('type', 'ogive_functions takes no arguments.', { at });
    return import('./table-functions/function-list.js').then((list) => list.functionList(this.context.functions));
  }

  embedded(data: unknown): Eventually<Source> {
    return this.#once(data, () => (data as Opener)(this));
  }

  tableNames(database?: string, at?: Span): readonly string[] {
    if (database === undefined) return [...new Set(this.schema.unqualifiedNames())].sort();
    const found = this.schema.searchPath([database, '']).at(0);
    if (found === undefined) throw this.schema.unknownDatabase(database, at);
    return this.schema.tableNames(found).toSorted();
  }

  noteTypeShown(): void {
    this.showsTypes = true;
  }

  /** Checks the types of every file that was opened against all its rows. Throws `SchemaChanged` if any were wrong. */
  async settle(): Promise<void> {
    for (const source of this.#opened.values()) await (await source).settle?.(this.context);
  }

  /** An attached database is asked even for a name that it did not list, since its file may have changed. */
  async #outside(path: readonly string[], at?: Span): Promise<Source> {
    const attachment = this.schema.attachments.get(this.schema.searchPath(path)[0]);
    const source = await attachment?.database.table(path.at(-1)!, this.context);
    if (source) return this.#once(source, () => source);
    if (formatOfPath(path.join('.'))) return this.file(path.join('.'));
    throw this.schema.unknownTable(path, at);
  }

  #readFiles(
    name: string,
    args: readonly Constant[],
    named: ReadonlyMap<string, Constant>,
    at?: Span,
  ): Eventually<Source> {
    const location = args.length === 1 ? args[0].value : null;
    const paths: unknown[] = Array.isArray(location) ? location : [location];
    if (!paths.every((path) => typeof path === 'string')) {
      throw new OgiveError('type', `${name} takes a path or a list of paths, and then options by name.`, { at });
    }
    const options = Array.from(named, ([option, { value, type }]) => [option, javascriptValue(value, type)]);
    const key = JSON.stringify([name, paths, Array.from(named, ([option, value]) => [option, scalarKey(value)])]);
    return this.#once(key, async () => {
      const { callFileFunction } = await fileOpening();
      return callFileFunction(name, location as Location, Object.fromEntries(options), this.access, this.context);
    });
  }

  #once(key: unknown, open: () => Eventually<Source>): Eventually<Source> {
    if (!this.#opened.has(key)) this.#opened.set(key, open());
    return this.#opened.get(key)!;
  }
}
