// Lets the source import a file of WebAssembly text, and get its assembled bytes.
import { readFile } from 'node:fs/promises';
import loadWabt from 'wabt';

/** A JavaScript module whose default export is the bytes. */
export async function moduleOfWat(path) {
  const parsed = (await loadWabt()).parseWat(path, await readFile(path, 'utf8'));
  parsed.validate();
  const { buffer } = parsed.toBinary({});
  return `export default new Uint8Array([${buffer.join(',')}]);`;
}

export const wat = {
  name: 'wat',
  setup(build) {
    build.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await moduleOfWat(path) }));
  },
};
