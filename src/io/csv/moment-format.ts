import type { Exact } from '../../../planner/values.js';
export interface MomentFormat {
  readonly hasZone: boolean;
  parse(text: string): Exact | undefined;
}
export function momentFormat(format: string | undefined): MomentFormat | undefined {
  if (format === undefined) return undefined;
  throw new Error('dateformat needs strptime');
}
export function formattedSpeller(..._: unknown[]): never {
  throw new Error('needs strftime');
}
