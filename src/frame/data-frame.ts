import { FrameResults, type LooseRow } from './results.js';

/** A lazy, immutable table. Nothing runs until a result is asked for. */
export class DataFrame<Row = LooseRow> extends FrameResults<Row> {}
