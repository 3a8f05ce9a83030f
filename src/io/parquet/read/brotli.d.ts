// The package's index starts a WebAssembly module as it loads, so only this file of it is imported.
declare module 'hyparquet-compressors/src/brotli.js' {
  export function decompressBrotli(input: Uint8Array, outputLength: number): Uint8Array;
}
