// The tables that the shell lists, describes and completes.
import { selectAll } from '../../grammar/build.js';
import { quoteIdentifier } from '../../grammar/print.js';
import { DataFrame } from '../frame/data-frame.js';
import type { Database } from '../session/database.js';
import { MEMORY } from '../session/schema.js';

export interface Table {
  readonly name: string;
  /** The shortest way to write it in SQL. */
  readonly reference: string;
  readonly frame: DataFrame;
}

export function tablesOf({ session }: Database): Table[] {
  const { schema } = session;
  return [MEMORY, ...schema.attachments.keys()].flatMap((database) =>
    schema
      .tableNames(database)
      .toSorted()
      .map((name) => {
        const path = schema.locate([name])?.database === database ? [name] : [database, name];
        const frame = new DataFrame(session, () => selectAll({ kind: 'table', path }));
        return { name, reference: path.map(quoteIdentifier).join('.'), frame };
      }),
  );
}

/** Quicker than the frame's schema, which reads a text file to its end. */
export async function columnNamesOf(frame: DataFrame): Promise<readonly string[]> {
  return frame.session.columnNames(await frame.buildQuery());
}
