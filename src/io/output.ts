import type { ExecutionContext } from '../../exec/runtime/context.js';
import { OgiveError } from '../../grammar/errors.js';
import { type Access, checkNetwork, permittedFiles, permittedPath } from './access.js';
import { explainFailure } from './failures.js';
import { spool } from './input/spool.js';
import { isUrl } from './input/url.js';

/** Replaces the file all at once, or not at all. */
export async function writeFile(
  target: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  access: Access,
  context: ExecutionContext,
): Promise<void> {
  const files = permittedFiles(target, access);
  if (isUrl(target)) {
    checkNetwork(target, access);
    throw new OgiveError('io', `Cannot write '${target}': only local files can be written.`);
  }
  const real = await permittedPath(target, access);
  await explainFailure(`Cannot write '${target}'`, async () => {
    // The real path of an anonymous pipe, such as /dev/stdout, is not one that can be opened.
    const isPipe = access.files === true && (await files.status(target))?.kind === 'stream';
    if (!isPipe) return files.replace(real, chunks);
    // What has gone down a pipe cannot be taken back if the query fails or starts over.
    return files.replace(target, (await spool(inTurn(chunks), target, context)).chunks());
  });
}

async function* inTurn(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  yield* chunks;
}
