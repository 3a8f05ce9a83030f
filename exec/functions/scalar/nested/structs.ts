import { OgiveError } from '../../../../grammar/errors.js';
import { repeatedName } from '../../../../grammar/names.js';
import { didYouMean } from '../../../../grammar/suggest.js';
import type { CallShape } from '../../../../planner/signature.js';
import {
  BIGINT,
  type Field,
  fieldPosition,
  type SqlType,
  type StructType,
  typeName,
  VARCHAR,
} from '../../../../planner/types.js';
import { nullWhere } from '../../../casts/map-rows.js';
import { type StructColumn, structColumn } from '../../../columns/column.js';
import { type BatchKernel, type Prepare, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';

/** A bare NULL fits the `struct` family, but has no fields to speak of. */
function structOnly({ types }: CallShape): readonly SqlType[] | undefined {
  return types[0].kind === 'struct' ? types : undefined;
}

function chosenField({ types, constants }: CallShape): number {
  const struct = types[0] as StructType;
  const key = constants[1] as string | number;
  const position = typeof key === 'string' ? fieldPosition(struct, key) : Number(key) - 1;
  if (position >= 0 && position < struct.fields.length) return position;
  const names = struct.fields.map((field) => field.name);
  throw new OgiveError('bind', `${typeName(struct)} has no field "${key}".${didYouMean(String(key), names)}`);
}

function fieldBy(key: SqlType): ScalarOverload {
  return {
    args: ['struct', key],
    constant: [1],
    coerce: structOnly,
    returns: (call) => (call.types[0] as StructType).fields[chosenField(call)].type,
    prepareBatch: (call) => {
      const position = chosenField(call);
      return ([struct]) => nullWhere((struct as StructColumn).fields[position], [struct]);
    },
  };
}

export const fieldByName = fieldBy(VARCHAR);
export const fieldByPosition = fieldBy(BIGINT);

export function structOfFields(fields: readonly Field[]): StructType {
  const repeat = repeatedName(fields.map(({ name }) => name).filter((name) => name !== ''));
  if (repeat !== undefined) throw new OgiveError('bind', `A struct cannot have two fields named "${repeat}".`);
  if (fields.length === 0) throw new OgiveError('bind', 'A struct needs at least one field.');
  return { kind: 'struct', fields };
}

function fieldsOf({ types, names }: CallShape): Field[] {
  return types.map((type, position) => ({ name: names[position] ?? '', type }));
}

const pack: Prepare<BatchKernel> =
  ({ returns }) =>
  (args, length) =>
    structColumn(returns, args, length);

const PACKING = {
  args: [],
  rest: 'any',
  returns: (call: CallShape) => structOfFields(fieldsOf(call)),
  takesNulls: true,
  prepareBatch: pack,
} as const;

const WITH_NAMED_VALUES = {
  args: ['struct'],
  rest: 'any',
  restNamed: true,
  coerce: structOnly,
  takesNulls: true,
} as const;

const insert: Prepare<BatchKernel> =
  ({ returns }) =>
  ([struct, ...added], length) => {
    const kept = (struct as StructColumn).fields.map((field) => nullWhere(field, [struct]));
    return structColumn(returns, [...kept, ...added], length);
  };

/** For each field of the result, the last of the struct's fields and the named arguments that has its name. */
function updatedFields(call: CallShape): { field: Field; source: number }[] {
  const all = [...(call.types[0] as StructType).fields, ...structOfFields(fieldsOf(call).slice(1)).fields];
  const byName = new Map(all.map((field, source) => [field.name.toLowerCase() || source, { field, source }]));
  return [...byName.values()];
}

const update: Prepare<BatchKernel> = (call, context) => {
  const sources = updatedFields(call).map(({ source }) => source);
  const withAll = insert(call, context);
  return (args, length) => {
    const { fields } = withAll(args, length) as StructColumn;
    const chosen = sources.map((source) => fields[source]);
    return structColumn(call.returns, chosen, length);
  };
};

export const structFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'struct_pack',
    parameters: ['value'],
    description: "A struct of named values. Also written `{'name': value}`.",
    example: { sql: "struct_pack(n := 4, s := 'x')", result: "{'n': 4, 's': x}" },
    overloads: [{ ...PACKING, restNamed: true }],
  }),
  scalar({
    name: 'row',
    parameters: ['value'],
    description: 'A struct whose fields have no names. Also written `(a, b)`.',
    example: { sql: "row(4, 'x')", result: '(4, x)' },
    overloads: [PACKING],
  }),
  scalar({
    name: 'struct_extract',
    parameters: ['struct', 'field'],
    description: 'A field of a struct, by name or by position from 1. Also written `struct.name`.',
    example: { sql: "struct_extract({'n': 4, 's': 'x'}, 'n')", result: '4' },
    overloads: [fieldByName, fieldByPosition],
  }),
  scalar({
    name: 'struct_insert',
    parameters: ['struct', 'value'],
    description: 'A struct with more fields.',
    example: { sql: "struct_insert({'a': 1}, b := 2)", result: "{'a': 1, 'b': 2}" },
    overloads: [
      {
        ...WITH_NAMED_VALUES,
        returns: (call) => structOfFields([...(call.types[0] as StructType).fields, ...fieldsOf(call).slice(1)]),
        prepareBatch: insert,
      },
    ],
  }),
  scalar({
    name: 'struct_update',
    parameters: ['struct', 'value'],
    description: 'A struct with some fields replaced or added.',
    example: { sql: "struct_update({'a': 1, 'b': 2}, a := 'x', c := 3)", result: "{'a': x, 'b': 2, 'c': 3}" },
    overloads: [
      {
        ...WITH_NAMED_VALUES,
        returns: (call) => structOfFields(updatedFields(call).map(({ field }) => field)),
        prepareBatch: update,
      },
    ],
  }),
];
