// A Parquet file as a source.
import type { Batch } from '../../../../exec/columns/column.js';
import { totalLength } from '../../../../exec/columns/concat.js';
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import type { ScanRequest } from '../../../../exec/source.js';
import { expect, explainDamage } from '../../binary/damage.js';
import { type RandomAccess, randomAccess } from '../../binary/random-access.js';
import type { FileSource, Input, Reader } from '../../format.js';
import { booleanOption, checkOptionNames } from '../../options.js';
import { type Footer, readFooter, type RowGroup } from './footer.js';
import { decodeRowGroup, type FetchedChunks, fetchRowGroup, type RowGroupPlan } from './row-group.js';
import { leavesOf, type SchemaColumn, schemaOf } from './schema.js';
import { estimateColumn, fitsBigint, mayPass } from './statistics.js';
import { Workspace } from './workspace.js';

const FOOTER_NOTE = 'parquet footer';

export const readParquet: Reader = async (input, options, context) => {
  checkOptionNames(options, ['binary_as_string'], 'read_parquet');
  const binaryAsString = booleanOption(options, 'binary_as_string') ?? false;
  try {
    return await open(input, binaryAsString, context);
  } catch (error) {
    throw explainDamage(error, `'${input.name}'`);
  }
};

async function open(input: Input, binaryAsString: boolean, context: ExecutionContext): Promise<FileSource> {
  const file = await randomAccess(input, context.memory);
  const footer = (input.notes?.get(FOOTER_NOTE) as Footer | undefined) ?? (await readFooter(file));
  input.notes?.set(FOOTER_NOTE, footer);
  const { elements, rowGroups } = footer;
  const columns = schemaOf(elements, { binaryAsString, fitsBigint: (leaf) => fitsBigint(rowGroups, leaf) });
  checkRowGroups(columns, rowGroups);
  return {
    name: input.name,
    columns: columns.map(({ name, node }) => ({ name, type: node.type })),
    estimatedRows: totalLength(rowGroups),
    statistics: (position) => estimateColumn(columns[position].node, rowGroups),
    scan: (request, scanContext) => scan(file, planScan(input.name, columns, rowGroups, request), scanContext),
  };
}

/** A count of rows decodes nothing, so it is here that a false one must be found. */
function checkRowGroups(columns: readonly SchemaColumn[], groups: readonly RowGroup[]): void {
  const leaves = columns.flatMap(({ node }) => leavesOf(node));
  for (const { length, chunks } of groups) {
    expect(chunks.length === leaves.length, 'a row group does not have the columns of the schema');
    const agrees = leaves.every(({ index, levels }) =>
      levels.repetition === 0 ? chunks[index].valueCount === length : chunks[index].valueCount >= length,
    );
    expect(agrees && length < 2 ** 31, 'a row group and its columns disagree on the number of rows');
  }
}

/** The row groups that may have wanted rows. */
function planScan(
  fileName: string,
  all: readonly SchemaColumn[],
  groups: readonly RowGroup[],
  { positions, filters, limit = Infinity }: ScanRequest,
): RowGroupPlan[] {
  const columns = positions.map((position) => all[position]);
  const plans: RowGroupPlan[] = [];
  let wanted = filters.length === 0 ? limit : Infinity;
  for (const group of groups) {
    if (wanted <= 0) break;
    if (!filters.every((filter) => mayPass(filter, all[filter.position].node, group))) continue;
    plans.push({ fileName, group, columns });
    wanted -= group.length;
  }
  return plans;
}

/** Each row group is fetched while the one before it is worked on. */
async function* scan(file: RandomAccess, plans: RowGroupPlan[], context: ExecutionContext): AsyncGenerator<Batch> {
  const workspace = new Workspace(context.memory);
  let upcoming: Promise<FetchedChunks> | undefined;

  function fetch(plan: RowGroupPlan): Promise<FetchedChunks> {
    const fetching = fetchRowGroup(file, plan).catch((error: unknown) => {
      throw explainDamage(error, `'${plan.fileName}'`);
    });
    // A scan that is abandoned never awaits its last fetch.
    fetching.catch(() => undefined);
    return fetching;
  }

  for (const [index, plan] of plans.entries()) {
    const chunks = await (upcoming ?? fetch(plan));
    upcoming = index + 1 < plans.length ? fetch(plans[index + 1]) : undefined;
    yield await context.run(decodeRowGroup(plan, chunks, workspace));
  }
}
