// Queries over what a program holds: data, files, and plans to explain.
import type { Source } from '../../exec/source.js';
import { selectAll } from '../../grammar/build.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Statement } from '../../grammar/statements.js';
import type { NamedExpression, Query } from '../../grammar/tree.js';
import { VARCHAR } from '../../planner/types.js';
import type { FormatOptions } from '../io/format.js';
import { FILE_FUNCTIONS, formatOfPath } from '../io/formats.js';
import type { Location } from '../io/open.js';
import { withSqlNames } from '../io/options.js';
import { sourceOfValues } from '../storage/batch-source.js';
import { fileOpening, type Opener } from './catalog.js';

export function queryOfOpener(name: string, open: Opener): Query {
  return selectAll({ kind: 'embedded', name, data: open });
}

export function queryOfSource(source: Source): Query {
  return queryOfOpener(source.name, () => source);
}

/** Where SQL has a way to say the same, the tree says it that way, so that it can be printed and run again. */
export function queryOfLocation(location: Location, options: FormatOptions): Query {
  if (typeof options !== 'object' || options === null) throw new OgiveError('type', 'Options are given as an object.');
  const given = Object.entries(withSqlNames(options)).filter(([, value]) => value !== undefined);
  if (typeof location === 'string') {
    if (given.length === 0) return selectAll({ kind: 'file', path: location });
    const name = `read_${typeof options.format === 'string' ? options.format : formatOfPath(location)?.name}`;
    if (FILE_FUNCTIONS.includes(name) && given.every(([, value]) => isPlain(value))) {
      const named = given
        .filter(([option]) => option !== 'format')
        .map(([option, value]): NamedExpression => ({ name: option, value: { kind: 'value', value } }));
      return selectAll({ kind: 'tableCall', name, args: [{ kind: 'literal', value: location }], named });
    }
  }
  const copy = Object.fromEntries(given);
  return queryOfOpener('data', async ({ access, context }) =>
    (await fileOpening()).openSource(location, copy, access, context),
  );
}

function isPlain(value: unknown): boolean {
  if (typeof value !== 'object') return ['string', 'number', 'boolean'].includes(typeof value);
  const isContainer = Array.isArray(value) || value?.constructor === Object;
  return isContainer && Object.values(value!).every((item) => typeof item === 'string');
}

/** The query that gives a statement's rows, if it has any. EXPLAIN gives a row for each line of the plan. */
export function queryOfStatement(statement: Statement): Query | undefined {
  if (statement.kind === 'query') return statement.query;
  if (statement.kind !== 'explain') return undefined;
  return queryOfOpener('plan', async ({ explain }) => {
    const lines = (await explain(statement.query, statement.analyze)).trimEnd().split('\n');
    const rows = lines.map((line) => [line]);
    return sourceOfValues('plan', [{ name: 'plan', type: VARCHAR }], rows);
  });
}

export function onlyQuery(statements: readonly Statement[]): Query {
  if (statements.length === 0) throw new OgiveError('parse', 'There is no query in the text.');
  const query = statements.length === 1 ? queryOfStatement(statements[0]) : undefined;
  if (query) return query;
  const { at } = statements[Math.min(1, statements.length - 1)];
  throw new OgiveError('bind', 'sql() takes one query. Use exec() for other statements and for scripts.', { at });
}
