// The bytes of a database as of its last commit. No lock is taken, so a read is checked afterwards and repeated.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { type Access, permittedFiles, permittedPath } from '../access.js';
import { hasText, NO_BYTES } from '../binary/buffers.js';
import { explainDamage } from '../binary/damage.js';
import { explainFailure } from '../failures.js';
import type { Input } from '../format.js';
import { openInput, type SingleLocation } from '../input/locations.js';
import { isUrl } from '../input/url.js';
import { WAL_HEADER_BYTES, withCommits } from './wal.js';

const SIGNATURE = 'SQLite format 3\0';
const JOURNAL_SIGNATURE = '\xd9\xd5\x05\xf9\x20\xa1\x63\xd7';
const HEADER_BYTES = 100;

/** sql.js is built without support for large files. */
const LARGEST_IMAGE = 2 ** 31 - 1;

/** A file changed more recently than this could change again and keep its time. */
const CLOCK_TICK_MS = 50;
const READ_ATTEMPTS = 20;

export interface Image {
  /** For messages. */
  readonly name: string;
  /** Ours to change. */
  readonly bytes: Uint8Array;
  /** Whether a new read would give the same. */
  isCurrent(): Promise<boolean>;
  readAgain(context: ExecutionContext): Promise<Image>;
}

/** One of the files of a database at one moment. */
export interface FileState {
  readonly exists: boolean;
  readonly version: string;
  readonly changedAt: number;
  /** The first bytes, which count the changes of a database and the restarts of a log. */
  readonly head: Uint8Array;
  readonly content: Uint8Array;
}

export type DatabaseFiles = Readonly<Record<'main' | 'log' | 'journal', FileState>>;

const ABSENT: FileState = { exists: false, version: '', changedAt: 0, head: NO_BYTES, content: NO_BYTES };

export async function readImage(location: SingleLocation, access: Access, context: ExecutionContext): Promise<Image> {
  const path = typeof location === 'string' || location instanceof URL ? String(location) : undefined;
  if (path !== undefined && !isUrl(path)) {
    const { main, log } = await inspectFiles(path, access);
    if (hasText(main.head, 0, SIGNATURE) || (main.exists && (main.head.length === 0 || log.exists))) {
      // The real path stays right if the process changes its folder.
      return readFromDisk(path, await permittedPath(path, access), access, context);
    }
  }
  return readOnce(await openInput(location, access, context), context);
}

/** Bytes, URLs, pipes and compressed files have no log beside them, and are not looked at again. */
async function readOnce(input: Input, context: ExecutionContext): Promise<Image> {
  if (input.read) checkSize(input.name, input.size, context);
  const bytes = new Uint8Array(await input.bytes());
  checkSize(input.name, bytes.length, context);
  checkSignature(input.name, bytes);
  const image: Image = { name: input.name, bytes, isCurrent: async () => true, readAgain: async () => image };
  return image;
}

async function readFromDisk(name: string, path: string, access: Access, context: ExecutionContext): Promise<Image> {
  for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
    await context.checkpoint();
    const startedAt = Date.now();
    const { main, log, journal } = await inspectFiles(path, access, context);
    const after = await inspectFiles(path, access);
    // A log that only grew is sound as far as it was read.
    if (!isSameFile(main, after.main) || !isSameHead(log, after.log)) continue;
    if (!main.exists) throw new OgiveError('io', `Cannot read '${name}': there is no such file any more.`);
    if (hasText(journal.head, 0, JOURNAL_SIGNATURE)) throw hotJournal(name);
    const bytes = await context.run(withCommits(main.content, log.content)).catch((error: unknown) => {
      throw explainDamage(error, `'${name}'`);
    });
    checkSignature(name, bytes);
    const isSettled = Math.max(main.changedAt, log.changedAt) < startedAt - CLOCK_TICK_MS;
    const isCurrent = isSettled ? watch(path, access, after.main, { ...log, content: NO_BYTES }) : async () => false;
    return { name, bytes, isCurrent, readAgain: (reader) => readFromDisk(name, path, access, reader) };
  }
  throw new OgiveError('io', `Cannot read '${name}': another program keeps changing it.`);
}

function watch(path: string, access: Access, main: FileState, log: FileState): Image['isCurrent'] {
  return async () => {
    const now = await inspectFiles(path, access);
    return isSameFile(main, now.main) && isSameFile(log, now.log);
  };
}

/** Looks at a database's files. Given a context, it also reads the database and the log whole. */
export async function inspectFiles(name: string, access: Access, context?: ExecutionContext): Promise<DatabaseFiles> {
  const files = permittedFiles(name, access);
  // SQLite keeps the log and the journal beside the file that a link leads to.
  const real = await permittedPath(name, access);

  async function inspect(suffix: string, headSize: number, reading?: ExecutionContext): Promise<FileState> {
    const path = await permittedPath(real + suffix, access);
    if ((await files.status(path))?.kind !== 'file') return ABSENT;
    const file = await files.open(path).catch(async (error: unknown) => {
      // A journal lives only as long as its transaction.
      if (await files.status(path)) throw error;
    });
    if (!file) return ABSENT;
    try {
      const { size, version, changedAt } = file.status;
      if (reading) checkSize(name + suffix, size, reading);
      const head = await file.read(0, Math.min(size, headSize));
      return { exists: true, version, changedAt, head, content: reading ? await file.read(0, size) : NO_BYTES };
    } finally {
      await file.close();
    }
  }

  return explainFailure(`Cannot read '${name}'`, async () => ({
    main: await inspect('', HEADER_BYTES, context),
    log: await inspect('-wal', WAL_HEADER_BYTES, context),
    journal: await inspect('-journal', HEADER_BYTES),
  }));
}

export function isSameFile(a: FileState, b: FileState): boolean {
  return a.version === b.version && isSameHead(a, b);
}

function isSameHead(a: FileState, b: FileState): boolean {
  return a.head.join() === b.head.join();
}

function checkSize(name: string, size: number, context: ExecutionContext): void {
  if (size > LARGEST_IMAGE) {
    throw new OgiveError('limit', `Cannot open '${name}': it is too large for sql.js, which holds at most 2 GB.`);
  }
  context.memory.check(size);
}

/** An empty file is an empty database. */
export function checkSignature(name: string, bytes: Uint8Array): void {
  if (bytes.length === 0 || hasText(bytes, 0, SIGNATURE)) return;
  throw new OgiveError('io', `Cannot open '${name}': it is not a SQLite database, or it is encrypted.`);
}

function hotJournal(name: string): OgiveError {
  return new OgiveError(
    'io',
    `Cannot read '${name}': it has a hot journal, '${name}-journal', so a write is under way or was cut off. ` +
      'Wait for the writer, or open the database once with SQLite, which rolls the write back.',
  );
}

/** Where the header says 1 for a rollback journal and 2 for a log, once for writing and once for reading. */
const JOURNAL_MODE_BYTES = [18, 20] as const;

/** Marks the image as using a log or not, and gives whether it did. sql.js is never to see one that does. */
export function setUsesLog(bytes: Uint8Array, usesLog: boolean): boolean {
  const used = bytes[JOURNAL_MODE_BYTES[0]] === 2;
  if (used !== usesLog) bytes.fill(usesLog ? 2 : 1, ...JOURNAL_MODE_BYTES);
  return used;
}
