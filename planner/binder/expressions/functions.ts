// Calls of scalar functions whose arguments are bound already.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { didYouMean } from '../../../grammar/suggest.js';
import { constant, isVolatile, newColumn, operandsOf, type Scalar } from '../../expression.js';
import { ONE_ROW } from '../../plan-rewrite.js';
import type { FunctionInfo } from '../../signature.js';
import { fieldPosition, INTEGER, listOf, NULL, type StructType, typeName } from '../../types.js';
import type { Value } from '../../values.js';
import { exactForm, offerExactForm, unify } from '../casts.js';
import type { Binder, Context } from '../context.js';
import { equivalentOf } from '../other-dialects.js';
import { type CallSite, type NamedScalar, type Resolution, resolveCall } from '../overloads.js';
import { SPECIAL_FORMS } from '../special-forms.js';

export function findFunction(name: string, { environment: { functions } }: Binder, at?: Span): FunctionInfo {
  const info = functions.find(name);
  if (info) return info;
  const hint =
    equivalentOf(name) ?? didYouMean(name, [...functions.names(), ...SPECIAL_FORMS.map((form) => form.name)]);
  throw new OgiveError('bind', `There is no function named "${name}".${hint}`, { at });
}

export function resolve(site: CallSite, binder: Binder): Resolution {
  return resolveCall(site, {
    evaluate: (scalar) => binder.environment.evaluate(scalar),
    listOfOne: (number) => listOfScalars([number], binder),
  });
}

export function scalarCall(site: CallSite, binder: Binder): Scalar {
  const { call, signature, returns } = resolve(site, binder);
  const volatile = site.info.volatile ?? false;
  return { kind: 'call', type: returns, ...call, volatile, propagatesNull: !signature.takesNulls };
}

export function applyFunction(name: string, args: readonly Scalar[], binder: Binder, at?: Span): Scalar {
  return scalarCall({ info: findFunction(name, binder, at), args, named: [], at }, binder);
}

function constantValues(scalars: readonly Scalar[]): Value[] | undefined {
  const values = scalars.flatMap((scalar) => (scalar.kind === 'constant' ? [scalar.value] : []));
  return values.length === scalars.length ? values : undefined;
}

export function listOfScalars(given: readonly Scalar[], binder: Binder, at?: Span): Scalar {
  const items = unify(given, binder.environment, { place: 'a list', at });
  const values = constantValues(items);
  if (!values) return applyFunction('list_value', items, binder, at);
  const list = constant(values, listOf(items[0]?.type ?? NULL));
  offerExactFormOf(list, given, (exact) => listOfScalars(exact, binder, at));
  return list;
}

/** Lets a result that came from literals with a point be built again from their DECIMALs. */
export function offerExactFormOf(
  result: Scalar,
  operands: readonly Scalar[],
  rebuild: (exact: readonly Scalar[]) => Scalar,
): void {
  if ((result.type.kind === 'list' ? result.type.element : result.type).kind !== 'double') return;
  offerExactForm(result, () => {
    const exact = operands.map((operand) => (operand.type.kind === 'double' ? exactForm(operand) : operand));
    const fromLiterals = exact.every((operand) => operand?.kind === 'constant' || operand?.type.kind === 'decimal');
    return fromLiterals ? rebuild(exact as Scalar[]) : undefined;
  });
}

/** The fields of a row value have no names. */
export function structOfScalars(fields: readonly NamedScalar[], binder: Binder, at?: Span): Scalar {
  const names = fields.map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, index) => name !== '' && names.indexOf(name) < index);
  if (repeated) throw new OgiveError('bind', `The struct has a duplicate field, "${repeated}".`, { at });
  const scalars = fields.map(({ value }) => value);
  const values = constantValues(scalars);
  if (values) {
    return constant(values, { kind: 'struct', fields: fields.map(({ name, value }) => ({ name, type: value.type })) });
  }
  if (names.every((name) => name === '')) return applyFunction('row', scalars, binder, at);
  return scalarCall({ info: findFunction('struct_pack', binder, at), args: [], named: fields, at }, binder);
}

export function fieldOf(struct: Scalar, name: string, binder: Binder, at?: Span): Scalar {
  const { type } = struct;
  if (type.kind === 'null') return struct;
  if (type.kind !== 'struct') {
    throw new OgiveError('type', `Cannot read the field "${name}" of ${typeName(type)}, which is not a STRUCT.`, {
      at,
    });
  }
  const position = fieldPosition(type, name);
  if (position >= 0) return fieldAt(struct, position, binder);
  const names = type.fields.map((field) => field.name);
  const hint = didYouMean(name, names) || ` It has: ${names.join(', ')}.`;
  throw new OgiveError('bind', `The struct has no field named "${name}".${hint}`, { at });
}

function fieldAt(struct: Scalar, position: number, binder: Binder): Scalar {
  return applyFunction('struct_extract', [struct, constant(position + 1, INTEGER)], binder);
}

export function fieldsOf(struct: Scalar, { fields }: StructType, binder: Binder): NamedScalar[] {
  return fields.map(({ name }, position) => ({
    name: name || `element${position + 1}`,
    value: fieldAt(struct, position, binder),
  }));
}

/** Copies of copies would grow exponentially, as in `a + a AS b, b + b AS c`. */
const MOST_NODES_COPIED = 200;

function isLarge(scalar: Scalar): boolean {
  const nodes = [scalar];
  for (const node of nodes) {
    if (nodes.length > MOST_NODES_COPIED) return true;
    for (const operand of operandsOf(node)) nodes.push(operand);
  }
  return false;
}

/** An expression that can be written several times, and still is cheap and has one value in each row. */
export function computedOnce(value: Scalar, { stage, parameters }: Context): Scalar {
  if (value.kind === 'column' || parameters || !(isLarge(value) || isVolatile(value))) return value;
  const column = newColumn('value', value.type);
  return stage.defer(column, { kind: 'project', input: ONE_ROW, items: [{ column, value }] });
}
