// The % codes that strftime and strptime share.
import { OgiveError } from '../../grammar/errors.js';

/** Literal text, or the letter of a code. `%-d` is `d` without padding. */
export type FormatToken = Readonly<{ literal: string } | { code: string; isPadded: boolean }>;

const CODES = 'aAbBdefgGHIjmMnpsSuUVwWyYzZ';

const SHORTHANDS: Readonly<Record<string, string | undefined>> = {
  c: '%Y-%m-%d %H:%M:%S',
  x: '%Y-%m-%d',
  F: '%Y-%m-%d',
  X: '%H:%M:%S',
  T: '%H:%M:%S',
  R: '%H:%M',
  h: '%b',
};

export function formatTokens(format: string): FormatToken[] {
  return Array.from(format.matchAll(/[^%]+|%(-?)(.?)/gsu)).flatMap(([whole, dash, code]): FormatToken[] => {
    if (code === undefined || code === '%') return [{ literal: code ?? whole }];
    const expansion = SHORTHANDS[code];
    if (expansion) return formatTokens(expansion);
    if (code !== '' && CODES.includes(code)) return [{ code, isPadded: dash === '' }];
    throw new OgiveError('data', `The date format '${format}' has the unknown code '${whole}'.`);
  });
}
