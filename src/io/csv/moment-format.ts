// The dateformat and timestampformat options, which take the codes of strptime and strftime.
import { valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { dateToTimestamp } from '../../../exec/temporal/calendar.js';
import { timestampWriter } from '../../../exec/temporal/strftime.js';
import { readsInstants, timestampReader } from '../../../exec/temporal/strptime.js';
import { timeZone } from '../../../exec/temporal/zone.js';
import type { SqlType } from '../../../planner/types.js';
import type { Exact } from '../../../planner/values.js';
import { type Speller, textColumn } from '../text/output.js';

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
  const spell = (value: Exact): string => write(kind === 'date' ? dateToTimestamp(value as number) : value);
  return (column) => textColumn(valuesOf(column).map((value) => (value === null ? null : spell(value as Exact))));
}
