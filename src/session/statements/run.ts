// Each statement does all that can fail against a snapshot, and then changes the database in one synchronous step.
import type { Statement } from '../../../grammar/statements.js';
import { queryOfStatement } from '../embedded.js';
import { drain } from '../planning.js';
import type { Session } from '../session.js';
import type { Task } from '../task.js';
import { attach, detach, use } from './attach.js';
import { deleteFrom, update } from './change.js';
import { copy, set } from './commands.js';
import { createIndex, createTable, createTableAs, createType, createView, drop } from './define.js';
import { insert } from './insert.js';

/** Gives the number of rows that were inserted, updated, deleted or copied. */
export async function runStatement(statement: Statement, session: Session, task: Task): Promise<number> {
  switch (statement.kind) {
    case 'insert':
      return insert(statement, session, task);
    case 'update':
      return update(statement, session, task);
    case 'delete':
      return deleteFrom(statement, session, task);
    case 'copy':
      return copy(statement, session, task);
    case 'createTableAs':
      return createTableAs(statement, session, task);
    default:
      await runWithoutCount(statement, session, task);
      return 0;
  }
}

async function runWithoutCount(statement: Statement, session: Session, task: Task): Promise<void> {
  switch (statement.kind) {
    case 'createTable':
      return createTable(statement, session, task);
    case 'createView':
      return createView(statement, session, task);
    case 'createType':
      return createType(statement, session);
    case 'createIndex':
      return createIndex(statement, session, task);
    case 'drop':
      return drop(statement, session);
    case 'attach':
      return attach(statement, session, task);
    case 'detach':
      return detach(statement, session);
    case 'use':
      return use(statement, session);
    case 'set':
      return set(statement, session, task);
    default: {
      const query = queryOfStatement(statement)!;
      await session.runStatement(task, async (planner) => drain(planner.open(await planner.bind(query)).batches));
    }
  }
}
