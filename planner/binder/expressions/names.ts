// What a name such as `a.b.c` stands for.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import { didYouMean } from '../../../grammar/suggest.js';
import type { ColumnRef, Scalar } from '../../expression.js';
import type { Context } from '../context.js';
import type { ResolvedName } from '../syntax.js';
import { fieldOf, structOfScalars } from './functions.js';

/** A value, and how many parts of the path it took to name it. The rest are struct fields. */
type Found = Readonly<{ value: Scalar; length: number }>;

export function bindName({ path, bound, at }: ResolvedName, context: Context): Scalar {
  if (bound) return mentioned(bound, context, at);
  const { binder } = context;
  for (let level: Context | undefined = context; level; level = level.outer) {
    const found = findParameter(path, level, context, at) ?? findColumn(path, level, at) ?? findRow(path, level, at);
    if (!found) continue;
    if (level !== context) binder.outerReferences++;
    return path.slice(found.length).reduce((struct, name) => fieldOf(struct, name, binder, at), found.value);
  }
  throw unknownName(path, context, at);
}

function mentioned(column: ColumnRef, { stage, allows }: Context, at?: Span): ColumnRef {
  if (allows.includes('aggregate')) stage.mentions.set(column.id, at);
  return column;
}

function findParameter([name]: readonly string[], level: Context, context: Context, at?: Span): Found | undefined {
  const value = level.parameters?.find((parameter) => sameName(parameter.name, name));
  if (!value || level === context) return value && { value, length: 1 };
  throw new OgiveError('bind', `A subquery cannot read "${name}", the parameter of a lambda.`, { at });
}

/** A table's name may follow a database's and a schema's. */
const LONGEST_COLUMN_PATH = 4;

function findColumn(path: readonly string[], context: Context, at?: Span): Found | undefined {
  const { scope, aliases } = context;
  for (let length = 2; length <= Math.min(path.length, LONGEST_COLUMN_PATH); length++) {
    const entry = scope.find(path[length - 1], path[length - 2], at, length > 2 ? path[0] : undefined);
    if (entry) return { value: mentioned(entry.column, context, at), length };
  }
  const column = scope.find(path[0], undefined, at)?.column;
  const alias = !column || aliases?.hides?.(column) ? aliases?.find(path[0], context) : undefined;
  const value = alias ?? column;
  if (!value || (path.length > 1 && value.type.kind !== 'struct')) return undefined;
  return { value: alias ?? mentioned(column!, context, at), length: 1 };
}

/** A table's name alone is its row, as a struct. */
function findRow(path: readonly string[], { scope, binder }: Context, at?: Span): Found | undefined {
  const entries = path.length === 1 ? scope.ofTable(path[0]) : [];
  if (entries.length === 0) return undefined;
  const fields = entries.map(({ column }) => ({ name: column.name, value: column }));
  return { value: structOfScalars(fields, binder, at), length: 1 };
}

const MAX_NAMES_SHOWN = 12;

/** A suggestion, or failing that the choices, where they are few. */
export function hintAmong(name: string, candidates: readonly string[]): string {
  const names = [...new Set(candidates)];
  const listed = names.length > 0 && names.length <= MAX_NAMES_SHOWN ? ` There is: ${names.join(', ')}.` : '';
  return didYouMean(name, names) || listed;
}

function unknownName(path: readonly string[], context: Context, at?: Span): OgiveError {
  const levels: Context[] = [];
  for (let level: Context | undefined = context; level; level = level.outer) levels.push(level);
  const entries = levels.flatMap(({ scope }) => scope.entries).filter((entry) => entry.visibility !== 'hidden');
  const failure = (message: string): OgiveError => new OgiveError('bind', message, { at });
  if (path.length === 1) {
    const aliases = levels.flatMap((level) => level.aliases?.names() ?? []);
    if (aliases.some((alias) => sameName(alias, path[0]))) {
      return failure(`There is no column named "${path[0]}", and an alias cannot be used before it is defined.`);
    }
    const names = [...entries.map(({ column }) => column.name), ...aliases];
    const quoting = at?.text[at.start] === '"' && !didYouMean(path[0], names) ? ' Text goes in single quotes.' : '';
    return failure(`There is no column named "${path[0]}".${hintAmong(path[0], names)}${quoting}`);
  }
  const tables = entries.flatMap(({ table }) => table ?? []);
  const position = path.slice(0, -1).findIndex((part) => tables.includes(part.toLowerCase()));
  if (position < 0) return failure(`There is no table or struct named "${path[0]}" here.${hintAmong(path[0], tables)}`);
  const [table, name] = path.slice(position);
  const names = entries.filter((entry) => entry.table === table.toLowerCase()).map(({ column }) => column.name);
  return failure(`"${table}" has no column named "${name}".${hintAmong(name, names)}`);
}
