// Overload resolution: the signature that a call's arguments reach most cheaply, and their casts to it.
import { OgiveError, type Span } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import { type BoundCall, constant, newColumn, type Scalar } from '../expression.js';
import type { CallShape, FunctionInfo, Option, Parameter, Signature } from '../signature.js';
import { DOUBLE, isIntegral, isNumeric, listOf, type SqlType, typeName } from '../types.js';
import type { Value } from '../values.js';
import {
  castTo,
  convert,
  type Evaluator,
  exactBesideDecimals,
  exactForm,
  fold,
  mismatch,
  sharedType,
} from './casts.js';
import { implicitCost } from './coercion.js';
import { isTextLiteral, type Literal } from './literals.js';

export type NamedScalar = Readonly<{ name: string; value: Scalar }>;

export interface CallSite {
  readonly info: FunctionInfo;
  readonly args: readonly Scalar[];
  readonly named: readonly NamedScalar[];
  readonly at?: Span;
}

export interface Resolver extends Evaluator {
  /** Makes a list of one number, for a `features` parameter. */
  listOfOne(number: Scalar): Scalar;
}

export type Resolution = Readonly<{ call: BoundCall; signature: Signature; returns: SqlType }>;

/** Why a signature that suits the arguments' types cannot be used after all. */
type Refusal = () => OgiveError;

export function resolveCall(given: CallSite, resolver: Resolver): Resolution {
  const site = { ...given, args: exactBesideDecimals(given.args) };
  const costs = site.info.overloads.map((signature) => signatureCost(signature, site, resolver));
  let refusal: Refusal | undefined;
  for (let least = Math.min(...costs); least < Infinity; least = Math.min(...costs)) {
    const overload = costs.indexOf(least);
    const outcome = placed(site.at, () => applySignature(overload, site, resolver));
    if (typeof outcome === 'object') return outcome;
    refusal ??= outcome;
    costs[overload] = Infinity;
  }
  throw refusal?.() ?? noSignature(given);
}

/** Resolves an aggregate that a function applies to a list's elements. The caller makes the casts to `types`. */
export function resolveAggregate(
  info: FunctionInfo,
  types: readonly SqlType[],
  constants: readonly (Value | undefined)[],
): { overload: number; types: SqlType[]; options: BoundCall['options']; returns: SqlType } {
  const args = types.map((type, index) =>
    constants[index] === undefined ? newColumn('', type) : constant(constants[index], type),
  );
  const listOfOne = (): never => {
    throw new OgiveError('type', `${info.name} cannot be applied to the elements of a list.`);
  };
  const { call, returns } = resolveCall({ info, args, named: [] }, { listOfOne });
  return { overload: call.overload, types: call.args.map(({ type }) => type), options: call.options, returns };
}

/** Gives a place in the SQL to an error that has none. */
export function placed<Result>(at: Span | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!at || !(error instanceof OgiveError) || error.position) throw error;
    throw new OgiveError(error.code, error.message, { at });
  }
}

function optionOf({ options }: Signature, name: string): Option | undefined {
  const key = name.toLowerCase();
  return options && Object.hasOwn(options, key) ? options[key] : undefined;
}

function signatureCost(signature: Signature, { args, named }: CallSite, evaluator: Evaluator): number {
  const { args: fixed, rest, restNamed } = signature;
  if (args.length < fixed.length || (args.length > fixed.length && (!rest || restNamed))) return Infinity;
  let cost = 0;
  for (let index = 0; index < args.length && cost < Infinity; index++) {
    cost += argumentCost(args[index], fixed[index] ?? rest, evaluator);
  }
  for (const { name, value } of named) {
    const parameter = optionOf(signature, name)?.type ?? (restNamed ? rest : undefined);
    cost += parameter ? argumentCost(value, parameter, evaluator) : Infinity;
  }
  return cost;
}

const FAMILY_COST = 1;
const ANY_COST = 150;
const FEATURES = listOf(DOUBLE);

function argumentCost(argument: Scalar, parameter: Parameter, evaluator: Evaluator): number {
  const { type } = argument;
  if (argument.kind === 'lambda' || parameter === 'lambda') return argument.kind === parameter ? 0 : Infinity;
  if (typeof parameter === 'object') {
    if (isTextLiteral(argument)) return textCost(argument, parameter, evaluator);
    const exact = parameter.kind === 'decimal' ? exactForm(argument) : undefined;
    return implicitCost(exact?.type ?? type, parameter);
  }
  if (type.kind === 'null') return FAMILY_COST + 1;
  if (parameter === 'any') return ANY_COST;
  if (parameter === 'features') return implicitCost(type, type.kind === 'list' ? FEATURES : DOUBLE);
  return (parameter === 'numeric' ? isNumeric(type) : type.kind === parameter) ? FAMILY_COST : Infinity;
}

/** A text literal goes to a type that can read it, and then to one that loses nothing of it. */
function textCost(text: Literal, type: SqlType, evaluator: Evaluator): number {
  if (type.kind === 'varchar') return 0;
  if (castTo(text, type, evaluator).kind !== 'constant') return 1000;
  const { spelling } = text;
  const loses = (type.kind === 'date' && spelling.includes(':')) || (isIntegral(type) && spelling.includes('.'));
  if (loses) return 260;
  return type.kind === 'time' ? 210 : 200;
}

function applySignature(overload: number, site: CallSite, resolver: Resolver): Resolution | Refusal | undefined {
  const { info } = site;
  const signature = info.overloads[overload];
  const args = site.args.map((argument, index) => fit(argument, signature.args[index] ?? signature.rest, resolver));
  const names: (string | undefined)[] = args.map(() => undefined);
  const options = defaultsOf(signature);
  for (const { name, value } of site.named) {
    const option = optionOf(signature, name);
    const fitted = fit(value, option?.type ?? signature.rest!, resolver);
    if (option && !option.perRow) {
      const folded = fold(fitted, resolver);
      if (!folded) return () => notConstant(`The option ${name}`, site);
      options[name.toLowerCase()] = folded.value;
    } else {
      args.push(fitted);
      names.push(option ? name.toLowerCase() : name);
    }
  }
  const refusal = foldConstants(args, signature, site, resolver) ?? unifyArguments(args, signature, site, resolver);
  if (refusal) return refusal;
  const call = { name: info.name, overload, args, names, options };
  if (signature.coerce) {
    const types = signature.coerce(shapeOf(call));
    if (!types) return undefined;
    for (const [index, type] of types.entries()) args[index] = castTo(args[index], type, resolver);
  }
  const { returns } = signature;
  return { call, signature, returns: typeof returns === 'function' ? returns(shapeOf(call)) : returns };
}

function fit(argument: Scalar, parameter: Parameter, resolver: Resolver): Scalar {
  if (typeof parameter === 'object') return convert(argument, parameter, resolver);
  if (parameter !== 'features') return argument;
  return castTo(isNumeric(argument.type) ? resolver.listOfOne(argument) : argument, FEATURES, resolver);
}

function defaultsOf({ options }: Signature): Record<string, Value> {
  const defaults: Record<string, Value> = {};
  for (const [name, option] of Object.entries(options ?? {})) {
    if (option.default !== undefined) defaults[name] = option.default;
  }
  return defaults;
}

function foldConstants(args: Scalar[], signature: Signature, site: CallSite, resolver: Resolver): Refusal | undefined {
  for (const position of signature.constant ?? []) {
    if (position >= site.args.length || !resolver.evaluate) continue;
    const folded = fold(args[position], resolver);
    if (!folded) return () => notConstant(`Argument ${position + 1}`, site);
    args[position] = folded;
  }
  return undefined;
}

function unifyArguments(args: Scalar[], { unify }: Signature, site: CallSite, resolver: Resolver): Refusal | undefined {
  if (!unify) return undefined;
  const positions = unify === 'all' ? [...args.keys()] : unify.filter((position) => position < args.length);
  const type = sharedType(positions.map((position) => args[position]));
  if (Array.isArray(type)) return () => mismatch(type[0], type[1], site.info.name, site.at);
  for (const position of positions) args[position] = castTo(args[position], type, resolver);
  return undefined;
}

function shapeOf({ name, args, names, options }: BoundCall): CallShape {
  const constants = args.map((argument) => (argument.kind === 'constant' ? argument.value : undefined));
  return { name, types: args.map(({ type }) => type), constants, names, options };
}

function notConstant(what: string, { info, at }: CallSite): OgiveError {
  return new OgiveError('bind', `${what} of ${info.name} must be a constant.`, { at });
}

const MAX_SIGNATURES_SHOWN = 8;

function noSignature({ info, args, named, at }: CallSite): OgiveError {
  const { name, overloads } = info;
  const unknown = named.find((item) => !overloads.some((form) => form.restNamed || optionOf(form, item.name)));
  if (unknown) {
    const known = [...new Set(overloads.flatMap((signature) => Object.keys(signature.options ?? {})))];
    const hint = didYouMean(unknown.name, known) || (known.length > 0 ? ` It has: ${known.join(', ')}.` : '');
    return new OgiveError('bind', `${name} has no option named "${unknown.name}".${hint}`, { at });
  }
  const types = args.map((argument) => (argument.kind === 'lambda' ? 'LAMBDA' : typeName(argument.type)));
  if (!/^\w/.test(name)) {
    return new OgiveError('type', `The operator ${name} does not take ${types.join(' and ')}. Add a CAST.`, { at });
  }
  const given = [...types, ...named.map((item) => `${item.name} => ${typeName(item.value.type)}`)];
  const forms = [...new Set(overloads.map(signatureText))];
  const shown = forms.slice(0, MAX_SIGNATURES_SHOWN).join(', ') + (forms.length > MAX_SIGNATURES_SHOWN ? ', …' : '');
  return new OgiveError('type', `${name} does not take (${given.join(', ')}). It takes ${shown}.`, { at });
}

function signatureText({ args, rest, options }: Signature): string {
  const text = (parameter: Parameter): string =>
    typeof parameter === 'object' ? typeName(parameter) : parameter.toUpperCase();
  const named = Object.entries(options ?? {}).map(([name, option]) => `${name} => ${text(option.type)}`);
  return `(${[...args.map(text), ...(rest ? [`${text(rest)}…`] : []), ...named].join(', ')})`;
}
