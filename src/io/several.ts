// Several files as one table. Columns are matched by name, and each gets a type that holds the values of every file.
import { castKernel } from '../../exec/casts/cast.js';
import type { Batch, Column } from '../../exec/columns/column.js';
import { repeatValue } from '../../exec/columns/values.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { type ScanRequest, SchemaChanged, type Source } from '../../exec/source.js';
import { OgiveError } from '../../grammar/errors.js';
import { commonType } from '../../planner/binder/coercion.js';
import {
  type Field,
  isNested,
  isNumeric,
  isOnCalendar,
  type SqlType,
  sameType,
  typeName,
  VARCHAR,
} from '../../planner/types.js';
import type { FileSource } from './format.js';
import { distinctNames } from './names.js';

export interface UnionOptions {
  /** Whether a file may lack columns that another has. */
  readonly isByName: boolean;
  /** The name of a column to add, with each row's file. */
  readonly fileColumn: string | undefined;
}

interface SharedColumn extends Field {
  /** Its position in each file that has it. */
  readonly positions: Map<number, number>;
  readonly warning?: string;
}

export function unionOf(all: readonly FileSource[], { isByName, fileColumn }: UnionOptions): Source {
  // A file with nothing in it has no names to agree on.
  const isVoid = (file: FileSource): boolean =>
    file.estimatedRows === 0 && file.columns.length === 1 && !!file.isBlank?.(0);
  const found = all.every(isVoid) ? all.slice(0, 1) : all.filter((file) => !isVoid(file));
  const columns = matchColumns(found).map((column) => withSharedType(column, found));
  if (!isByName) checkSameColumns(columns, found);
  const files = found.map((file, index) => keepingSpellings(file, index, columns));
  const names = distinctNames([...columns.map(({ name }) => name), ...(fileColumn === undefined ? [] : [fileColumn])]);
  return {
    name: files.length === 1 ? files[0].name : `${files[0].name} and ${files.length - 1} more`,
    columns: names.map((name, position) => ({ name, type: columns[position]?.type ?? VARCHAR })),
    estimatedRows: files.reduce((sum, file) => sum + file.estimatedRows, 0),
    settle: (context) => settleAll(files, context),
    async *scan(request, context) {
      for (const position of request.positions) if (columns[position]?.warning) context.warn(columns[position].warning);
      try {
        for (const [index, file] of files.entries()) yield* scanFile(file, index, columns, request, context);
      } catch (error) {
        // Otherwise the query would start over once for each file.
        if (error instanceof SchemaChanged) await settleAll(files, context);
        throw error;
      }
    },
  };
}

/** A column that another file makes text is read as text, so that its values stay as they were written. */
function keepingSpellings(file: FileSource, index: number, columns: readonly SharedColumn[]): FileSource {
  const asText = columns
    .filter(({ type }) => type.kind === 'varchar')
    .flatMap(({ positions }) => positions.get(index) ?? [])
    .filter((position) => file.columns[position].type.kind !== 'varchar');
  return asText.length > 0 && file.withText ? file.withText(asText) : file;
}

function matchColumns(files: readonly FileSource[]): SharedColumn[] {
  const byKey = new Map<string, SharedColumn>();
  files.forEach((file, index) => {
    distinctNames(file.columns.map(({ name }) => name)).forEach((name, position) => {
      const key = name.toLowerCase();
      if (!byKey.has(key)) byKey.set(key, { name, type: VARCHAR, positions: new Map() });
      byKey.get(key)!.positions.set(index, position);
    });
  });
  return [...byKey.values()];
}

function checkSameColumns(columns: readonly SharedColumn[], files: readonly FileSource[]): void {
  const partial = columns.find(({ positions }) => positions.size < files.length);
  if (!partial) return;
  const having = files.find((_, index) => partial.positions.has(index))!;
  const lacking = files.find((_, index) => !partial.positions.has(index))!;
  const fault = `'${having.name}' has a column "${partial.name}", but '${lacking.name}' does not`;
  throw new OgiveError('data', `${fault}. union_by_name => true fills such columns with NULL.`);
}

function withSharedType(column: SharedColumn, files: readonly FileSource[]): SharedColumn {
  const [first, ...others] = [...column.positions]
    .filter(([index, position]) => !files[index].isBlank?.(position))
    .map(([index, position]) => ({ file: files[index].name, type: files[index].columns[position].type }));
  let type = first?.type ?? VARCHAR;
  for (const other of others) {
    const wider = widerType(type, other.type);
    if (!wider) {
      const types = `${typeName(first.type)} in '${first.file}' but ${typeName(other.type)} in '${other.file}'`;
      return {
        ...column,
        warning: `Column "${column.name}" is ${types}, so it is kept as text. The types option settles it.`,
      };
    }
    type = wider;
  }
  return { ...column, type };
}

/** SQL would also bring booleans and numbers together, which a single file never does. */
function widerType(a: SqlType, b: SqlType): SqlType | undefined {
  if (sameType(a, b)) return a;
  return [isNumeric, isOnCalendar, isNested].some((isAlike) => isAlike(a) && isAlike(b)) ? commonType(a, b) : undefined;
}

async function settleAll(files: readonly FileSource[], context: ExecutionContext): Promise<void> {
  let hasChanged = false;
  for (const file of files) {
    try {
      await file.settle?.(context);
    } catch (error) {
      if (!(error instanceof SchemaChanged)) throw error;
      hasChanged = true;
    }
  }
  if (hasChanged) throw new SchemaChanged();
}

async function* scanFile(
  file: FileSource,
  index: number,
  columns: readonly SharedColumn[],
  request: ScanRequest,
  context: ExecutionContext,
): AsyncIterable<Batch> {
  const positions: number[] = [];
  const makers = request.positions.map((wanted): ((batch: Batch) => Column) => {
    if (wanted === columns.length) return ({ length }) => repeatValue(VARCHAR, file.name, length);
    const { type } = columns[wanted];
    const position = columns[wanted].positions.get(index);
    const place = position === undefined ? -1 : positions.push(position) - 1;
    // A blank column is scanned all the same, since a later value would give it a type.
    if (position === undefined || file.isBlank?.(position)) return ({ length }) => repeatValue(type, null, length);
    const cast = castKernel(file.columns[position].type, type, false, context);
    return (batch) => cast(batch.columns[place]);
  });
  const filters = request.filters.flatMap((filter) => {
    const position = columns[filter.position]?.positions.get(index);
    const isAlike = position !== undefined && sameType(file.columns[position].type, columns[filter.position].type);
    return isAlike ? [{ ...filter, position }] : [];
  });
  const limit = request.filters.length === 0 ? request.limit : undefined;
  for await (const batch of file.scan({ positions, filters, limit }, context)) {
    yield { length: batch.length, columns: makers.map((make) => make(batch)) };
  }
}
