// Files on disk as inputs. A handle is held only during a read or a scan, so an idle source holds nothing.
import { host } from '#host';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { didYouMean } from '../../../grammar/suggest.js';
import type { FileSystem, OpenFile } from '../../host/host.js';
import { type Access, permittedFiles, permittedPath } from '../access.js';
import { explainFailure, explainFailures } from '../failures.js';
import type { FilePlace, Input, OpenInput } from '../format.js';
import { CHUNK_BYTES, chunksOf, inputOfRanges } from './bytes.js';
import { withNotes } from './notes.js';
import { spool } from './spool.js';

/** The coarsest clock in common use, FAT's. A file younger than this could change again and keep its time. */
const CLOCK_TICK_MS = 2000;

/** A pipe gives its bytes once, but a query that starts over needs them again. */
const spooledPipes = new Map<string, Readonly<{ version: string; input: Input }>>();

interface FileOnDisk extends FilePlace {
  readonly files: FileSystem;
}

export async function openFile(name: string, access: Access, context: ExecutionContext): Promise<Input> {
  const input = await openFileIfPresent(name, access, context);
  if (input) return input;
  throw new OgiveError('io', `Cannot read '${name}': there is no such file.${await nearName(name, access)}`);
}

/** The file exactly as it is on disk, never decompressed. */
async function openFileIfPresent(name: string, access: Access, context: ExecutionContext): Promise<Input | undefined> {
  const files = permittedFiles(name, access);
  const real = await permittedPath(name, access);
  // The real path of an anonymous pipe, such as /dev/stdin or a shell's <(…), is not one that can be opened.
  const path = access.files === true ? files.absolutePath(name) : real;
  const status = await explainFailure(`Cannot read '${name}'`, () => files.status(path));
  if (!status) return undefined;
  if (status.kind === 'folder') {
    throw new OgiveError(
      'io',
      `Cannot read '${name}': it is a folder. A pattern such as '${name}/*.csv' reads its files.`,
    );
  }
  const file = { files, name, path, status };
  if (status.kind === 'stream') return inputOfPipe(file, context);
  const isReliable = Date.now() - status.changedAt > CLOCK_TICK_MS;
  return withNotes(inputOfFile(file), real, { version: status.version, isReliable });
}

async function inputOfPipe({ files, name, path }: FileOnDisk, context: ExecutionContext): Promise<Input> {
  const version = async (): Promise<string> => (await files.status(path))?.version ?? '';
  const known = spooledPipes.get(path);
  if (known?.version === (await version())) return known.input;
  const input = { ...(await spool(files.stream(path), name, context)), notes: new Map() };
  spooledPipes.set(path, { version: await version(), input });
  return input;
}

export function inputAt(place: FilePlace): Input {
  return inputOfFile({ ...place, files: host.files! });
}

function inputOfFile(file: FileOnDisk): Input {
  const { name, path, status } = file;
  const input = inputOfRanges(name, status.size, async (start, end) => {
    const opened = await reopen(file);
    return readExactly(opened, name, start, end).finally(() => opened.close());
  });
  const chunks = (reusesBuffers: boolean): AsyncIterable<Uint8Array> =>
    explainFailures(`Cannot read '${name}'`, fileChunks(file, reusesBuffers));
  return {
    ...input,
    chunks: () => chunks(false),
    passingChunks: () => chunks(true),
    open: () => holdOpen(file),
    place: { name, path, status },
  };
}

async function holdOpen(file: FileOnDisk): Promise<OpenInput> {
  const attempt = `Cannot read '${file.name}'`;
  const opened = await explainFailure(attempt, () => reopen(file));
  return {
    async read(start, into) {
      await explainFailure(attempt, () => readExactly(opened, file.name, start, start + into.length, into));
    },
    close: () => opened.close(),
  };
}

async function* fileChunks(file: FileOnDisk, reusesBuffers: boolean): AsyncIterable<Uint8Array> {
  // One is being filled while the other is in use.
  const buffers: Uint8Array[] = [];
  const bufferAt = (start: number, end: number): Uint8Array | undefined =>
    reusesBuffers ? (buffers[(start / CHUNK_BYTES) % 2] ??= new Uint8Array(end - start)) : undefined;
  const opened = await reopen(file);
  try {
    yield* chunksOf(file.status.size, (start, end) => readExactly(opened, file.name, start, end, bufferAt(start, end)));
  } finally {
    await opened.close();
  }
}

/** A file that has only grown, as a log does, is read as far as it went when the query began. */
async function reopen({ files, name, path, status }: FileOnDisk): Promise<OpenFile> {
  const opened = await files.open(path);
  const now = opened.status;
  if (now.version === status.version || (now.identity === status.identity && now.size > status.size)) return opened;
  await opened.close();
  throw changedMidway(name);
}

async function readExactly(
  opened: OpenFile,
  name: string,
  start: number,
  end: number,
  into?: Uint8Array,
): Promise<Uint8Array> {
  const bytes = await opened.read(start, end, into);
  if (bytes.length < end - start) throw changedMidway(name);
  return bytes;
}

function changedMidway(name: string): OgiveError {
  return new OgiveError('io', `Cannot read '${name}': it changed while it was being read.`);
}

async function nearName(name: string, access: Access): Promise<string> {
  const split = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
  try {
    const entries = await permittedFiles(name, access).list(await permittedPath(name.slice(0, split) || '.', access));
    const names = entries.map((entry) => entry.name);
    return didYouMean(name.slice(split), names);
  } catch {
    return '';
  }
}
