// A Parquet file as a source.
import { totalLength } from '../../../../exec/columns/concat.js';
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import type { ScanRequest } from '../../../../exec/source.js';
import { expect, explainDamage } from '../../binary/damage.js';
import { randomAccess } from '../../binary/random-access.js';
import type { FileSource, Input, Reader } from '../../format.js';
import { booleanOption, checkOptionNames } from '../../options.js';
import { type Footer, readFooter, type RowGroup } from './footer.js';
import { planRowGroup, type RowGroupPlan } from './row-group.js';
import { type ScanPlan, scanRowGroups } from './scan.js';
import { leavesOf, type SchemaColumn, schemaOf } from './schema.js';
import { estimateColumn, exactExtremes, fitsBigint, mayPass } from './statistics.js';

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
    extremes: (position) => exactExtremes(columns[position].node, rowGroups),
    scan: (request, scanContext) =>
      scanRowGroups(planScan(input.name, columns, rowGroups, request), file, input.place, scanContext),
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
): ScanPlan {
  const selection = { fileName, columns: positions.map((position) => all[position]) };
  const plans: RowGroupPlan[] = [];
  let wanted = filters.length === 0 ? limit : Infinity;
  for (const group of groups) {
    if (wanted <= 0) break;
    if (!filters.every((filter) => mayPass(filter, all[filter.position].node, group))) continue;
    plans.push(planRowGroup(group, selection));
    wanted -= group.length;
  }
  return { selection, groups: plans };
}
