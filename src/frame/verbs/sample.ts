import { selectAll } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Sample } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { checkOptions } from '../../session/options.js';
import type { Session } from '../../session/session.js';
import { fraction, wholeNumber } from '../checks.js';
import type { Step } from '../stage.js';

export interface Seeded {
  /** By default it is drawn from the database when the verb is called, so the frame repeats its rows. */
  readonly seed?: number;
}

export interface SampleOptions extends Seeded {
  /** A number of rows. */
  readonly n?: number;
  /** A share of the rows, from 0 to 1. The count is rounded to the nearest row. */
  readonly fraction?: number;
}

export function seedOf({ seed }: Seeded, session: Session): number {
  return seed === undefined ? session.nextSeed() : wholeNumber('seed', seed, 0);
}

export function sample(options: SampleOptions, session: Session): Step {
  checkOptions(options, ['n', 'fraction', 'seed'], 'sample');
  const chosen = { ...sizeOf(options), seed: valueExpression(seedOf(options, session)) };
  // USING SAMPLE comes before WHERE, so it cannot join a query that has one.
  return (input) => input.withRows({ ...selectAll(input.table()), sample: chosen });
}

function sizeOf({ n, fraction: share }: SampleOptions): Sample {
  if ((n === undefined) === (share === undefined)) {
    throw new OgiveError('bind', 'sample takes either a number of rows or { fraction }.');
  }
  if (n !== undefined) return { size: valueExpression(wholeNumber('sample', n, 0)), unit: 'rows' };
  // Without the rounding, 0.07 would be 7.000000000000001 percent.
  const percent = Number((fraction('sample', share) * 100).toPrecision(15));
  return { size: valueExpression(percent), unit: 'percent', method: 'reservoir' };
}
