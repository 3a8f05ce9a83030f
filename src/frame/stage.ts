import { hasClauses, selectAll } from '../../grammar/build.js';
import type { Query, Select, SelectItem, TableReference } from '../../grammar/tree.js';
import type { Eventually } from '../../planner/catalog.js';
import type { Field } from '../../planner/types.js';
import { distinctIdentifiers } from '../javascript/names.js';
import { nodesOfTree } from '../session/rewrite.js';
import type { Session } from '../session/session.js';
import { hasName } from './checks.js';
import { withInnerFrames } from './inner-frames.js';
import { derived } from './nodes.js';

/** What a verb does to the query before it. */
export type Step = (input: Stage) => Eventually<Stage>;

/** A chain's query after some of its steps, during one run. Names are handed on so that few steps have to bind it. */
export class Stage {
  #names: readonly string[] | undefined;

  constructor(
    readonly session: Session,
    readonly query: Query,
    names?: readonly string[],
  ) {
    this.#names = names;
  }

  /** The query, ready for the binder. */
  finish(): Promise<Query> {
    return withInnerFrames(this.query, this.session);
  }

  async names(): Promise<readonly string[]> {
    this.#names ??= distinctIdentifiers(await this.session.columnNames(await this.finish()));
    return this.#names;
  }

  /** Dearer than `names`: the types of a text file are checked against all its rows. */
  async fields(): Promise<readonly Field[]> {
    const fields = await this.session.fields(await this.finish());
    const names = distinctIdentifiers(fields.map(({ name }) => name));
    this.#names = names;
    return fields.map(({ type }, position) => ({ name: names[position], type }));
  }

  /** The next stage, with other rows but these columns. */
  withRows(query: Query): Stage {
    return new Stage(this.session, query, this.#names);
  }

  /** The next stage, with other columns. */
  withQuery(query: Query, names?: readonly string[]): Stage {
    return new Stage(this.session, query, names);
  }

  withItems(items: readonly SelectItem[], names?: readonly string[]): Stage {
    return this.withQuery(this.project(items), names);
  }

  /** These rows with other columns. A WHERE would see the new names too, so one that uses any of them stays apart. */
  project(items: readonly SelectItem[]): Select {
    const select = this.select();
    const aliases = items.flatMap(({ alias }) => alias ?? []);
    const clashes = nodesOfTree(select.where).some((node) => node.kind === 'column' && hasName(aliases, node.path[0]));
    return { ...(clashes ? selectAll(derived(select)) : select), items };
  }

  /** `SELECT * FROM … [WHERE …]` for these rows: the query itself if it is no more than that, as one would write it. */
  select(): Select {
    return isOpen(this.query) ? this.query : selectAll(derived(this.query));
  }

  /** These rows as a table in FROM. */
  table(alias?: string): TableReference {
    const { query } = this;
    const source = isOpen(query) && !query.where ? query.from : undefined;
    if (!source || source.kind === 'join' || source.alias) return { ...derived(query, alias), isolated: true };
    return alias === undefined ? source : { ...source, alias: { name: alias } };
  }
}

function isOpen(query: Query): query is Query & Select {
  if (query.kind !== 'select' || hasClauses(query) || !query.from || query.from.kind === 'join') return false;
  const { items, distinct, distinctOn, groupBy, having, windows, qualify, sample } = query;
  if (distinct || distinctOn || groupBy || having || windows || qualify || sample || items.length !== 1) return false;
  const [{ expression }] = items;
  return (
    expression.kind === 'star' &&
    !(expression.qualifier ?? expression.exclude ?? expression.replace ?? expression.rename)
  );
}
