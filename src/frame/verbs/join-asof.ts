import { column } from '../../../grammar/build.js';
import type { Join } from '../../../grammar/tree.js';
import { checkOptions } from '../../session/options.js';
import { columnName, columnNames, type OneOrMore, oneOf } from '../checks.js';
import { binary, logical, star } from '../nodes.js';
import type { Step } from '../stage.js';
import { LEFT, RIGHT, secondInput, suffixOf, withSuffix } from './join.js';

export interface AsofOptions<On = string, By = string, How = 'left' | 'inner', Suffix = string> {
  /** The ordered column, usually a time, which both frames have. */
  readonly on: On;
  /** Columns that must be equal. */
  readonly by?: OneOrMore<By>;
  /** `backward`, the default, takes the latest row at or before this one's time. */
  readonly direction?: 'backward' | 'forward';
  /** Passes over a row with exactly the same time. */
  readonly strict?: boolean;
  /** `left`, the default, keeps the rows without a match. */
  readonly how?: How;
  /** For the right side's names that the left side has too. The default is `_1`. */
  readonly suffix?: Suffix;
}

export function joinAsof(other: unknown, options: AsofOptions): Step {
  const findRight = secondInput('joinAsof', other);
  checkOptions(options, ['on', 'by', 'direction', 'strict', 'how', 'suffix'], 'joinAsof');
  const suffix = suffixOf(options);
  const type = oneOf('how', options.how ?? 'left', ['left', 'inner']);
  const direction = oneOf('direction', options.direction ?? 'backward', ['backward', 'forward']);
  const toward = direction === 'backward' ? '>' : '<';
  const [time, by] = [columnName('on', options.on), columnNames('by', options.by)];
  const on = logical('and', [
    ...by.map((name) => binary(column(LEFT, name), '=', column(RIGHT, name))),
    binary(column(LEFT, time), options.strict ? toward : `${toward}=`, column(RIGHT, time)),
  ]);
  const keys = [...by, time];
  return async (input) => {
    const right = await findRight(input);
    const from: Join = { kind: 'join', type, asof: true, left: input.table(LEFT), right: right.table(RIGHT), on };
    const items = [star({ exclude: keys.map((name) => [RIGHT, name]) })];
    return withSuffix(input.withQuery({ kind: 'select', items, from }), input, right, suffix, keys);
  };
}
