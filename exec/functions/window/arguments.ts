import { OgiveError } from '../../../grammar/errors.js';
import type { WindowInput } from '../../window/input.js';

export function refuseInnerOrder(name: string, { innerKeys }: WindowInput): void {
  if (innerKeys.length === 0) return;
  throw new OgiveError('bind', `${name} takes no ORDER BY among its arguments. Write it in OVER (…).`);
}
