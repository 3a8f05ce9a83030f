import { OgiveError } from '../../../grammar/errors.js';
import { namesFrom } from '../arguments.js';
import { hasName, requireColumns } from '../checks.js';
import { starWithout } from '../nodes.js';
import type { Step } from '../stage.js';

export function drop(args: readonly unknown[]): Step {
  const findNames = namesFrom('drop', args);
  return async (input) => {
    const names = await input.names();
    const unwanted = await findNames(input);
    requireColumns(unwanted, names);
    const kept = names.filter((name) => !hasName(unwanted, name));
    if (kept.length === 0) throw new OgiveError('bind', 'drop would leave no columns.');
    return input.withItems([starWithout(...names.filter((name) => hasName(unwanted, name)))], kept);
  };
}
