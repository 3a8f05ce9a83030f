import { column, selectAll } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Join } from '../../../grammar/tree.js';
import { checkOptions } from '../../session/options.js';
import { columnsOf } from '../arguments.js';
import { badArgument, columnName, columnNames, hasName, type OneOrMore, oneOf, requireDistinct } from '../checks.js';
import { Operand } from '../expression/operand.js';
import { innerQuery } from '../inner-frames.js';
import { binary, logical } from '../nodes.js';
import { FrameResults } from '../results.js';
import type { Columns, NameOf } from '../row-types.js';
import { Stage, type Step } from '../stage.js';
import { conditionNode } from './filter.js';

const KINDS = ['inner', 'left', 'right', 'full', 'cross', 'semi', 'anti'] as const;
export type JoinKind = (typeof KINDS)[number];

export interface JoinOptions<How, Suffix> {
  /** The default is `inner`. */
  readonly how?: How;
  /** For the right side's names that the left side has too. The default is `_1`. */
  readonly suffix?: Suffix;
}

export type JoinCondition<Left, Right> =
  | { readonly on: Operand | ((left: Columns<Left>, right: Columns<Right>) => Operand) }
  | { readonly leftOn: OneOrMore<NameOf<Left>>; readonly rightOn: OneOrMore<NameOf<Right>> };

/** What the two sides are called in `expr` fragments. */
export const LEFT = 'l';
export const RIGHT = 'r';

type Options = JoinOptions<JoinKind, string> & Readonly<{ on?: unknown; leftOn?: unknown; rightOn?: unknown }>;

/** The second frame of a verb, as a stage of the first one's database. */
export function secondInput(user: string, other: unknown): (input: Stage) => Promise<Stage> {
  if (!(other instanceof FrameResults)) throw badArgument(user, 'a frame', other);
  return async ({ session }) => new Stage(session, await innerQuery(other, session));
}

export function join(other: unknown, options: Options): Step {
  const findRight = secondInput('join', other);
  checkOptions(options, ['on', 'leftOn', 'rightOn', 'how', 'suffix'], 'join');
  const type = oneOf('how', options.how ?? 'inner', KINDS);
  const condition = conditionOf(options);
  if (type === 'cross' && condition) throw new OgiveError('bind', 'A cross join takes no "on".');
  const suffix = suffixOf(options);
  return async (input) => {
    const right = await findRight(input);
    const match: Pick<Join, 'on' | 'using'> =
      condition ?? (type === 'cross' ? {} : { using: await sharedNames(input, right) });
    const from: Join = { kind: 'join', type, left: input.table(LEFT), right: right.table(RIGHT), ...match };
    if (type === 'semi' || type === 'anti') return input.withRows(selectAll(from));
    return withSuffix(input.withQuery(selectAll(from)), input, right, suffix, match.using);
  };
}

function conditionOf({ on, leftOn, rightOn }: Options): Pick<Join, 'on' | 'using'> | undefined {
  if (leftOn !== undefined || rightOn !== undefined) {
    const [left, right] = [columnNames('leftOn', leftOn), columnNames('rightOn', rightOn)];
    if (on !== undefined || left.length !== right.length || left.length === 0) {
      throw new OgiveError('bind', 'join takes either "on", or "leftOn" and "rightOn" with as many names in each.');
    }
    const matches = left.map((name, index) => binary(column(LEFT, name), '=', column(RIGHT, right[index])));
    return { on: logical('and', matches) };
  }
  if (on === undefined) return undefined;
  if (on instanceof Operand) return { on: conditionNode('join', on) };
  if (typeof on === 'function') {
    const callback = on as (left: object, right: object) => unknown;
    return { on: conditionNode('join', callback(columnsOf(LEFT), columnsOf(RIGHT))) };
  }
  const using = columnNames('on', on);
  if (using.length === 0) throw badArgument('on', 'at least one name', on);
  return { using };
}

async function sharedNames(left: Stage, right: Stage): Promise<string[]> {
  const rightNames = await right.names();
  const shared = (await left.names()).filter((name) => hasName(rightNames, name));
  if (shared.length > 0) return shared;
  throw new OgiveError('bind', `The frames have no column in common. Give join "on", or how: 'cross'.`);
}

export function suffixOf({ suffix }: Readonly<{ suffix?: unknown }>): string | undefined {
  return suffix === undefined ? undefined : columnName('suffix', suffix);
}

/** Adds a suffix to the right side's names that the left side has too. Without one they get `_1`, as in any result. */
export async function withSuffix(
  joined: Stage,
  left: Stage,
  right: Stage,
  suffix: string | undefined,
  merged: readonly string[] = [],
): Promise<Stage> {
  if (suffix === undefined) return joined;
  const leftNames = await left.names();
  const added = (await right.names()).filter((name) => !hasName(merged, name));
  const names = [...leftNames, ...added.map((name) => (hasName(leftNames, name) ? name + suffix : name))];
  requireDistinct('The suffix', names);
  const from = { kind: 'derived', query: joined.query, alias: { name: 'joined', columns: names } } as const;
  return joined.withQuery(selectAll(from), names);
}
