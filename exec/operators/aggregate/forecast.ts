// While nearly every row starts a new group, tables and states are sized for the rows to come. Doubling them would
// copy each group twice, and the system takes longer still to supply the fresh memory.

const LEAST_GROUPS = 1 << 16;
const MOSTLY_NEW = 7 / 8;

/** The rows are only estimated, so a large forecast is reached in steps of this factor. The first may be twice that. */
const STEP = 8;

/** How many groups to make room for, or undefined if there is no telling. */
export function forecastGroups(groups: number, rowsSeen: number, expectedRows: number): number | undefined {
  if (groups < LEAST_GROUPS || groups < rowsSeen * MOSTLY_NEW || !(expectedRows < 2 ** 31)) return undefined;
  let forecast = (expectedRows * groups) / rowsSeen;
  while (forecast > 2 * STEP * groups) forecast /= STEP;
  return forecast > groups ? Math.ceil(forecast) : undefined;
}
