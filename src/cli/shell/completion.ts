// What the Tab key offers.
import { existsSync, readdirSync, statSync } from 'node:fs';
import type { CompleterResult } from 'node:readline';
import { KEYWORDS } from '../../../grammar/keywords.js';
import { quoteIdentifier } from '../../../grammar/print.js';
import { doubleQuoted } from '../../../grammar/printer/names.js';
import { SPECIAL_FORMS } from '../../../planner/binder/special-forms.js';
import { escapeControls } from '../../display/text.js';
import { TABLE_FUNCTIONS } from '../../session/catalog.js';
import type { Database } from '../../session/database.js';
import { COMMANDS } from '../commands.js';
import { columnNamesOf, tablesOf } from '../tables.js';

/** Where the statement names no table yet, the columns of this many are offered. */
const MOST_TABLES_OPENED = 20;

/** `before` is the line up to the cursor, and `statement` is all that has been typed. It never fails. */
export async function complete(before: string, statement: string, db: Database): Promise<CompleterResult> {
  const path = /^[^']*(?:'[^']*'[^']*)*'([^']*)$/.exec(before)?.[1];
  if (path !== undefined) return offer(pathsLike(path), path);
  if (/^\s*\.\w*$/.test(before)) return offer([...COMMANDS.keys()], before.trim());
  const word = /^[^"]*(?:"[^"]*"[^"]*)*("[^"]*)$/.exec(before)?.[1] ?? /[\p{L}\p{N}_]*$/u.exec(before)![0];
  return offer(await candidates(before.slice(0, before.length - word.length), word, statement, db), word);
}

async function candidates(lead: string, word: string, statement: string, db: Database): Promise<readonly string[]> {
  const { schema } = db.session;
  const spell = (name: string): string => (word[0] === '"' ? doubleQuoted(name) : quoteIdentifier(name));
  const tables = [...tablesOf(db).map(({ name }) => name), ...schema.attachments.keys()].map(spell);
  const [, command, given] = /^\s*(\.\w+)\s+(.*)$/.exec(lead) ?? [];
  if (command === '.help') return ['plot', ...functionNames(db)];
  if (command === '.schema') return tables;
  if (command !== undefined && given === '') return COMMANDS.get(command)?.choices ?? [];
  const qualifier = /(\w+)\.$/.exec(lead)?.[1].toLowerCase();
  if (qualifier !== undefined && schema.attachments.has(qualifier)) return schema.tableNames(qualifier).map(spell);
  if (/\b(from|join|into|update|table|describe|summarize)(\s+|=)$/i.test(lead)) {
    const matching = offer(tables, word)[0];
    if (matching.length > 0) return matching;
  }
  const columns = (await columnsInReach(statement, db)).map(spell);
  if (command !== undefined || qualifier !== undefined || word === '') return columns;
  const keywords = KEYWORDS.map((keyword) => (word === word.toLowerCase() ? keyword.toLowerCase() : keyword));
  return [...columns, ...tables, ...keywords, ...functionNames(db)];
}

function functionNames({ session }: Database): string[] {
  return [...session.functions.names(), ...SPECIAL_FORMS.map(({ name }) => name), ...TABLE_FUNCTIONS];
}

/** The columns of the tables and local files that the statement names, or else of all the tables. */
async function columnsInReach(statement: string, db: Database): Promise<string[]> {
  const tables = tablesOf(db);
  const words = Array.from(
    statement.toLowerCase().matchAll(/"([^"]*)"|[\p{L}\p{N}_]+/gu),
    (match) => match[1] ?? match[0],
  );
  const paths = Array.from(statement.matchAll(/'([^']+)'/g), ([, path]) => path);
  const named = [
    ...tables.filter(({ name }) => words.includes(name.toLowerCase())).map(({ frame }) => frame),
    ...paths.filter((path) => existsSync(path) && statSync(path).isFile()).map((path) => db.read(path)),
  ];
  const frames = named.length > 0 ? named : tables.slice(0, MOST_TABLES_OPENED).map(({ frame }) => frame);
  return (await Promise.all(frames.map((frame) => columnNamesOf(frame).catch(() => [])))).flat();
}

function pathsLike(path: string): string[] {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  try {
    return readdirSync(folder || '.', { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') || path[folder.length] === '.')
      .map((entry) => folder + entry.name.replaceAll("'", "''") + (entry.isDirectory() ? '/' : "'"));
  } catch {
    return [];
  }
}

/** The editor prints these as they are, so a name that holds a control character is not offered. */
function offer(names: readonly string[], word: string): CompleterResult {
  const prefix = word.toLowerCase();
  const matching = names.filter((name) => {
    const lower = name.toLowerCase();
    return (lower.startsWith(prefix) || lower.startsWith(`"${prefix}`)) && escapeControls(name) === name;
  });
  // Of names that differ only in case, the first is kept.
  const distinct = new Map(matching.reverse().map((name) => [name.toLowerCase(), name]));
  return [[...distinct.values()].sort(), word];
}
