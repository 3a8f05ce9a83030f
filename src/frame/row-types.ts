// How the verbs change a frame's row type. A row with an index signature is loose: it takes any name.
import type { NamedExpr } from './expression/expression.js';
import type { Literal, Operand, Ordering } from './expression/operand.js';
import type { ElementOf, Nulled, NullOf, ValueOf } from './expression/value-types.js';
import type { LooseRow } from './results.js';

/** One plain object type, which is what an editor then shows. */
export type Flat<Row> = { -readonly [Key in keyof Row]: Row[Key] } & {};

export type NameOf<Row> = Extract<keyof Row, string>;

/** What a verb's callback is given. */
export type Columns<Row> = { readonly [Name in keyof Row]-?: NamedExpr<Nulled<Row[Name]>, Name & string> };

/** `col(name)` is checked against the row, like a plain name. */
export type Computed<Row> = Operand & { readonly columnName?: NameOf<Row> };

export type Assignments<Row> = {
  readonly [name: string]:
    | NameOf<Row>
    | Computed<Row>
    | Exclude<Literal, string | undefined>
    | ((columns: Columns<Row>) => Operand);
};

type Plain<Row> = NameOf<Row> | Computed<Row> | Assignments<Row>;

/** An argument of `select` and the verbs like it, apart from a plain name. */
export type Selection<Row> =
  | Computed<Row>
  | Assignments<Row>
  | readonly Plain<Row>[]
  | ((columns: Columns<Row>) => Plain<Row> | readonly Plain<Row>[]);

export type Condition<Row> = Computed<Row> | ((columns: Columns<Row>) => Operand);

type Key<Row> = NameOf<Row> | Computed<Row> | Ordering;

export type SortKey<Row> =
  Computed<Row> | Ordering | readonly Key<Row>[] | ((columns: Columns<Row>) => Key<Row> | readonly Key<Row>[]);

/** Refuses the keys of an object that are not columns. */
export type OnlyColumns<Row, Given> = { readonly [Name in Exclude<keyof Given, keyof Row>]: { noSuchColumn: Name } };

type Read<Row, Name> = Name extends keyof Row ? Nulled<Row[Name]> : unknown;

type Assigned<Row, Given> = Given extends string
  ? Read<Row, Given>
  : Given extends { readonly columnName: infer Name }
    ? Read<Row, Name>
    : Given extends (...columns: never[]) => infer Result
      ? ValueOf<Result>
      : ValueOf<Given>;

/** The columns that one argument gives. An expression without a name, or a selector, may give any. */
type Output<Row, Item> = Item extends string
  ? { [Name in Item]: Read<Row, Name> }
  : Item extends { readonly outputName: infer Name extends string }
    ? string extends Name
      ? LooseRow
      : { [Key in Name]: ValueOf<Item> }
    : Item extends { readonly columnName: infer Name extends string }
      ? { [Key in Name]: Read<Row, Key> }
      : Item extends Operand
        ? LooseRow
        : { [Name in keyof Item]: Assigned<Row, Item[Name]> };

type Elements<Item> = Item extends readonly (infer Element)[] ? Element : Item;
type Given<Item> = Elements<Item extends (...columns: never[]) => infer Result ? Result : Item>;
type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export type Selected<Row, Item> = Flat<Intersection<Output<Row, Given<Item>>>>;

/** The names that a row is known to have, leaving out an index signature. */
type Known<Row> = keyof { [Name in keyof Row as string extends Name ? never : Name]: 0 };

/** Unlike `Omit`, it keeps the known columns of a loose row. */
export type Without<Row, Names> = { [Name in keyof Row as Name extends Names ? never : Name]: Row[Name] };

export type With<Row, Added> = Flat<Without<Row, keyof Added> & Added>;

export type Dropped<Row, Item> = string extends keyof Selected<Row, Item>
  ? LooseRow
  : Flat<Without<Row, keyof Selected<Row, Item>>>;

export type Renamed<Row, Names> = Flat<{
  [Name in keyof Row as Name extends keyof Names ? Names[Name] & string : Name]: Row[Name];
}>;

export type NotNull<Row, Names> = Flat<{ [Name in keyof Row]: Name extends Names ? Present<Row[Name]> : Row[Name] }>;
type Present<T> = unknown extends T ? T : NonNullable<T>;

export type Filled<Row, Fillers> = Flat<{
  [Name in keyof Row]: Name extends keyof Fillers ? Present<Row[Name]> | NullOf<ValueOf<Fillers[Name]>> : Row[Name];
}>;

/** A lone value fills the columns of its own type. */
export type FilledBy<Row, Filler> = Flat<{
  [Name in keyof Row]: Present<Row[Name]> extends ValueOf<Filler> ? Present<Row[Name]> : Row[Name];
}>;

export type Exploded<Row, Names> = Flat<{ [Name in keyof Row]: Name extends Names ? ElementOf<Row[Name]> : Row[Name] }>;

type Nullable<Row> = { [Name in keyof Row]: Row[Name] | null };
type FieldsOf<T> = unknown extends T ? LooseRow : null extends T ? Nullable<NonNullable<T>> : T;

export type Unnested<Row, Name extends keyof Row> = Beside<
  Without<Row, Name>,
  Intersection<Name extends unknown ? FieldsOf<Row[Name]> : never>,
  '_1'
>;

/** The right side's columns after the left side's, with a suffix on the names that repeat. */
type Beside<Left, Right, Suffix extends string> = Flat<
  Left & { [Name in keyof Right as Name extends Known<Left> ? `${Name & string}${Suffix}` : Name]: Right[Name] }
>;

type JoinedLeft<Left, Right, Keys, How> = How extends 'right' | 'full'
  ? { [Name in keyof Left]: Name extends Keys ? Left[Name] | Read<Right, Name> : Left[Name] | null }
  : Left;

type JoinedRight<Right, How> = How extends 'left' | 'full' ? Nullable<Right> : Right;

/** `Keys` are the names that the two sides share one column for. */
export type Joined<Left, Right, Keys, How, Suffix extends string> = How extends 'semi' | 'anti'
  ? Left
  : Beside<JoinedLeft<Left, Right, Keys, How>, JoinedRight<Without<Right, Keys>, How>, Suffix>;

/** A column that one side lacks is NULL in its rows. */
export type Stacked<Top, Bottom> = Flat<
  { [Name in keyof Top]: Top[Name] | (Name extends keyof Bottom ? Bottom[Name] : null) } & Nullable<
    Without<Bottom, keyof Top>
  >
>;

export type Unpivoted<Row, On, Name extends string, Value extends string> = [Elements<On>] extends [string]
  ? Flat<Without<Row, Elements<On>> & Record<Name, string> & Record<Value, Read<Row, Elements<On>>>>
  : Flat<LooseRow & Record<Name, string>>;
