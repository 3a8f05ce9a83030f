import type { Query } from '../../grammar/tree.js';
import type { Field } from '../../planner/types.js';

/** One database, as its frames see it. */
export interface Session {
  /** Binds a query, and gives the names and types of its columns. */
  fields(query: Query): Promise<readonly Field[]>;
  /** A whole number for seeding, which repeats after `SET seed`. */
  nextSeed(): number;
}
