// The access policy. Every path and URL that SQL can name passes through here before it is touched.
import { host } from '#host';
import { OgiveError } from '../../grammar/errors.js';
import type { FileSystem } from '../host/host.js';
import { explainFailure } from './failures.js';

export interface Access {
  /** All files, none, or those under these folders. */
  readonly files: boolean | readonly string[];
  readonly network: boolean;
}

/** Checks the `access` option and fills in its defaults. Folders are made absolute, so a later `chdir` moves nothing. */
export function accessPolicy(option: Partial<Access> = {}): Access {
  const invalid = new OgiveError(
    'type',
    'The access option takes { files: true, false or a list of folders, network: true or false }.',
  );
  if (typeof option !== 'object' || option === null) throw invalid;
  const { files = true, network = true, ...others } = option;
  if (typeof network !== 'boolean' || Object.keys(others).length > 0) throw invalid;
  if (typeof files === 'boolean') return { files, network };
  if (!Array.isArray(files) || !files.every((folder) => typeof folder === 'string' && folder !== '')) throw invalid;
  return { files: files.map((folder: string) => host.files?.absolutePath(folder) ?? folder), network };
}

export function checkNetwork(url: string, access: Access): void {
  if (!access.network) throw new OgiveError('denied', `Cannot open '${url}': the access option forbids the network.`);
}

/** The file system, if the policy allows any use of it. `path` is for the message. */
export function permittedFiles(path: string, access: Access): FileSystem {
  if (access.files === false) throw new OgiveError('denied', `Cannot open '${path}': the access option forbids files.`);
  if (!host.files) throw new OgiveError('io', `Cannot open '${path}': a browser has no files. Pass a Blob or a URL.`);
  return host.files;
}

/** The real path, if the policy allows it. Use the result and not `path`, so that what was checked is what is opened. */
export async function permittedPath(path: string, access: Access): Promise<string> {
  const real = await realPathIfPermitted(path, access);
  if (real !== undefined) return real;
  throw new OgiveError('denied', `Cannot open '${path}': it is outside the folders that the access option allows.`);
}

async function realPathIfPermitted(path: string, access: Access): Promise<string | undefined> {
  const files = permittedFiles(path, access);
  if (path.includes('\0')) throw new OgiveError('io', 'A file name cannot hold a NUL character.');
  const real = await explainFailure(`Cannot open '${path}'`, () => files.realPath(path));
  if (typeof access.files === 'boolean') return real;
  const folders = await Promise.all(access.files.map((folder) => files.realPath(folder)));
  return folders.some((folder) => isWithin(real, folder, files.separator)) ? real : undefined;
}

function isWithin(path: string, folder: string, separator: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(separator) ? folder : folder + separator);
}
