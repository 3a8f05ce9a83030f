// What the statistics of row groups prove about filters, and what they suggest to the planner.
import { encodeText } from '../../../../exec/columns/utf8.js';
import { valueAt } from '../../../../exec/columns/values.js';
import type { ColumnStatistics, Extremes, ScanFilter } from '../../../../planner/catalog.js';
import { compareValues, type Value } from '../../../../planner/values.js';
import { PHYSICAL } from '../codes.js';
import { fixedColumn } from './convert.js';
import type { Chunk, RowGroup } from './footer.js';
import type { Leaf, SchemaNode } from './schema.js';

/** Text is given as its bytes, since a writer may cut a bound in the middle of a character. */
interface Range {
  readonly least: Value;
  readonly greatest: Value;
}

/** False only if no row of the group can pass the filter on this column. */
export function mayPass(filter: ScanFilter, node: SchemaNode, group: RowGroup): boolean {
  if (node.kind !== 'leaf') return true;
  const chunk = group.chunks[node.index];
  if (filter.operator === 'is null') return chunk.nullCount !== 0;
  if (chunk.nullCount === group.length) return false;
  const range = rangeOf(node, chunk);
  if (!range || !('value' in filter || 'values' in filter)) return true;
  // Bounds leave out NaN, which SQL puts above every number.
  const mayHaveNaN = node.meaning.kind === 'float' && chunk.nanCount !== 0;
  const ranges = mayHaveNaN ? [range, { least: NaN, greatest: NaN }] : [range];
  const values = 'values' in filter ? filter.values : [filter.value];
  return values.some((value) => {
    const comparable = typeof value === 'string' ? encodeText(value) : value;
    return ranges.some((each) => mayCompare(filter.operator, each, comparable));
  });
}

function mayCompare(operator: ScanFilter['operator'], { least, greatest }: Range, value: Value): boolean {
  const low = compareValues(least, value);
  const high = compareValues(greatest, value);
  switch (operator) {
    case '=':
    case 'in':
      return low <= 0 && high >= 0;
    case '<>':
      return low !== 0 || high !== 0;
    case '<':
      return low < 0;
    case '<=':
      return low <= 0;
    case '>':
      return high > 0;
    case '>=':
      return high >= 0;
    default:
      return true;
  }
}

function rangeOf(leaf: Leaf, chunk: Chunk): Range | undefined {
  const { meaning, width } = leaf;
  if (!hasReliableOrder(leaf)) return undefined;
  const isSigned = meaning.kind !== 'unsigned' && leaf.physical < PHYSICAL.bytes;
  const bounds = chunk.bounds ?? (isSigned ? chunk.signedBounds : undefined);
  if (!bounds) return undefined;
  const [least, greatest] = [bounds.minimum, bounds.maximum].map((bytes) => {
    if (meaning.kind === 'bytes') return bytes;
    return bytes.length === width ? boundValue(leaf, bytes) : NaN;
  });
  const isSound = !Number.isNaN(least) && !Number.isNaN(greatest) && compareValues(least, greatest) <= 0;
  return isSound ? { least, greatest } : undefined;
}

/** Writers have disagreed on the order of the others, or the format gives them none. */
function hasReliableOrder({ meaning }: Leaf): boolean {
  if (meaning.kind === 'decimal') return !meaning.isBigEndian;
  return meaning.kind !== 'int96' && meaning.kind !== 'interval' && meaning.kind !== 'uuid';
}

/** NaN for a bound that is out of its type's range. It need not be a value that occurs. */
function boundValue(leaf: Leaf, bytes: Uint8Array): Value {
  try {
    return valueAt(fixedColumn(leaf, bytes), 0);
  } catch {
    return NaN;
  }
}

/** Whether every row group's bounds show that this leaf's unsigned 64-bit values leave the top bit clear. */
export function fitsBigint(groups: readonly RowGroup[], index: number): boolean {
  return groups.every(({ chunks }) => {
    const chunk: Chunk | undefined = chunks[index];
    const bounds = chunk?.bounds ?? chunk?.signedBounds;
    if (!bounds) return chunk?.nullCount === chunk?.valueCount;
    return bounds.minimum[7] < 0x80 && bounds.maximum[7] < 0x80;
  });
}

/** Not for doubles, whose bounds leave out NaN, nor for text, which may have been cut. */
export function exactExtremes(node: SchemaNode, groups: readonly RowGroup[]): Extremes | undefined {
  if (node.kind !== 'leaf' || node.meaning.kind === 'float' || node.meaning.kind === 'bytes') return undefined;
  let extremes: Extremes | undefined;
  for (const { length, chunks } of groups) {
    const chunk = chunks[node.index];
    if (chunk.nullCount === length) continue;
    const range = chunk.hasExactBounds && chunk.bounds ? rangeOf(node, chunk) : undefined;
    if (!range) return undefined;
    const { least, greatest } = extremes ?? range;
    extremes = {
      least: compareValues(range.least, least) < 0 ? range.least : least,
      greatest: compareValues(range.greatest, greatest) > 0 ? range.greatest : greatest,
    };
  }
  return extremes;
}

export function estimateColumn(node: SchemaNode, groups: readonly RowGroup[]): ColumnStatistics | undefined {
  if (node.kind !== 'leaf' || groups.length === 0) return undefined;
  let [rows, minimum, maximum, distinctSum, distinctMost] = [0, Infinity, -Infinity, 0, 0];
  for (const { length, chunks } of groups) {
    const chunk = chunks[node.index];
    const range = node.meaning.kind === 'bytes' ? undefined : rangeOf(node, chunk);
    rows += length;
    minimum = Math.min(minimum, Number(range?.least));
    maximum = Math.max(maximum, Number(range?.greatest));
    distinctSum += chunk.distinctCount ?? length;
    distinctMost = Math.max(distinctMost, chunk.distinctCount ?? length);
  }
  // Values that repeat within row groups are taken to repeat across them.
  const counted = Math.max(1, distinctSum < rows / 2 ? distinctMost : rows);
  if (!Number.isFinite(maximum - minimum)) return distinctSum < rows ? { distinct: counted } : undefined;
  const possible = node.type.kind === 'double' ? Infinity : maximum - minimum + 1;
  return { distinct: Math.min(counted, possible), minimum, maximum };
}
