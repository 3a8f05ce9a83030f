// Random partitions. The rows are shuffled within their strata and then dealt out by rank, as in systematic sampling,
// so the parts have exact sizes, and each stratum is within one row of its share.
import { call, column, not } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, Query } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { checkOptions } from '../../session/options.js';
import { nodesOfTree, type TreeNode } from '../../session/rewrite.js';
import type { Entry } from '../../session/schema.js';
import type { Session } from '../../session/session.js';
import { fraction, itemsOf, type OneOrMore, unusedName, wholeNumber } from '../checks.js';
import { keyNode, type Operand } from '../expression/operand.js';
import { ascending, binary, item, rowNumber, star, starWithout } from '../nodes.js';
import type { Step } from '../stage.js';
import { filterRows } from './filter.js';
import { type Seeded, seedOf } from './sample.js';

export interface FoldOptions<Name extends string = string> extends Seeded {
  /** Each value of these keeps its share of the rows in every part. */
  readonly stratify?: OneOrMore<Name | Operand>;
}

export interface SplitOptions<Name extends string = string> extends FoldOptions<Name> {
  /** The share of the rows to test on. The default is 0.2. */
  readonly test?: number;
  /** The share to train on, instead of `test`. */
  readonly train?: number;
}

export type Parts = Readonly<{ train: Step; test: Step }>;
type Shuffle = Readonly<{ strata: readonly Expression[]; seed: number }>;

export function split(options: SplitOptions, session: Session): Parts {
  checkOptions(options, ['test', 'train', 'stratify', 'seed'], 'split');
  const share = valueExpression(testShare(options));
  const testsUpTo = (rank: Expression): Expression => call('round', [binary(rank, '*', share)]);
  return partsOf(shuffleOf(options, session), (rank) =>
    binary(testsUpTo(rank), '>', testsUpTo(binary(rank, '-', valueExpression(1)))),
  );
}

function testShare({ test, train }: SplitOptions): number {
  if (train === undefined) return fraction('test', test ?? 0.2);
  if (test !== undefined) throw new OgiveError('bind', 'split takes the share for train or for test, not both.');
  return Number((1 - fraction('train', train)).toPrecision(15));
}

export function folds(count: number, options: FoldOptions, session: Session): Parts[] {
  wholeNumber('folds', count, 2);
  checkOptions(options, ['stratify', 'seed'], 'folds');
  const shuffle = shuffleOf(options, session);
  return Array.from({ length: count }, (_, fold) =>
    partsOf(shuffle, (rank) =>
      binary(binary(rank, '%', valueExpression(count)), '=', valueExpression((fold + 1) % count)),
    ),
  );
}

function shuffleOf(options: FoldOptions, session: Session): Shuffle {
  return { strata: itemsOf(options.stratify).map((key) => keyNode('stratify', key)), seed: seedOf(options, session) };
}

function partsOf(shuffle: Shuffle, isTest: (rank: Expression) => Expression): Parts {
  return { train: part(shuffle, (rank) => not(isTest(rank))), test: part(shuffle, isTest) };
}

function part({ strata, seed }: Shuffle, belongs: (rank: Expression) => Expression): Step {
  return async (input) => {
    const names = await input.names();
    if (names.length === 0) return input;
    const [draw, rank] = ['draw', 'rank'].map((name) => unusedName(name, names));
    const order = (await promisesOrder(await input.finish(), input.session))
      ? {}
      : { orderBy: ascending(names.map((name) => column(name))) };
    const drawn = input.withItems([star(), item(call('random_at', [rowNumber(order), valueExpression(seed)]), draw)]);
    const ranked = drawn.withItems([star(), item(rowNumber({ orderBy: ascending([...strata, column(draw)]) }), rank)]);
    return filterRows(ranked, belongs(column(rank))).withItems([starWithout(draw, rank)], names);
  };
}

/** Where the order of the rows could differ between the two parts' plans, rows are numbered by their values instead. */
async function promisesOrder(query: Query, session: Session, seen = new Set<Entry>()): Promise<boolean> {
  for (const node of nodesOfTree(query)) {
    if (losesOrder(node)) return false;
    const entry = node.kind === 'table' ? session.schema.entries.get(node.path.at(-1)!.toLowerCase()) : undefined;
    if (!entry || entry.kind === 'table' || seen.has(entry)) continue;
    const opened = await entry.open();
    if ('query' in opened && !(await promisesOrder(opened.query, session, seen.add(entry)))) return false;
  }
  return true;
}

function losesOrder(node: TreeNode): boolean {
  if (node.kind === 'select') return Boolean(node.groupBy || node.distinct || node.distinctOn);
  if (node.kind === 'setOperation') return !(node.operator === 'union' && node.all);
  return node.kind === 'join' || node.kind === 'pivot';
}
