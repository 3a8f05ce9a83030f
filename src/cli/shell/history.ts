// What was entered in this shell and earlier ones: a statement to a line, in ~/.ogive_history.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../../grammar/errors.js';
import { tokenize } from '../../../grammar/lexer.js';
import type { Token } from '../../../grammar/tokens.js';

export const HISTORY_SIZE = 1000;

/** Queries can hold private values. */
const OWNER_ONLY = { mode: 0o600 };

export class History {
  /** Empty if nothing is to be saved. */
  #path = process.env.OGIVE_HISTORY ?? join(homedir(), '.ogive_history');
  #entries: string[] = [];
  readonly #warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
    this.#withFile((path) => {
      const lines = existsSync(path) ? readFileSync(path, 'utf8').split(/\r?\n/).filter(Boolean) : [];
      this.#entries = lines.slice(-HISTORY_SIZE);
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(path, `${this.#entries.join('\n')}\n`, OWNER_ONLY);
    });
  }

  newestFirst(): string[] {
    return this.#entries.slice(-HISTORY_SIZE).reverse();
  }

  /** It is appended at once, so shells that run side by side lose nothing. */
  add(text: string): void {
    const entry = oneLine(text.trim());
    if (entry === this.#entries.at(-1)) return;
    this.#entries.push(entry);
    this.#withFile((path) => appendFileSync(path, `${entry}\n`, OWNER_ONLY));
  }

  #withFile(use: (path: string) => void): void {
    try {
      if (this.#path !== '') use(this.#path);
    } catch (error) {
      this.#warn(`The history will not be saved: ${messageOf(error)}.`);
      this.#path = '';
    }
  }
}

/** The same SQL on one line. A comment that ends at a line break is dropped, or it would swallow the rest. */
export function oneLine(sql: string): string {
  if (!sql.includes('\n')) return sql;
  try {
    let end = 0;
    const parts = tokenize(sql).map((token) => {
      const gap = sql.slice(end, token.startOffset);
      end = token.startOffset + token.image.length;
      return (gap.includes('\n') ? ' ' : gap) + spelling(token);
    });
    return parts.join('').trim();
  } catch {
    return sql.replaceAll('\n', ' ');
  }
}

function spelling({ image, value = '', tokenType }: Token): string {
  if (!image.includes('\n') || tokenType.name !== 'string') return image.replaceAll('\n', ' ');
  return `E'${value.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
}
