import { call, column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { type Field, typeName } from '../../../planner/types.js';
import { columnNames, hasName, requireColumns } from '../checks.js';
import { item } from '../nodes.js';
import type { Stage, Step } from '../stage.js';

/** Puts the fields of struct columns in their place. */
export function unnest(given: readonly unknown[]): Step {
  return spread('unnest', 'struct', columnNames('unnest', given.flat()));
}

/** Gives a row for each element of list columns. */
export function explode(given: readonly unknown[]): Step {
  return spread('explode', 'list', columnNames('explode', given.flat()));
}

/** SQL's unnest does both, by the type, so the type is checked. */
function spread(verb: string, kind: 'struct' | 'list', wanted: readonly string[]): Step {
  return async (input: Stage) => {
    const fields = await input.fields();
    requireColumns(wanted, await input.names());
    const items = fields.map((field) => {
      if (!hasName(wanted, field.name)) return item(column(field.name));
      if (field.type.kind !== kind) throw wrongType(verb, kind, field);
      return item(call('unnest', [column(field.name)]), kind === 'list' ? field.name : undefined);
    });
    return input.withItems(items);
  };
}

function wrongType(verb: string, kind: string, { name, type }: Field): OgiveError {
  const hints: Partial<Record<string, string>> = { list: ' Use explode.', struct: ' Use unnest.' };
  const hint = hints[type.kind] ?? '';
  return new OgiveError('type', `${verb} takes a ${kind}, but "${name}" is ${typeName(type)}.${hint}`);
}
