// What a file format offers, and what it is given. Formats know nothing of paths, Node or browsers.
import type { Batch } from '../../exec/columns/column.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import type { Source } from '../../exec/source.js';
import type { Field } from '../../planner/types.js';
import type { FileStatus } from '../host/host.js';

/** A file that the access policy has allowed, as plain data. With `inputAt`, another thread reads the same bytes. */
export type FilePlace = Readonly<{ name: string; path: string; status: FileStatus }>;

/** An input that is held open. Reads may overlap, and `close` waits for those under way. */
export interface OpenInput {
  /** Fills `into` with the bytes from `start` on, all of which are within the input. */
  read(start: number, into: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** Bytes that can be read any number of times, already decompressed if they were gzip. */
export interface Input {
  /** For messages: the path or URL. */
  readonly name: string;
  /** In bytes. For compressed input it is an estimate, and `read` is absent. */
  readonly size: number;
  /** Each chunk is the reader's to keep. */
  chunks(): AsyncIterable<Uint8Array>;
  /** The same, but a chunk lasts only until the next is asked for. That spares the garbage collector. */
  passingChunks?(): AsyncIterable<Uint8Array>;
  read?(start: number, end: number): Promise<Uint8Array>;
  /** Present if many reads are quicker that way. */
  open?(): Promise<OpenInput>;
  /** All the bytes. They may be the caller's own, so they must not be changed. */
  bytes(): Promise<Uint8Array>;
  /** A place for what a reader has learnt about these bytes. It is empty again once they change. */
  readonly notes?: Map<string, unknown>;
  /** Present if the bytes are those of a file on disk. */
  readonly place?: FilePlace;
}

/** Options by lower-case SQL name, as plain JavaScript values: a list is an array and a struct an object. */
export type FormatOptions = Readonly<Record<string, unknown>>;

/** A file whose types are inferred from its values can give way to those of the files that it is read with. */
export interface FileSource extends Source {
  /** Whether the column has shown no value so far, so that its type is only a default. */
  isBlank?(position: number): boolean;
  /** The same rows with the columns at these positions read as text, in their original spelling. */
  withText?(positions: readonly number[]): FileSource;
}

export type Reader = (input: Input, options: FormatOptions, context: ExecutionContext) => Promise<FileSource>;

export interface ResultField extends Field {
  /** Where the column comes from, if it passed through the query unchanged. */
  readonly origin?: Readonly<{ source: Source; position: number }>;
}

/** A query's result on its way out. The batches can be read once. */
export interface ResultStream {
  readonly fields: readonly ResultField[];
  readonly batches: AsyncIterable<Batch>;
}

/** Gives a file's bytes in pieces. */
export type Writer = (
  result: ResultStream,
  options: FormatOptions,
  context: ExecutionContext,
) => AsyncIterable<Uint8Array>;
