/** Rows by group: group g has `rows[offsets[g]]` up to `rows[offsets[g + 1]]`, in their first order. */
export interface Buckets {
  readonly offsets: Int32Array;
  readonly rows: Int32Array;
}

/** Where each group's rows would begin if rows were ordered by group, and then the number of rows. */
export function groupOffsets(parts: readonly Int32Array[], groupCount: number): Int32Array {
  const offsets = new Int32Array(groupCount + 1);
  for (const groups of parts) for (let row = 0; row < groups.length; row++) offsets[groups[row] + 1]++;
  for (let group = 0; group < groupCount; group++) offsets[group + 1] += offsets[group];
  return offsets;
}

/** A counting sort. */
export function bucketRows(groups: Int32Array, groupCount: number): Buckets {
  const offsets = groupOffsets([groups], groupCount);
  const next = offsets.slice(0, groupCount);
  const rows = new Int32Array(groups.length);
  for (let row = 0; row < groups.length; row++) rows[next[groups[row]]++] = row;
  return { offsets, rows };
}
