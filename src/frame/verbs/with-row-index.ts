import { valueExpression } from '../../../grammar/value.js';
import { checkOptions } from '../../session/options.js';
import { columnName, requireDistinct, wholeNumber } from '../checks.js';
import { binary, item, rowNumber, star } from '../nodes.js';
import type { Step } from '../stage.js';

export function withRowIndex(name: string, options: Readonly<{ start?: number }>): Step {
  columnName('withRowIndex', name);
  checkOptions(options, ['start'], 'withRowIndex');
  const shift = wholeNumber('start', options.start ?? 0) - 1;
  const index =
    shift === 0 ? rowNumber() : binary(rowNumber(), shift < 0 ? '-' : '+', valueExpression(Math.abs(shift)));
  return async (input) => {
    const names = [name, ...(await input.names())];
    requireDistinct('withRowIndex', names);
    return input.withItems([item(index, name), star()], names);
  };
}
