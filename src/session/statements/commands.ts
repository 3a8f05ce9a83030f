// COPY and SET.
import { OgiveError } from '../../../grammar/errors.js';
import type { StatementOf } from '../../../grammar/statements.js';
import { writeResult } from '../../io/write.js';
import type { Session } from '../session.js';
import { withSetting } from '../settings.js';
import type { Task } from '../task.js';

export function copy({ query, target, options }: StatementOf<'copy'>, session: Session, task: Task): Promise<number> {
  return session.runStatement(task, async (planner) => {
    const path = await planner.evaluate(target);
    if (typeof path !== 'string') throw new OgiveError('type', 'COPY … TO takes a path.', { at: target.at });
    const given = await planner.options(options);
    const result = planner.open(await planner.bind(query));
    return writeResult(result, path, given, planner.access, planner.context);
  });
}

export async function set({ name, value, at }: StatementOf<'set'>, session: Session, task: Task): Promise<void> {
  const given = value && (await session.runStatement(task, (planner) => planner.evaluate(value)));
  if (name.toLowerCase() === 'seed') session.reseed(value ? given : session.options.seed);
  else session.settings = withSetting(session.settings, session.options, { name, value: given, at });
}
