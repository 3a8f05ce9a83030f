import { OgiveError } from '../../grammar/errors.js';
import { MAX_QUERY_DEPTH } from '../../grammar/limits.js';
import { type Plots, plotsOf } from '../plot/plot.js';
import { queryOfSource } from '../session/embedded.js';
import { asOgiveError } from '../session/failures.js';
import { checkRunOptions } from '../session/options.js';
import type { RunOptions } from '../session/task.js';
import { selectItems } from './arguments.js';
import type { OneOrMore } from './checks.js';
import type { Input } from './expression/operand.js';
import { Aggregation, Groups } from './groups.js';
import { FrameResults, type LooseRow } from './results.js';
import type {
  Columns,
  Computed,
  Condition,
  Dropped,
  Exploded,
  Filled,
  FilledBy,
  Flat,
  Joined,
  NameOf,
  NotNull,
  OnlyColumns,
  Renamed,
  Selected,
  Selection,
  SortKey,
  Stacked,
  Unnested,
  Unpivoted,
  With,
  Without,
} from './row-types.js';
import { Stage, type Step } from './stage.js';
import { standaloneSql } from './to-sql.js';
import { aggregate, groupHead } from './verbs/aggregate.js';
import { concat, type SetOptions, setOperation } from './verbs/combine.js';
import { describe } from './verbs/describe.js';
import { distinct } from './verbs/distinct.js';
import { drop } from './verbs/drop.js';
import { filter } from './verbs/filter.js';
import { type JoinCondition, type JoinKind, type JoinOptions, join } from './verbs/join.js';
import { type AsofOptions, joinAsof } from './verbs/join-asof.js';
import { joinNearest, type NearestOptions } from './verbs/join-nearest.js';
import { dropNulls, fillNulls } from './verbs/nulls.js';
import { type OneHotOptions, oneHot } from './verbs/one-hot.js';
import { crosstab, type PivotOptions, pivot } from './verbs/pivot.js';
import { rename } from './verbs/rename.js';
import { bucketsOf, type ResampleOptions, resample } from './verbs/resample.js';
import { type SampleOptions, type Seeded, sample } from './verbs/sample.js';
import { select } from './verbs/select.js';
import { head, slice, tail } from './verbs/slice.js';
import { sort } from './verbs/sort.js';
import { type FoldOptions, folds, type Parts, type SplitOptions, split } from './verbs/split.js';
import { explode, unnest } from './verbs/unnest.js';
import { type UnpivotOptions, unpivot } from './verbs/unpivot.js';
import { valueCounts } from './verbs/value-counts.js';
import { withColumns } from './verbs/with-columns.js';
import { withRowIndex } from './verbs/with-row-index.js';

/** Two frames with no row in common. It can be taken apart as `[train, test]` or as `{ train, test }`. */
export type Split<Row> = readonly [train: DataFrame<Row>, test: DataFrame<Row>] &
  Readonly<{ train: DataFrame<Row>; test: DataFrame<Row> }>;

type Shared<Left, Right> = NameOf<Left> & NameOf<Right>;
type Fillers<Row> = { readonly [Name in NameOf<Row>]?: Input };

/** A lazy, immutable table. A verb gives a new frame, and nothing runs until a result is asked for. */
export class DataFrame<
  /** @ts-ignore A typed frame can stand for a looser one, which the compiler cannot prove of mapped row types. */
  out Row = LooseRow,
> extends FrameResults<Row> {
  #buildStage = async (): Promise<Stage> => new Stage(this.session, await this.buildQuery());
  #stepCount = 0;

  /** Keeps or computes these columns: `select('a', { b: col('x').abs() })`. */
  select<const Items extends readonly (NameOf<Row> | Selection<Row>)[]>(
    ...items: Items
  ): DataFrame<Selected<Row, Items[number]>> {
    return this.#extend(select(items));
  }

  /** Leaves out these columns. */
  drop<const Items extends readonly (NameOf<Row> | Selection<Row>)[]>(
    ...columns: Items
  ): DataFrame<Dropped<Row, Items[number]>> {
    return this.#extend(drop(columns));
  }

  /** Renames every column by a function of its name. */
  rename(change: (name: string) => string): DataFrame;
  /** Renames columns by `{ old: 'new' }`. */
  rename<const Names extends { readonly [Name in NameOf<Row>]?: string }>(
    names: Names & OnlyColumns<Row, Names>,
  ): DataFrame<Renamed<Row, Names>>;
  rename(names: unknown): unknown {
    return this.#extend(rename(names));
  }

  /** Adds columns, or replaces them where they stand. An aggregate is taken over all the rows, unless it has `over`. */
  withColumns<const Items extends readonly Selection<Row>[]>(
    ...items: Items
  ): DataFrame<With<Row, Selected<Row, Items[number]>>> {
    return this.#extend(withColumns(items));
  }

  /** Puts first a column that numbers the rows, from 0 unless `start` says otherwise. */
  withRowIndex<Name extends string = 'index'>(
    name?: Name,
    options: { readonly start?: number } = {},
  ): DataFrame<Flat<Record<Name, number> & Row>> {
    return this.#extend(withRowIndex(name ?? 'index', options));
  }

  /** Replaces struct columns, such as fitted models, by their fields. */
  unnest<Name extends NameOf<Row>>(...columns: Name[]): DataFrame<Unnested<Row, Name>> {
    return this.#extend(unnest(columns));
  }

  /** Gives a row for each element of a list column, and none for an empty or NULL list. Several lists go side by side. */
  explode<Name extends NameOf<Row>>(...columns: Name[]): DataFrame<Exploded<Row, Name>> {
    return this.#extend(explode(columns));
  }

  /** Replaces a column by one of 0s and 1s for each of its values, named `column_value`. NULL is 0 in all of them. */
  oneHot<Name extends NameOf<Row>>(
    columns: OneOrMore<Name>,
    options: OneHotOptions = {},
  ): DataFrame<Flat<Without<Row, Name> & Record<`${Name}_${string}`, number>>> {
    return this.#extend(oneHot(columns, options));
  }

  /** Keeps the rows for which all the conditions are true. They may use aggregates and windows. */
  filter(...conditions: (NameOf<Row> | Condition<Row>)[]): DataFrame<Row> {
    return this.#extend(filter(conditions));
  }

  /** A stable sort, ascending unless a key has `desc()`, with NULLs last. */
  sort(...keys: (NameOf<Row> | SortKey<Row>)[]): DataFrame<Row> {
    return this.#extend(sort(keys));
  }

  /** The first rows. */
  head(count = 5): DataFrame<Row> {
    return this.#extend(head(count));
  }

  /** The last rows. */
  tail(count = 5): DataFrame<Row> {
    return this.#extend(tail(count));
  }

  /** The rows from `start` up to but not including `end`, counted as by `Array.prototype.slice`. */
  slice(start = 0, end?: number): DataFrame<Row> {
    return this.#extend(slice(start, end));
  }

  /** Removes repeated rows. With keys, it keeps the first row for each of their values. */
  distinct(...keys: (NameOf<Row> | Selection<Row>)[]): DataFrame<Row> {
    return this.#extend(distinct(keys));
  }

  /** Random rows, without replacement: `sample(100)` or `sample({ fraction: 0.1 })`. Each run gives the same ones. */
  sample(size: number | SampleOptions, options: Seeded = {}): DataFrame<Row> {
    return this.#extend(sample({ ...(typeof size === 'object' ? size : { n: size }), ...options }, this.session));
  }

  /** Splits the rows at random: `split({ test: 0.2, stratify: 'label' })`. A lone number is the share to train on. */
  split(train: number, options?: FoldOptions<NameOf<Row>>): Split<Row>;
  split(options?: SplitOptions<NameOf<Row>>): Split<Row>;
  split(first: number | SplitOptions = {}, options: FoldOptions = {}): Split<Row> {
    return this.#divide(split(typeof first === 'number' ? { train: first, ...options } : first, this.session));
  }

  /** The splits for cross-validation. Each row is in the test frame of exactly one. */
  folds(count = 5, options: FoldOptions<NameOf<Row>> = {}): Split<Row>[] {
    return folds(count, options, this.session).map((parts) => this.#divide(parts));
  }

  /** Removes the rows with a NULL in any column. */
  dropNulls(): DataFrame<NotNull<Row, keyof Row>>;
  /** Removes the rows with a NULL in any of these columns. */
  dropNulls<Name extends NameOf<Row> = never>(
    ...columns: (OneOrMore<Name> | Computed<Row>)[]
  ): DataFrame<NotNull<Row, Name>>;
  dropNulls(...columns: unknown[]): unknown {
    return this.#extend(dropNulls(columns));
  }

  /** Replaces NULLs in every column of the value's type. */
  fillNulls<Filler extends number | bigint | string | boolean | Date>(value: Filler): DataFrame<FilledBy<Row, Filler>>;
  /** Replaces NULLs column by column: `fillNulls({ city: 'unknown', age: col('age').median() })`. */
  fillNulls<Given extends Fillers<Row>>(
    values: (Given & OnlyColumns<Row, Given>) | ((columns: Columns<Row>) => Given),
  ): DataFrame<Filled<Row, Given>>;
  fillNulls(values: unknown): unknown {
    return this.#extend(fillNulls(values));
  }

  /** Groups the rows by columns or named expressions. NULL is a key like any other. The groups come in no order. */
  groupBy<const Keys extends readonly (NameOf<Row> | Selection<Row>)[]>(
    ...keys: Keys
  ): Groups<Row, Selected<Row, Keys[number]>> {
    const items = selectItems('groupBy', keys);
    return new Groups({ aggregate: (args) => aggregate(items, args), extend: (step) => this.#extend(step) }, (count) =>
      groupHead(items, count),
    );
  }

  /** One row of aggregates over all the rows. */
  agg<const Items extends readonly Selection<Row>[]>(...items: Items): DataFrame<Selected<Row, Items[number]>> {
    return this.#extend(aggregate([], items));
  }

  /** The count, mean, standard deviation, extremes and quartiles of each numeric column, ignoring NULLs. */
  describe(): DataFrame<Flat<{ statistic: string } & LooseRow>> {
    return this.#extend(describe);
  }

  /** How often each value occurs, the commonest first. */
  valueCounts<const Keys extends readonly (NameOf<Row> | Selection<Row>)[]>(
    ...keys: Keys
  ): DataFrame<Flat<Selected<Row, Keys[number]> & { count: number }>> {
    return this.#extend(valueCounts(keys));
  }

  /** Counts the rows for each pair of values: a row for each of the first column's, and a column for the second's. */
  crosstab(rows: NameOf<Row>, columns: NameOf<Row> | Computed<Row>): DataFrame {
    return this.#extend(crosstab(rows, columns));
  }

  /** From long to wide: `pivot({ on: 'year', using: col('sales').sum(), groupBy: 'city' })`. */
  pivot(options: PivotOptions<NameOf<Row>>): DataFrame {
    return this.#extend(pivot(options));
  }

  /** From wide to long: `unpivot({ on: ['jan', 'feb'], name: 'month', value: 'sales' })`. */
  unpivot<
    const On extends OneOrMore<NameOf<Row> | Computed<Row>>,
    Name extends string = 'name',
    Value extends string = 'value',
  >(options: UnpivotOptions<On, Name, Value>): DataFrame<Unpivoted<Row, On, Name, Value>> {
    return this.#extend(unpivot(options));
  }

  /** Groups by time buckets, in order and with the empty ones kept: `resample('time', '1 hour').agg(…)`. */
  resample<Time extends NameOf<Row>, By extends NameOf<Row> = never>(
    time: Time,
    every: string,
    options: ResampleOptions<By> = {},
  ): Aggregation<Row, Selected<Row, By> & Record<Time, Date>> {
    const buckets = bucketsOf(time, every, options);
    return new Aggregation({ aggregate: (args) => resample(buckets, args), extend: (step) => this.#extend(step) });
  }

  /** Joins on all the names that the frames share. */
  join<Other, How extends JoinKind = 'inner', Suffix extends string = '_1'>(
    other: FrameResults<Other>,
    options?: JoinOptions<How, Suffix> & { readonly on?: never; readonly leftOn?: never },
  ): DataFrame<Joined<Row, Other, How extends 'cross' ? never : Shared<Row, Other>, How, Suffix>>;
  /** Joins on a condition, or on keys whose names differ. All the columns of both sides are kept. */
  join<Other, How extends JoinKind = 'inner', Suffix extends string = '_1'>(
    other: FrameResults<Other>,
    options: JoinOptions<How, Suffix> & JoinCondition<Row, Other>,
  ): DataFrame<Joined<Row, Other, never, How, Suffix>>;
  /** Joins on keys that both frames have: `join(other, { on: 'id', how: 'left' })`. NULL keys match nothing. */
  join<Other, Keys extends Shared<Row, Other>, How extends JoinKind = 'inner', Suffix extends string = '_1'>(
    other: FrameResults<Other>,
    options: JoinOptions<How, Suffix> & { readonly on: OneOrMore<Keys> },
  ): DataFrame<Joined<Row, Other, Keys, How, Suffix>>;
  join(other: unknown, options: object = {}): unknown {
    return this.#extend(join(other, options));
  }

  /** Pairs each row with the other frame's latest row at or before its time. */
  joinAsof<
    Other,
    On extends Shared<Row, Other>,
    By extends Shared<Row, Other> = never,
    How extends 'left' | 'inner' = 'left',
    Suffix extends string = '_1',
  >(
    other: FrameResults<Other>,
    options: AsofOptions<On, By, How, Suffix>,
  ): DataFrame<Joined<Row, Other, On | By, How, Suffix>> {
    return this.#extend(joinAsof(other, options));
  }

  /** Pairs each row with its `k` nearest rows of the other frame: `joinNearest(train, { on: ['x', 'y'], k: 5 })`. */
  joinNearest<
    Other,
    How extends 'left' | 'inner' = 'inner',
    Suffix extends string = '_1',
    Distance extends string = never,
  >(
    other: FrameResults<Other>,
    options: NearestOptions<NameOf<Row>, NameOf<Other>, How, Suffix, Distance>,
  ): DataFrame<Joined<Row, Other & Record<Distance, number>, never, How, Suffix>> {
    return this.#extend(joinNearest(other, options));
  }

  /** Adds other frames' rows below these. Columns go by name, and are NULL for a frame that lacks them. */
  concat<Other = Row>(...others: OneOrMore<FrameResults<Other>>[]): DataFrame<Stacked<Row, Other>> {
    return this.#extend(concat(others));
  }

  /** The distinct rows that are in either frame. */
  union(other: FrameResults<unknown>, options: SetOptions = {}): DataFrame<Row> {
    return this.#extend(setOperation('union', other, options));
  }

  /** The distinct rows that are in both frames. */
  intersect(other: FrameResults<unknown>, options: SetOptions = {}): DataFrame<Row> {
    return this.#extend(setOperation('intersect', other, options));
  }

  /** The distinct rows that are not in the other frame. */
  except(other: FrameResults<unknown>, options: SetOptions = {}): DataFrame<Row> {
    return this.#extend(setOperation('except', other, options));
  }

  /** Plots of the frame: `frame.plot.histogram('height').show()`. */
  get plot(): Plots<NameOf<Row>> {
    return plotsOf(this as DataFrame);
  }

  /** Runs the frame, and gives one that holds its rows in memory. */
  async collect(options: RunOptions = {}): Promise<DataFrame<Row>> {
    checkRunOptions(options, 'collect');
    const source = await this.session.collect(this.buildQuery, options);
    return new DataFrame(this.session, () => queryOfSource(source));
  }

  /** A query that gives the same rows. Data that only the program holds is written out as VALUES. */
  async toSQL(options: RunOptions = {}): Promise<string> {
    checkRunOptions(options, 'toSQL');
    try {
      return await standaloneSql(await this.buildQuery(), this.session, options);
    } catch (error) {
      throw asOgiveError(error);
    }
  }

  #extend<Next>(step: Step): DataFrame<Next> {
    const stepCount = this.#stepCount + 1;
    const buildStage = async (): Promise<Stage> => {
      if (stepCount < MAX_QUERY_DEPTH) return step(await this.#buildStage());
      throw new OgiveError(
        'limit',
        `A frame must have fewer than ${MAX_QUERY_DEPTH} steps. Start afresh from its collect().`,
      );
    };
    const next = new DataFrame<Next>(this.session, async () => (await buildStage()).finish());
    next.#buildStage = buildStage;
    next.#stepCount = stepCount;
    return next;
  }

  #divide(parts: Parts): Split<Row> {
    const [train, test] = [this.#extend<Row>(parts.train), this.#extend<Row>(parts.test)];
    return Object.assign([train, test] as const, { train, test });
  }
}
