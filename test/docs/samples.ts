// The code samples of a Markdown page, and the programs that check them.
//
// A page's `ts` and `js` blocks are one module, in order, and its `sql` blocks run in order on one database. After the
// language, `error` says that a block must fail with an OgiveError, and `no-run` that it is only compiled or parsed.
// A `text` block straight after a `ts` or `js` block is what that block prints.

export interface Sample {
  language: string;
  flags: string[];
  code: string;
  /** Where the code begins in the page. */
  line: number;
  output?: string;
}

const LANGUAGES = { typescript: 'ts', javascript: 'js', mjs: 'js' };

export function samplesOf(markdown: string): Sample[] {
  const samples: Sample[] = [];
  let end = 0;
  for (const match of markdown.matchAll(/^( *)```(.*)\n([^]*?)^\1```$/gm)) {
    const [language, ...flags] = match[2].trim().split(/\s+/);
    const code = match[3].replace(new RegExp(`^${match[1]}`, 'gm'), '');
    const previous = samples.at(-1);
    const follows = previous && isScript(previous) && markdown.slice(end, match.index).trim() === '';
    if (language === 'text' && follows) previous.output = code;
    const line = markdown.slice(0, match.index).split('\n').length + 1;
    samples.push({ language: LANGUAGES[language] ?? language, flags, code, line });
    end = match.index + match[0].length;
  }
  return [...samples, ...tableSamples(markdown)];
}

/** In a table that translates another library's code, each cell of code under "Ogive" is run after the page's blocks. */
function tableSamples(markdown: string): Sample[] {
  const lines = markdown.split('\n');
  if (!lines.includes('| pandas | Ogive |')) return [];
  return lines.flatMap((text, index) => {
    const cell = /\| `([^`]+)` \|$/.exec(text)?.[1];
    const code = `for (const result of [await ${cell}].flat()) await Reflect.get(Object(result), 'toArray')?.call(result);`;
    return cell ? [{ language: 'ts', flags: [], code, line: index + 1 }] : [];
  });
}

export const isScript = ({ language }: Sample) => language === 'ts' || language === 'js';
export const isRun = ({ flags }: Sample) => !flags.includes('no-run');

const IMPORT = /^import\s+(type\s+)?([^;'"]*?)\s+from\s+('[^']+');?/gm;

/** One statement for each name, so that samples may repeat an import. */
function importsOf(samples: Sample[]) {
  const statements = samples.flatMap(({ code }) =>
    [...code.matchAll(IMPORT)].flatMap(([, type = '', names, source]) => {
      const clauses = names.startsWith('{')
        ? names.match(/[^{},\s][^{},]*/g).map((name) => `{ ${type}${name.trim()} }`)
        : [names];
      return clauses.map((clause) => `import ${clause} from ${source};`);
    }),
  );
  return [...new Set(statements)].join(' ');
}

/** Printed before each sample that runs, with its line. */
export const MARK = '\u001e';

/** The samples as one module, each on the lines that it has in the page. A block is nested in the one before it. */
export function moduleOf(samples: Sample[]) {
  const lines: string[] = [];
  let open = 0;
  for (const sample of samples) {
    const [before, after] = bracketsOf(sample);
    if (after === '') open++;
    while (lines.length < sample.line - 2) lines.push('');
    const code = sample.code.replace(IMPORT, (statement) => statement.replace(/[^\n]/g, ''));
    lines.push(`;console.log('${MARK}${sample.line}'); ${before}`, ...`${code}${after}`.split('\n'));
  }
  return `${importsOf(samples)} export {}; ${lines.join('\n')}\n${'}'.repeat(open)}`;
}

function bracketsOf(sample: Sample) {
  if (!isRun(sample)) return ['void (async () => {', '});'];
  if (!sample.flags.includes('error')) return ['{', ''];
  const failed = `(error) => { if (error?.name !== 'OgiveError') throw error; }`;
  return ['await (async () => {', `})().then(() => { throw new Error('It was expected to fail.'); }, ${failed});`];
}

/** SQL samples as samples of JavaScript. */
export function scriptsOfSql(samples: Sample[]): Sample[] {
  const start = { language: 'js', flags: [], line: 2, code: "const db = new (await import('ogive')).Database();" };
  return [start, ...samples.map((sample) => ({ ...sample, code: `await db.exec(${JSON.stringify(sample.code)});` }))];
}
