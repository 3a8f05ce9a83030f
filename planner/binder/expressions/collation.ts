// COLLATE marks an expression, and the mark changes how it is compared, grouped and sorted.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { constant, type Scalar } from '../../expression.js';
import { typeName, VARCHAR } from '../../types.js';
import { castTo, settled } from '../casts.js';
import { isText } from '../coercion.js';
import type { Binder } from '../context.js';
import { applyFunction } from './functions.js';

export interface Collation {
  /** The functions that are applied to text before it is compared. */
  readonly folds: readonly string[];
  /** A BCP 47 tag. */
  readonly locale?: string;
}

type Collated = Scalar & Readonly<{ collation?: Collation }>;

const FOLDS = new Map([
  ['nocase', 'lower'],
  ['noaccent', 'strip_accents'],
  ['nfc', 'nfc_normalize'],
]);
const BY_CODE_POINT = ['binary', 'c', 'posix'];

export function collationOf(scalar: Collated): Collation | undefined {
  return scalar.collation;
}

/** The expression, marked as the first of its sources that is marked. */
export function collatedLike<Result extends Scalar>(result: Result, sources: readonly Scalar[]): Result {
  const collation = result.type.kind === 'varchar' ? sources.map(collationOf).find(Boolean) : undefined;
  return collation ? { ...result, collation } : result;
}

/** The functions that look for one text in another. */
const SEARCHES = new Set(['contains', 'starts_with', 'ends_with', 'prefix', 'suffix', 'strpos', 'instr', 'position']);

export function collatedArguments(name: string, args: readonly Scalar[], binder: Binder, at?: Span): readonly Scalar[] {
  const collation = SEARCHES.has(name) && args[0]?.type.kind === 'varchar' ? sharedCollation(args, at) : undefined;
  return collation ? args.map((argument) => collationKey(argument, binder, collation)) : args;
}

/** `name` may join several with dots, as in `NOCASE.NOACCENT`. */
export function collate(operand: Scalar, name: string, binder: Binder, at?: Span): Collated {
  if (!isText(operand.type) && operand.type.kind !== 'null') {
    throw new OgiveError('type', `COLLATE applies to text, but this is ${typeName(operand.type)}.`, { at });
  }
  const parts = name.toLowerCase().split('.');
  const folds = [...FOLDS].flatMap(([part, fold]) => (parts.includes(part) ? [fold] : []));
  const tags = parts.filter((part) => !FOLDS.has(part) && !BY_CODE_POINT.includes(part));
  const locale = tags.length > 0 ? localeOf(tags.join('.'), at) : undefined;
  return { ...settled(castTo(operand, VARCHAR, binder.environment)), collation: { folds, locale } };
}

function localeOf(tag: string, at?: Span): string {
  const message = `There is no collation named "${tag}". Use NOCASE, NOACCENT or a BCP 47 tag such as "pl".`;
  let supported: string[];
  try {
    supported = Intl.Collator.supportedLocalesOf(tag.replaceAll('_', '-'));
  } catch (cause) {
    throw new OgiveError('bind', message, { at, cause });
  }
  if (supported.length === 0) throw new OgiveError('bind', message, { at });
  return supported[0];
}

/** The collation under which these are compared with each other. */
export function sharedCollation(scalars: readonly Scalar[], at?: Span): Collation | undefined {
  let shared: Collation | undefined;
  for (const scalar of scalars) {
    const collation = collationOf(scalar);
    if (shared && collation && JSON.stringify(shared) !== JSON.stringify(collation)) {
      throw new OgiveError('bind', 'Cannot compare text under two different collations.', { at });
    }
    shared ??= collation;
  }
  return shared;
}

/** What is compared in place of the text. */
export function collationKey(scalar: Scalar, binder: Binder, collation = collationOf(scalar)): Scalar {
  if (!collation || scalar.type.kind !== 'varchar') return scalar;
  return collation.folds.reduce((text, fold) => applyFunction(fold, [text], binder), scalar);
}

/** Negative, zero or positive, as the left text sorts before, with or after the right. */
export function localeOrder(left: Scalar, right: Scalar, locale: string, binder: Binder): Scalar {
  return applyFunction('collation_compare', [left, right, constant(locale, VARCHAR)], binder);
}
