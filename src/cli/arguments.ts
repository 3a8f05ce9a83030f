// The command's flags.
import { parseArgs } from 'node:util';
import { didYouMean } from '../../grammar/suggest.js';

export const USAGE = `Usage: ogive [OPTION…] [FILE…] ["SQL"]

  ogive "SELECT * FROM 'data.csv'"        run SQL and print the result
  ogive sales.csv shop.sqlite "SELECT …"  each file is a table or a database, named by its stem
  ogive sales.csv                         open the shell
  ogive -f report.sql                     run a script
  cat x.csv | ogive "SELECT … FROM stdin"

Options:
  -f, --file SCRIPT        run a script; - reads it from stdin
  -o, --output FILE        write the last query's result, in the format that the name implies
      --format FORMAT      table, csv, tsv, json, ndjson, markdown, html, arrow or parquet
                           (by default a table on a terminal, and CSV in a pipe)
      --max-rows N         the most rows of a table (by default 40 on a terminal, and all in a pipe)
      --plot "KIND COL…"   plot the last query's result, as in --plot "histogram height bins=20";
                           as text, or with -o as .svg, .html or .json
      --param NAME=VALUE   give $NAME a value; may be repeated
      --threads N          the most threads that a query uses
      --memory-limit SIZE  such as 2GB
  -h, --help               show this
  -v, --version            show the version

The exit status is 0, 1 when a statement fails, or 2 on wrong usage.`;

export const FORMATS = ['table', 'csv', 'tsv', 'json', 'ndjson', 'markdown', 'html', 'arrow', 'parquet'] as const;

export type OutputFormat = (typeof FORMATS)[number];

/** The command was called wrongly, and nothing has run. */
export class UsageError extends Error {}

export interface Invocation {
  /** Files and SQL, not yet told apart. */
  readonly operands: readonly string[];
  readonly script?: string;
  readonly output?: string;
  readonly format?: OutputFormat;
  readonly maxRows?: number;
  readonly plot?: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly threads?: number;
  readonly memoryLimit?: string;
  readonly help: boolean;
  readonly version: boolean;
}

const FLAGS = {
  file: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  format: { type: 'string' },
  'max-rows': { type: 'string' },
  plot: { type: 'string' },
  param: { type: 'string' },
  threads: { type: 'string' },
  'memory-limit': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flag = keyof typeof FLAGS;

/** SQL may begin with a comment, which would pass for a flag. */
const LEADING_COMMENT = /^--(?![\w-]+=).*\n/;

export function parseArguments(words: readonly string[]): Invocation {
  const { operands, flags } = readFlags(words.map((word) => (LEADING_COMMENT.test(word) ? ` ${word}` : word)));
  const single = <Value>(flag: Flag, read: (text: string) => Value): Value | undefined => {
    const [text, ...others] = flags.get(flag) ?? [];
    if (others.length > 0) throw new UsageError(`--${flag} is given more than once.`);
    return text === undefined ? undefined : read(text);
  };
  return {
    operands,
    script: single('file', String),
    output: single('output', String),
    format: single('format', outputFormat),
    maxRows: single('max-rows', (text) => countOf('--max-rows', text)),
    plot: single('plot', String),
    parameters: Object.fromEntries((flags.get('param') ?? []).map(parameterOf)),
    threads: single('threads', (text) => countOf('--threads', text)),
    memoryLimit: single('memory-limit', String),
    help: flags.has('help'),
    version: flags.has('version'),
  };
}

function readFlags(args: string[]): { operands: string[]; flags: Map<string, string[]> } {
  const { positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const flags = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value = '', inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) {
      const known = Object.keys(FLAGS).map((flag) => `--${flag}`);
      throw new UsageError(`There is no option ${rawName}.${didYouMean(rawName, known)}`);
    }
    const isMissing = value === '' || (!inlineValue && /^--?[a-z]/i.test(value));
    if (FLAGS[name as Flag].type === 'string' && isMissing) throw new UsageError(`${rawName} needs a value.`);
    flags.set(name, [...(flags.get(name) ?? []), value]);
  }
  return { operands: positionals, flags };
}

export function outputFormat(text: string): OutputFormat {
  const format = FORMATS.find((each) => each === text.toLowerCase());
  if (format) return format;
  throw new UsageError(`There is no format "${text}". The formats are ${FORMATS.join(', ')}.`);
}

export function countOf(user: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new UsageError(`${user} takes a whole number from 1, not "${text}".`);
}

function parameterOf(assignment: string): [string, unknown] {
  const match = /^\$?([^=]+)=([^]*)$/.exec(assignment);
  if (!match) throw new UsageError(`--param takes NAME=VALUE, not "${assignment}".`);
  return [match[1], valueOfText(match[2])];
}

/** A number, a boolean or NULL where it is spelt as one, and otherwise text. A code such as 007 stays text. */
export function valueOfText(text: string): unknown {
  if (/^-?(0|[1-9]\d*)$/.test(text)) {
    if (Number.isSafeInteger(Number(text))) return Number(text);
    return BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? BigInt(text) : text;
  }
  if (/^-?(0|[1-9]\d*|(?=\.))(\.\d+)?(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  if (/^(true|false|null)$/i.test(text)) return JSON.parse(text.toLowerCase());
  return /^'.*'$/s.test(text) ? text.slice(1, -1) : text;
}
