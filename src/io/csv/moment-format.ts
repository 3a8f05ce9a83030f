// The dateformat and timestampformat options, which take the codes of strptime and strftime.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { timestampWriter, writeTimestamps } from '../../../exec/temporal/strftime.js';
import { readsInstants, timestampReader } from '../../../exec/temporal/strptime.js';
import { timeZone } from '../../../exec/temporal/zone.js';
import type { SqlType } from '../../../planner/types.js';
import type { Exact } from '../../../planner/values.js';
import type { Speller } from '../text/output.js';

export interface MomentFormat {
  readonly hasZone: boolean;
  /** Gives microseconds since 1970. */
  readonly parse: (text: string) => Exact | undefined;
}

export function momentFormat(format: string | undefined): MomentFormat | undefined {
  return format === undefined ? undefined : { hasZone: readsInstants(format), parse: timestampReader(format) };
}

export function formattedSpeller(format: string, { kind }: SqlType, context: ExecutionContext): Speller {
  const write = timestampWriter(format, kind === 'timestamptz' ? timeZone(context.settings.timezone) : undefined);
  return (column) => writeTimestamps(column, column.validity, () => write, context.memory);
}
