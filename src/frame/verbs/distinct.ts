import { selectItems } from '../arguments.js';
import { notPosition } from '../expression/operand.js';
import type { Step } from '../stage.js';
import { resolveItems } from './select.js';

export function distinct(args: readonly unknown[]): Step {
  const given = selectItems('distinct', args);
  return async (input) => {
    const keys = (await resolveItems(given, input)).map(({ expression }) => notPosition(expression));
    return input.withRows({ ...input.select(), ...(keys.length > 0 ? { distinctOn: keys } : { distinct: true }) });
  };
}
