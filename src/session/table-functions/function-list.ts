// `ogive_functions()`: a row for each name of each function.
import type { FunctionRegistry, SqlFunction } from '../../../exec/functions/definition.js';
import type { Source } from '../../../exec/source.js';
import { SPECIAL_FORMS } from '../../../planner/binder/special-forms.js';
import type { Parameter, Signature } from '../../../planner/signature.js';
import { typeName, VARCHAR } from '../../../planner/types.js';
import { compareValues } from '../../../planner/values.js';
import { sourceOfValues } from '../../storage/batch-source.js';

const COLUMNS = ['name', 'kind', 'signature', 'description', 'example', 'result', 'alias_of'];

export function functionList(functions: FunctionRegistry): Source {
  const registered = [...new Set(functions.names())].map((name) => {
    const definition = functions.find(name)!;
    const { kind, description, example } = definition;
    const signatures = definition.overloads.map((overload) => signatureText(name, definition, overload));
    const aliasOf = name === definition.name ? null : definition.name;
    return [name, kind, [...new Set(signatures)].join('\n'), description, example.sql, example.result, aliasOf];
  });
  const forms = SPECIAL_FORMS.filter(({ name }) => !functions.find(name)).map(
    ({ name, kind, parameters, description, example }) => [
      name,
      kind,
      `${name}(${parameters.join(', ')})`,
      description,
      example.sql,
      example.result,
      null,
    ],
  );
  const rows = [...registered, ...forms].sort(compareValues);
  const fields = COLUMNS.map((name) => ({ name, type: VARCHAR }));
  return sourceOfValues('ogive_functions', fields, rows);
}

function signatureText(name: string, definition: SqlFunction, signature: Signature): string {
  const { args, rest, options = {}, returns, parameters = definition.parameters } = signature;
  const parts = [
    ...args.map((type, position) => `${parameters[position] ?? ''} ${parameterText(type)}`.trim()),
    ...(rest ? [`${parameterText(rest)}...`] : []),
    ...Object.entries(options).map(([option, { type }]) => `${option} => ${parameterText(type)}`),
  ];
  return `${name}(${parts.join(', ')})${typeof returns === 'function' ? '' : ` -> ${typeName(returns)}`}`;
}

function parameterText(parameter: Parameter): string {
  return typeof parameter === 'string' ? parameter.toUpperCase() : typeName(parameter);
}
