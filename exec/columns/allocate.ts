import type { NumberArray } from './column.js';

export interface ArrayType<Kind> {
  new (source: number | ArrayBufferLike): Kind;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Kind;
  readonly BYTES_PER_ELEMENT: number;
}

export type Allocate = <Kind extends NumberArray>(Type: ArrayType<Kind>, length: number) => Kind;

export const allocatePlain: Allocate = (Type, length) => new Type(length);
