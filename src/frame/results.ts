import type { Query } from '../../grammar/tree.js';
import type { Eventually } from '../../planner/catalog.js';
import type { Session } from '../session/session.js';

/** Builds a frame's tree. It is called each time the frame runs, so what it throws rejects the result method. */
export type QueryBuilder = () => Eventually<Query>;

export type LooseRow = Record<string, unknown>;

/** The ways to get rows out of a query. */
export class FrameResults<Row = LooseRow> {
  declare readonly rowType?: Row;
  /** @internal */
  readonly session: Session;
  /** @internal */
  readonly buildQuery: QueryBuilder;

  /** @internal */
  constructor(session: Session, buildQuery: QueryBuilder) {
    this.session = session;
    this.buildQuery = buildQuery;
  }
}
