export type ErrorCode =
  'parse' | 'bind' | 'type' | 'conversion' | 'constraint' | 'data' | 'io' | 'limit' | 'denied' | 'cancelled';

/** A stretch of SQL. It holds its whole text, because one tree may be put together from many texts. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Every failure in Ogive. `code` says what kind it is. */
export class OgiveError extends Error {
  override readonly name = 'OgiveError';
  readonly code: ErrorCode;
  /** Where in the SQL text the fault is, counted from 1, if it has a place. */
  readonly position: { readonly line: number; readonly column: number } | undefined;

  constructor(code: ErrorCode, message: string, details: { at?: Span; cause?: unknown } = {}) {
    const place = details.at && locate(details.at);
    super(place ? `${message}\n\n${place.excerpt}` : message, 'cause' in details ? { cause: details.cause } : {});
    this.code = code;
    this.position = place && { line: place.line, column: place.column };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** How many characters of a long line are shown on each side of the fault. */
const EXCERPT_REACH = 60;

function locate({ text, start, end }: Span): { line: number; column: number; excerpt: string } {
  const linesBefore = text.slice(0, start).split('\n');
  const before = linesBefore[linesBefore.length - 1];
  const after = text.slice(start).split(/\r?\n/, 1)[0];
  const lead = before.length > EXCERPT_REACH ? `…${before.slice(-EXCERPT_REACH)}` : before;
  const rest = after.length > EXCERPT_REACH ? `${after.slice(0, EXCERPT_REACH)}…` : after;
  const head = `LINE ${linesBefore.length}: ${lead}`;
  const carets = '^'.repeat(Math.max(1, Math.min(end - start, rest.length)));
  const shown = (head + rest).replace(/\p{Cc}/gu, ' ');
  return {
    line: linesBefore.length,
    column: before.length + 1,
    excerpt: `${shown}\n${' '.repeat(head.length)}${carets}`,
  };
}
