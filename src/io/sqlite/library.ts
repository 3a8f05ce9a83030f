// sql.js with its WebAssembly as bytes in the same module, so that no bundler or server has a file to find.
// Its build for browsers needs nothing of its host, and so serves Node as well.
import type { SqlJsStatic } from 'sql.js';
import initialise from 'sql.js/dist/sql-wasm-browser.js';
import bytes from 'sql.js/dist/sql-wasm-browser.wasm';

export function startLibrary(): Promise<SqlJsStatic> {
  return initialise({ wasmBinary: bytes });
}
