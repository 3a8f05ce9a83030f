// File patterns: `*`, `?`, `[a-z]` and `**` for any depth of folders.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { FileStatus, FolderEntry } from '../../host/host.js';
import { type Access, permittedFiles, permittedPath } from '../access.js';
import { explainFailure } from '../failures.js';

const WILDCARD = /[*?]|\[.+\]/;

/** The files that match, sorted. A file whose own name looks like a pattern is only itself. */
export async function expandGlob(pattern: string, access: Access, context: ExecutionContext): Promise<string[]> {
  if (!WILDCARD.test(pattern) || (await statusOf(pattern, access))) return [pattern];
  const segments = pattern.split(permittedFiles(pattern, access).separator === '/' ? '/' : /[/\\]/);
  if (segments.at(-1) === '**') segments.push('*');
  const found = new Set<string>();

  async function walk(prefix: string, depth: number): Promise<void> {
    await context.checkpoint();
    const segment = segments[depth];
    if (segment === '**') {
      await walk(prefix, depth + 1);
      // Links are not followed here, or a link to a parent would never end.
      const folders = (await entriesOf(prefix, access)).filter(
        ({ kind, name }) => kind === 'folder' && name[0] !== '.',
      );
      for (const { name } of folders) await walk(`${prefix}${name}/`, depth);
      return;
    }
    for (const name of await namesMatching(segment, prefix, access)) {
      if (depth + 1 < segments.length) await walk(`${prefix}${name}/`, depth + 1);
      else if ((await statusOf(prefix + name, access))?.kind === 'file') found.add(prefix + name);
    }
  }

  await walk('', 0);
  if (found.size === 0) throw new OgiveError('io', `No file matches '${pattern}'.`);
  return [...found].sort();
}

async function statusOf(path: string, access: Access): Promise<FileStatus | undefined> {
  const real = await permittedPath(path, access);
  return explainFailure(`Cannot read '${path}'`, () => permittedFiles(path, access).status(real));
}

async function entriesOf(prefix: string, access: Access): Promise<FolderEntry[]> {
  const folder = prefix || '.';
  const real = await permittedPath(folder, access);
  return explainFailure(`Cannot list '${folder}'`, () => permittedFiles(folder, access).list(real));
}

/** As in a shell, a wildcard does not match a leading dot. */
async function namesMatching(segment: string, prefix: string, access: Access): Promise<string[]> {
  if (!WILDCARD.test(segment)) return [segment];
  const tokens = segment.match(/\[[!^]?.[^\]]*\]|./gsu)!;
  const names = (await entriesOf(prefix, access)).map((entry) => entry.name);
  return names.filter((name) => (name[0] !== '.' || segment[0] === '.') && matches(tokens, Array.from(name)));
}

/** Only the latest `*` is ever retried, which keeps the work quadratic where a regular expression's is exponential. */
function matches(tokens: readonly string[], characters: readonly string[]): boolean {
  let token = 0;
  let star = -1;
  let starEnd = 0;
  for (let at = 0; at < characters.length; ) {
    if (tokens[token] === '*') {
      star = token++;
      starEnd = at;
    } else if (token < tokens.length && accepts(tokens[token], characters[at])) {
      token++;
      at++;
    } else if (star >= 0) {
      token = star + 1;
      at = ++starEnd;
    } else return false;
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

function accepts(token: string, character: string): boolean {
  if (token[0] !== '[' || token.length === 1) return token === '?' || token === character;
  const isNegated = token.length > 3 && (token[1] === '!' || token[1] === '^');
  const ranges = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return ranges.some(([, low, high = low]) => low <= character && character <= high) !== isNegated;
}
