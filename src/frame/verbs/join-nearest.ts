import { call, column, selectAll } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, Join } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { checkOptions } from '../../session/options.js';
import { columnName, columnNames, type OneOrMore, oneOf, wholeNumber } from '../checks.js';
import { item, star } from '../nodes.js';
import type { Step } from '../stage.js';
import { LEFT, RIGHT, secondInput, suffixOf, withSuffix } from './join.js';

export interface NearestOptions<
  On = string,
  RightOn = string,
  How = 'left' | 'inner',
  Suffix = string,
  Distance = string,
> {
  /** The coordinates. */
  readonly on: OneOrMore<On>;
  /** The other frame's coordinates, if they have other names. */
  readonly rightOn?: OneOrMore<RightOn>;
  /** How many neighbours each row gets. The default is 1. */
  readonly k?: number;
  /** `left` keeps the rows that have a NULL coordinate. The default is `inner`. */
  readonly how?: How;
  /** For the right side's names that the left side has too. The default is `_1`. */
  readonly suffix?: Suffix;
  /** Adds a column of this name with the Euclidean distance. */
  readonly distance?: Distance;
}

function point(table: string, names: readonly string[]): Expression {
  return { kind: 'list', items: names.map((name) => column(table, name)) };
}

export function joinNearest(other: unknown, options: NearestOptions): Step {
  const findRight = secondInput('joinNearest', other);
  checkOptions(options, ['on', 'rightOn', 'k', 'how', 'suffix', 'distance'], 'joinNearest');
  const type = oneOf('how', options.how ?? 'inner', ['inner', 'left']);
  const [leftOn, rightOn] = [columnNames('on', options.on), columnNames('rightOn', options.rightOn ?? options.on)];
  if (leftOn.length === 0 || leftOn.length !== rightOn.length) {
    throw new OgiveError('bind', 'joinNearest needs one or more coordinates in "on", and as many in "rightOn".');
  }
  const by = call('distance', [point(LEFT, leftOn), point(RIGHT, rightOn)]);
  const nearest = { count: valueExpression(wholeNumber('k', options.k ?? 1, 1)), by };
  const extra = options.distance === undefined ? [] : [item(by, columnName('distance', options.distance))];
  const suffix = suffixOf(options);
  return async (input) => {
    const right = await findRight(input);
    const from: Join = { kind: 'join', type, left: input.table(LEFT), right: right.table(RIGHT), nearest };
    return withSuffix(input.withQuery({ ...selectAll(from), items: [star(), ...extra] }), input, right, suffix);
  };
}
