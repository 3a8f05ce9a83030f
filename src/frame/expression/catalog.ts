// The functions that dataframes offer: the registry's, and those that the binder turns into other expressions.
import type { SqlFunction } from '../../../exec/functions/definition.js';
import { builtInFunctions } from '../../../exec/functions/registry.js';
import type { FunctionInfo, Signature } from '../../../planner/signature.js';
import { BOOLEAN } from '../../../planner/types.js';

export type OfferedFunction = FunctionInfo & Pick<SqlFunction, 'parameters' | 'description'>;

const asFirst: Signature['returns'] = ({ types }) => types[0];

function form(name: string, parameters: string[], description: string, signature: Signature): OfferedFunction {
  return { kind: 'scalar', name, parameters, description, overloads: [signature] };
}

const FORMS: readonly OfferedFunction[] = [
  form('coalesce', ['x', 'others'], 'The first argument that is not NULL.', {
    args: ['any'],
    rest: 'any',
    returns: asFirst,
  }),
  form('ifnull', ['x', 'other'], 'x, or the other value where x is NULL.', { args: ['any', 'any'], returns: asFirst }),
  form('nullif', ['x', 'other'], 'x, or NULL where x equals the other value.', {
    args: ['any', 'any'],
    returns: asFirst,
  }),
  form('if', ['condition', 'whenTrue', 'otherwise'], 'The second argument where the condition holds, else the third.', {
    args: [BOOLEAN, 'any', 'any'],
    returns: ({ types }) => types[1],
  }),
  form('unnest', ['list'], 'A row for each element of a list, or a column for each field of a struct.', {
    args: ['list'],
    returns: ({ types: [type] }) => (type.kind === 'list' ? type.element : type),
  }),
];

export function findFunction(name: string): OfferedFunction {
  return builtInFunctions.find(name) ?? FORMS.find((each) => each.name === name)!;
}

/** With aliases, and without the operators. */
export function functionNames(): string[] {
  const names = new Set([...builtInFunctions.names(), ...FORMS.map(({ name }) => name)]);
  return [...names].filter((name) => /^[a-z]/.test(name));
}

export function camelCase(name: string): string {
  return name.replace(/_([a-z0-9])/g, (_, letter: string) => letter.toUpperCase());
}
