import { host } from '#host';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { chunksOfStream } from '../../host/web-streams.js';
import { type Access, checkNetwork } from '../access.js';
import { ioFailure } from '../failures.js';
import type { Input } from '../format.js';
import { inputOfBytes } from './bytes.js';
import { withNotes } from './notes.js';
import { spool } from './spool.js';

/** In a browser, which has no files, a plain path is relative to the page. */
export function isUrl(location: string): boolean {
  return !host.files || (/^[a-z][a-z\d+.-]+:\/\//i.test(location) && !/^file:/i.test(location));
}

/**
 * Downloads the whole body before any of it is read, so one that is cut off is an error and never a shorter table.
 * `fetch` follows redirects only to other http(s) URLs, so none can lead to a file.
 */
export async function openUrl(url: string, access: Access, context: ExecutionContext): Promise<Input> {
  const name = withoutSecrets(url);
  checkNetwork(name, access);
  if (host.files && !/^https?:/i.test(url)) {
    throw new OgiveError('io', `Cannot read '${name}': only http and https URLs are supported.`);
  }
  try {
    const response = await host.fetch(url, context.options.signal);
    if (!response.ok || response.status === 206) {
      await response.body?.cancel();
      const reply = `${response.status} ${response.statusText}`.trim();
      throw new OgiveError('io', `Cannot read '${name}': the server replied ${reply}.`);
    }
    const { body, headers } = response;
    const input = body ? await spool(chunksOfStream(body), name, context) : inputOfBytes(new Uint8Array(0), name);
    const version = `${input.size}:${headers.get('etag')}:${headers.get('last-modified')}`;
    return await withNotes(input, url, { version, isReliable: false });
  } catch (error) {
    await context.checkpoint();
    throw ioFailure(`Cannot read '${name}'`, error);
  }
}

/** A query string often holds a signature or a key, which has no place in a message. */
function withoutSecrets(url: string): string {
  return url.replace(/[?#].*$/s, '').replace(/\/\/[^/]*@/, '//');
}
