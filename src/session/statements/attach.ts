// ATTACH, DETACH and USE.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { StatementOf } from '../../../grammar/statements.js';
import type { FormatOptions } from '../../io/format.js';
import type { SingleLocation } from '../../io/input/locations.js';
import { booleanOption, checkOptionNames, choiceOption } from '../../io/options.js';
import { MEMORY } from '../schema.js';
import type { Session } from '../session.js';
import type { Task } from '../task.js';

export interface AttachRequest {
  readonly location: SingleLocation;
  readonly name?: string;
  readonly ifNotExists?: boolean;
  readonly at?: Span;
}

export const RESERVED_NAMES = [MEMORY, 'main', 'temp'];

export async function attach(statement: StatementOf<'attach'>, session: Session, task: Task): Promise<void> {
  const location = await session.runStatement(task, async (planner) => {
    checkAttachOptions(await planner.options(statement.options));
    return (await planner.evaluate(statement.source)) as SingleLocation;
  });
  await attachLocation({ ...statement, location }, session, task);
}

export async function attachLocation(request: AttachRequest, session: Session, task: Task): Promise<void> {
  const { location, name = stemOf(location), ifNotExists, at } = request;
  if (location === ':memory:') throw new OgiveError('bind', 'ATTACH takes a SQLite file, not :memory:.', { at });
  if (typeof name !== 'string' || name === '') throw new OgiveError('bind', 'The database needs a name.', { at });
  const key = name.toLowerCase();
  if (RESERVED_NAMES.includes(key)) {
    throw new OgiveError('bind', `The name "${name}" is reserved. Attach the database AS another.`, { at });
  }
  if (session.schema.attachments.has(key)) {
    if (ifNotExists) return;
    throw new OgiveError('bind', `A database named "${name}" is already attached.`, { at });
  }
  const database = await session.runStatement(task, async ({ access, context }) =>
    (await import('../../io/sqlite/attach.js')).attachSqlite(location, access, context),
  );
  try {
    session.schemaToChange().attachments.set(key, { name, database });
  } catch (error) {
    database.close();
    throw error;
  }
}

export function detach({ name, ifExists, at }: StatementOf<'detach'>, session: Session): void {
  const key = name.toLowerCase();
  const attachment = session.schema.attachments.get(key);
  if (!attachment) {
    if (key === MEMORY) throw new OgiveError('bind', `The database "${MEMORY}" cannot be detached.`, { at });
    if (ifExists) return;
    throw session.schema.unknownDatabase(name, at);
  }
  const schema = session.schemaToChange();
  schema.attachments.delete(key);
  if (schema.current === key) schema.current = MEMORY;
  attachment.database.close();
}

export function use({ name, at }: StatementOf<'use'>, session: Session): void {
  const key = RESERVED_NAMES.includes(name.toLowerCase()) ? MEMORY : name.toLowerCase();
  if (key !== MEMORY && !session.schema.attachments.has(key)) throw session.schema.unknownDatabase(name, at);
  session.schemaToChange().current = key;
}

function checkAttachOptions(options: FormatOptions): void {
  checkOptionNames(options, ['type', 'read_only'], 'ATTACH');
  choiceOption(options, 'type', ['sqlite']);
  if (booleanOption(options, 'read_only') === false) {
    throw new OgiveError('denied', 'An attached database is always read-only.');
  }
}

function stemOf(location: SingleLocation): string | undefined {
  if (typeof location !== 'string' && !(location instanceof URL)) return undefined;
  return String(location).split(/[/\\]/).at(-1)!.split(/[.?]/)[0];
}
