// All that the library needs from Node or a browser. Import the one in use as `import { host } from '#host'`.

import type { StartThread } from '../../exec/parallel/protocol.js';

export interface FileStatus {
  /** A pipe or a device is a `stream`: it can be read only once. */
  readonly kind: 'file' | 'folder' | 'stream';
  readonly size: number;
  /** Stays the same while the file is only appended to. */
  readonly identity: string;
  /** Changes whenever the file does, as finely as the file system's clock can tell. */
  readonly version: string;
  /** When it last changed, in milliseconds since 1970. */
  readonly changedAt: number;
}

export interface OpenFile {
  readonly status: FileStatus;
  /** The result is shorter than asked for only at the end of the file. */
  read(start: number, end: number, into?: Uint8Array): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** A nameless temporary file, which goes when nothing refers to it any more. */
export interface ScratchFile {
  append(bytes: Uint8Array): Promise<void>;
  read(start: number, end: number): Promise<Uint8Array>;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'link';
}

/** Nothing here checks the access policy: src/io/access.ts does. Failures are the platform's own errors. */
export interface FileSystem {
  readonly separator: string;
  /** The absolute form of a path, a `~/` path or a `file:` URL. */
  absolutePath(path: string): string;
  /** The absolute path with every link and `..` resolved. The file need not exist. */
  realPath(path: string): Promise<string>;
  status(path: string): Promise<FileStatus | undefined>;
  /** Nothing, if the path is not a folder. */
  list(folder: string): Promise<FolderEntry[]>;
  open(path: string): Promise<OpenFile>;
  stream(path: string): AsyncIterable<Uint8Array>;
  /** Writes a temporary file beside `path` and renames it, so a failure leaves the old file whole. */
  replace(path: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void>;
  scratch(): Promise<ScratchFile>;
}

export interface Terminal {
  /** Prints a line of output. */
  print(text: string): void;
  /** Prints a line where diagnostics go. */
  warn(text: string): void;
  /** In characters, if output goes to a terminal. */
  width(): number | undefined;
}

export interface Host {
  /** Browsers have none. */
  readonly files: FileSystem | undefined;
  readonly terminal: Terminal;
  cores(): number;
  readonly startThread: StartThread;
  /** In bytes. */
  totalMemory(): number;
  /** The bytes of JavaScript objects beyond which the runtime ends the process. Typed arrays do not count. */
  heapLimit(): number;
  stdin(): AsyncIterable<Uint8Array>;
  fetch(url: string, signal?: AbortSignal): Promise<Response>;
  isUtf8(bytes: Uint8Array): boolean;
  gzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
}
