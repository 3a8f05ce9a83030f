// Scripts: SQL statements, with dot commands on lines of their own between them.
import { OgiveError } from '../../grammar/errors.js';
import { tokenize } from '../../grammar/lexer.js';
import { parseStatements } from '../../grammar/parse.js';
import type { Statement } from '../../grammar/statements.js';

export type Step = Statement | Readonly<{ kind: 'command'; line: string }>;

const COMMAND_LINE = /^[ \t]*\.[a-z].*/gim;

/** The whole text is parsed before any of it runs, so a syntax error changes nothing. */
export function stepsOf(text: string): Step[] {
  const parts: Step[][] = [];
  let start = 0;
  for (const { 0: line, index } of text.matchAll(COMMAND_LINE)) {
    if (stateOf(text.slice(start, index)) === 'open') continue;
    parts.push(statementsBetween(text, start, index), [{ kind: 'command', line: line.trim() }]);
    start = index + line.length;
  }
  return [...parts, statementsBetween(text, start, text.length)].flat();
}

/** The lines before `start` are kept as empty ones, so that an error gives its line in the script. */
function statementsBetween(text: string, start: number, end: number): Statement[] {
  const sql = text.slice(start, end);
  return sql.trim() === '' ? [] : parseStatements(text.slice(0, start).replace(/[^\n]+/g, '') + sql);
}

/** Whether some SQL holds nothing, stops within a statement, or needs no more to be run or refused. */
export function stateOf(sql: string): 'empty' | 'open' | 'ended' {
  try {
    const last = tokenize(sql).at(-1);
    if (!last) return 'empty';
    return last.image === ';' ? 'ended' : 'open';
  } catch (error) {
    if (!(error instanceof OgiveError)) throw error;
    return /^This \w+ is never closed/.test(error.message) ? 'open' : 'ended';
  }
}

/** The words of a dot command. Quotes keep spaces and `=` in a word, and `name=value` is an option. */
export function wordsOf(line: string): { name?: string; text: string }[] {
  const pattern = /(?:([\w-]+)=)?(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|(\S+))/g;
  return Array.from(line.replace(/;\s*$/, '').matchAll(pattern), ([, name, double, single, bare]) => ({
    name,
    text: bare ?? double?.replaceAll('""', '"') ?? single.replaceAll("''", "'"),
  }));
}
