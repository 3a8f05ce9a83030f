// The JavaScript types of computed values. An unknown operand may be NULL.
import type { Operand } from './operand.js';

type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;

/** A missing value comes in as NULL, and goes out as `null`. */
export type Nulled<T> = T extends undefined ? null : T;

/** The type of the values of an expression or a literal. */
export type ValueOf<Given> = Given extends Operand<infer T> ? T : Nulled<Widened<Given>>;

/** `null` if `T` may be NULL. */
export type NullOf<T> = T & null;

/** `Then` for an operand known to be a `Kind`. */
export type IfKind<T, Kind, Then, Else> = [NonNullable<T>] extends [Kind] ? Then : Else;

export type ElementOf<T> = NonNullable<T> extends readonly (infer Element)[] ? Element : unknown;

/** With a number on the right, an unknown operand is taken for a number. Dates give dates, intervals or days. */
export type Sum<Left, Right> = IfKind<
  Left,
  Date,
  IfKind<Right, number | string, Date | NullOf<Left | Right>, unknown>,
  IfKind<Right, number, number | NullOf<Left | Right>, IfKind<Left, number, number | NullOf<Left | Right>, unknown>>
>;

export type FieldName<T> = unknown extends T ? string : keyof NonNullable<T> & string;

export type FieldOf<T, Name> = Name extends keyof NonNullable<T> ? NonNullable<T>[Name] | NullOf<T> : unknown;

type NumberTypeName = 'INTEGER' | 'INT' | 'BIGINT' | 'SMALLINT' | 'DOUBLE' | 'FLOAT' | 'REAL' | `DECIMAL${string}`;
type DateTypeName = 'DATE' | 'TIMESTAMP' | 'TIMESTAMPTZ' | 'DATETIME';
type TextTypeName = 'VARCHAR' | 'TEXT' | 'TIME' | 'INTERVAL' | `ENUM${string}`;

export type ValueOfType<Name extends string> = Name extends `${infer Element}[]`
  ? (ValueOfType<Element> | null)[]
  : Name extends NumberTypeName
    ? number
    : Name extends DateTypeName
      ? Date
      : Name extends TextTypeName
        ? string
        : Name extends 'BOOLEAN'
          ? boolean
          : unknown;
