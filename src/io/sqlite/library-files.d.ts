declare module 'sql.js/dist/sql-wasm-browser.js' {
  export default function initialise(options: { wasmBinary: Uint8Array }): Promise<import('sql.js').SqlJsStatic>;
}

// The bundler and the test runner both give this file as its bytes.
declare module 'sql.js/dist/sql-wasm-browser.wasm' {
  const bytes: Uint8Array;
  export default bytes;
}
