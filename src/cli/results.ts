// A query's rows, printed or written to a file.
import { encodeText } from '../../exec/columns/utf8.js';
import { OgiveError } from '../../grammar/errors.js';
import type { DataFrame } from '../frame/data-frame.js';
import { writeFile } from '../io/output.js';
import { encodeResult } from '../io/write.js';
import type { Planner } from '../session/planning.js';
import type { RunOptions } from '../session/task.js';
import type { OutputFormat } from './arguments.js';
import type { Terminal } from './terminal.js';

export interface Layout {
  /** By default a file's name decides, a terminal gets a table, and a pipe gets CSV. */
  readonly format?: OutputFormat;
  readonly maxRows?: number;
}

const ROWS_ON_SCREEN = 40;

/** Output waits until there is this much or this long has passed. See `printResult`. */
const HELD_BYTES = 1 << 16;
const HELD_MS = 250;

export function isBinary(format: OutputFormat | undefined): boolean {
  return format === 'arrow' || format === 'parquet';
}

export function printedFormat({ format }: Layout, { isScreen }: Terminal): OutputFormat {
  return format ?? (isScreen ? 'table' : 'csv');
}

/**
 * What is printed cannot be taken back, so the types guessed for a file are checked against all of it first. A short
 * result is held until it is complete instead, which spares that pass and prints nothing if the query fails.
 */
export async function printResult(
  frame: DataFrame,
  layout: Layout,
  terminal: Terminal,
  run: RunOptions,
): Promise<void> {
  const format = printedFormat(layout, terminal);
  const maxRows = layout.maxRows ?? (terminal.isScreen ? ROWS_ON_SCREEN : Infinity);
  let isStreaming = false;
  const rest = await frame.session.run(run, async (planner) => {
    if (isStreaming) throw new OgiveError('io', 'A file changed while it was being read.');
    if (format === 'table') return [await tableOf(frame, planner, maxRows, terminal.width)];
    const result = planner.open(await planner.bind(await frame.buildQuery()));
    const deadline = performance.now() + HELD_MS;
    const held: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of encodeResult(result, format === 'arrow' ? 'arrows' : format, {}, planner.context)) {
      held.push(chunk);
      size += chunk.length;
      if (size < HELD_BYTES && performance.now() < deadline) continue;
      if (!isStreaming) await planner.catalog.settle();
      isStreaming = true;
      for (const each of held.splice(0)) await terminal.write(each);
      await planner.context.checkpoint();
    }
    return held;
  });
  for (const chunk of rest) await terminal.write(chunk);
}

export async function saveResult(frame: DataFrame, layout: Layout, path: string, run: RunOptions): Promise<void> {
  const { format, maxRows = Infinity } = layout;
  if (format !== 'table') return frame.write(path, { ...run, format });
  await frame.session.run(run, async (planner) =>
    writeFile(path, [await tableOf(frame, planner, maxRows, Infinity)], planner.access, planner.context),
  );
}

async function tableOf(frame: DataFrame, planner: Planner, maxRows: number, width: number): Promise<Uint8Array> {
  const { tableText } = await import('../display/table.js');
  const result = planner.open(await planner.bind(await frame.buildQuery()));
  return encodeText(`${await tableText(result, { maxRows, width, timezone: planner.context.settings.timezone })}\n`);
}
