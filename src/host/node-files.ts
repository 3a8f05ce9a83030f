import { type BigIntStats, createReadStream, type Dirent } from 'node:fs';
import { type FileHandle, open, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileStatus, FileSystem, FolderEntry, OpenFile, ScratchFile } from './host.js';

/** Node refuses to read 2 GB or more in one call. */
const LARGEST_READ = 1 << 30;

function absolutePath(path: string): string {
  if (/^file:\/\//i.test(path)) return fileURLToPath(path);
  if (/^~[/\\]/.test(path)) return homedir() + path.slice(1);
  // `resolve` would drop `link/..` by its spelling, where the system follows the link first.
  return isAbsolute(path) ? path : process.cwd() + sep + path;
}

async function realPath(path: string): Promise<string> {
  const absolute = absolutePath(path);
  try {
    return await realpath(absolute);
  } catch (error) {
    if (dirname(absolute) === absolute) throw error;
    const inRealFolder = join(await realPath(dirname(absolute)), basename(absolute));
    // `missing/../link` comes back to something that exists, and that may be a link.
    return realpath(inRealFolder).catch(() => inRealFolder);
  }
}

function ignoreMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
  throw error;
}

function statusOf(stats: BigIntStats): FileStatus {
  const otherKind = stats.isDirectory() ? 'folder' : 'stream';
  return {
    kind: stats.isFile() ? 'file' : otherKind,
    size: Number(stats.size),
    identity: `${stats.dev}:${stats.ino}`,
    version: `${stats.dev}:${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}`,
    changedAt: Number(stats.ctimeMs),
  };
}

async function status(path: string): Promise<FileStatus | undefined> {
  const stats = await stat(path, { bigint: true }).catch(ignoreMissing);
  return stats && statusOf(stats);
}

function entryOf(entry: Dirent): FolderEntry {
  const otherKind = entry.isSymbolicLink() ? 'link' : 'file';
  return { name: entry.name, kind: entry.isDirectory() ? 'folder' : otherKind };
}

async function list(folder: string): Promise<FolderEntry[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(ignoreMissing);
  return entries?.map(entryOf) ?? [];
}

async function readRange(handle: FileHandle, start: number, end: number, into?: Uint8Array): Promise<Uint8Array> {
  const bytes = into?.subarray(0, end - start) ?? new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
  let filled = 0;
  while (filled < bytes.length) {
    const wanted = Math.min(bytes.length - filled, LARGEST_READ);
    const { bytesRead } = await handle.read(bytes, filled, wanted, start + filled);
    if (bytesRead === 0) return bytes.slice(0, filled);
    filled += bytesRead;
  }
  return bytes;
}

async function openFile(path: string): Promise<OpenFile> {
  const handle = await open(path, 'r');
  try {
    return {
      status: statusOf(await handle.stat({ bigint: true })),
      read: (start, end, into) => readRange(handle, start, end, into),
      close: () => handle.close(),
    };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

async function replace(path: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
  const old = await stat(path).catch(ignoreMissing);
  // A pipe or a device such as /dev/null must stay what it is.
  if (old && !old.isFile()) return writeFile(path, chunks);
  const temporary = join(dirname(path), `.ogive-${crypto.randomUUID()}.tmp`);
  const handle = await open(temporary, 'wx');
  try {
    try {
      if (old) await handle.chmod(old.mode);
      await writeFile(handle, chunks);
      await handle.datasync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

const scratchHandles = new FinalizationRegistry<FileHandle>((handle) => void handle.close().catch(() => undefined));

async function scratch(): Promise<ScratchFile> {
  const path = join(tmpdir(), `ogive-${crypto.randomUUID()}.tmp`);
  const handle = await open(path, 'wx+', 0o600);
  await rm(path);
  const file: ScratchFile = {
    append: (bytes) => handle.appendFile(bytes),
    read: (start, end) => readRange(handle, start, end),
  };
  scratchHandles.register(file, handle);
  return file;
}

export const nodeFiles: FileSystem = {
  separator: sep,
  absolutePath,
  realPath,
  status,
  list,
  open: openFile,
  stream: (path) => createReadStream(path),
  replace,
  scratch,
};
