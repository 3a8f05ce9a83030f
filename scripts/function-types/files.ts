// The text of the two generated files: each function as a member of `fn`, and as a method of its first argument.
import type { Option, Parameter, Signature } from '../../planner/signature.js';
import { namesColumn, takesNumberList, takesRegex } from '../../src/frame/expression/calls.js';
import { camelCase, findFunction, functionNames, type OfferedFunction } from '../../src/frame/expression/catalog.js';
import { returnText, typeText } from './returns.js';

/** The methods that `Expr` writes out itself. */
const HAND_WRITTEN = new Set('add sub mul div mod pow neg like ilike and or not cast collate field'.split(' '));

const RESERVED = /^(default|function|case|new|in|class|with|if|else|enum|null|var|this|for)$/;

function parameterName(info: OfferedFunction, signature: Signature, position: number): string {
  const given = (signature.parameters ?? info.parameters)[position]?.replace(/\W/g, '') || `argument${position + 1}`;
  return RESERVED.test(given) ? `${given}Value` : camelCase(given);
}

function valueText(parameter: Parameter): string {
  if (parameter === 'numeric' || parameter === 'decimal') return 'number';
  if (typeof parameter !== 'object') return 'Input';
  if (parameter.kind === 'list') return `readonly (${valueText(parameter.element)} | Operand | null)[]`;
  const text = typeText(parameter);
  return text === 'Date' ? 'Date | string' : text;
}

function argumentText(info: OfferedFunction, parameter: Parameter, position: number): string {
  if (parameter === 'lambda') return 'Lambda';
  if (parameter === 'features') return 'Features';
  if (takesRegex(info, position)) return 'string | RegExp | Operand';
  const value = takesNumberList(parameter) ? 'NumberList' : valueText(parameter);
  if (value === 'Input') return value;
  return [...new Set([value, ...(namesColumn(info, position) ? ['string'] : []), 'Operand'])].join(' | ');
}

function optionText([name, { type, perRow }]: [string, Option]): string {
  const value = valueText(type).replaceAll(' | Operand | null', '');
  return `${camelCase(name)}?: ${perRow ? 'string | Operand' : value}`;
}

/** The parameters of a signature. The first always takes any column, so that overloads differ only in the others. */
function parametersOf(info: OfferedFunction, signature: Signature): { name: string; type: string }[] {
  const { args, rest, restNamed, options } = signature;
  const name = (position: number): string => parameterName(info, signature, position);
  const type = (parameter: Parameter, position: number): string =>
    position === 0 ? 'ColumnInput<T>' : argumentText(info, parameter, position);
  const fixed = args.length === 0 && rest && !restNamed ? [rest] : args;
  const parameters = fixed.map((parameter, position) => ({ name: name(position), type: type(parameter, position) }));
  const optionType = options && `{ ${Object.entries(options).map(optionText).join('; ')} }`;
  // The binder takes the features from the call that fits the model, if they are left out.
  if (info.name === 'predict') return [parameters[0], { name: 'features?', type: 'Features' }];
  if (restNamed) return [...parameters, { name: 'fields', type: 'Readonly<Record<string, Input>>' }];
  if (rest) {
    return [
      ...parameters,
      { name: '...others', type: `(${[type(rest, fixed.length), optionType].filter(Boolean).join(' | ')})[]` },
    ];
  }
  return optionType ? [...parameters, { name: 'options?', type: optionType }] : parameters;
}

/** One type for overloads that differ only in their first argument. An operand of unknown type gets the first's. */
function sharedReturn(info: OfferedFunction, signatures: readonly Signature[]): string {
  if (info.name === 'predict') return 'IfKind<T, { components: unknown }, (number | null)[], number>';
  const cases = signatures.map((signature) => ({ kind: kindOf(signature.args[0]), text: returnText(info, signature) }));
  const usual = cases.find(({ kind }) => kind === 'unknown') ?? cases[0];
  const special = new Map<string, Set<string>>();
  for (const { kind, text } of cases) special.set(kind, (special.get(kind) ?? new Set()).add(text));
  const union = (kind: string): string => [...special.get(kind)!].join(' | ');
  return [...special.keys()]
    .filter((kind) => union(kind) !== union(usual.kind))
    .reduce((otherwise, kind) => `IfKind<T, ${kind}, ${union(kind)}, ${otherwise}>`, union(usual.kind));
}

function kindOf(parameter: Parameter | undefined): string {
  if (parameter === 'numeric' || parameter === 'decimal') return 'number';
  if (parameter === 'enum') return 'string';
  if (parameter === 'list' || (typeof parameter === 'object' && parameter.kind === 'list')) return 'readonly unknown[]';
  return typeof parameter === 'object' ? typeText(parameter) : 'unknown';
}

function isNeverNull(info: OfferedFunction, { args, rest }: Signature): boolean {
  return info.ofNothing !== undefined || (args.length === 0 && !rest);
}

function declarations(name: string, asMethod: boolean): string[] {
  const info = findFunction(name);
  const groups = new Map<string, Signature[]>();
  for (const signature of info.overloads) {
    const key = parametersOf(info, signature)
      .map(({ type }) => type)
      .join();
    if (!asMethod || key.startsWith('ColumnInput')) groups.set(key, [...(groups.get(key) ?? []), signature]);
  }
  return [...groups.values()].flatMap((signatures) => {
    const parameters = parametersOf(info, signatures[0]).slice(asMethod ? 1 : 0);
    const list = parameters.map((parameter) => `${parameter.name}: ${parameter.type}`).join(', ');
    const result = sharedReturn(info, signatures);
    const nullable =
      isNeverNull(info, signatures[0]) || result === 'unknown' || result === 'null' ? result : `${result} | null`;
    const generic = `<T = unknown>(${[asMethod && 'this: Operand<T>', list].filter(Boolean).join(', ')})`;
    const head = /\bT\b/.test(result) ? generic : `(${list.replace('ColumnInput<T>', 'ColumnInput')})`;
    return [`  /** ${info.description.replaceAll('*/', '* /')} */`, `  ${camelCase(name)}${head}: Expr<${nullable}>;`];
  });
}

function file(head: string, members: readonly string[]): string {
  const body = members.join('\n');
  const used = (...names: string[]): string =>
    names.filter((name) => new RegExp(`\\b${name}\\b`).test(body)).join(', ');
  return `// Generated from the function registry by \`node scripts/frame-functions.mjs\`.
import type { ${used('Features', 'Lambda', 'NumberList')} } from './calls.js';
import type { Expr } from './expression.js';
import type { ${used('ColumnInput', 'Input', 'Operand')} } from './operand.js';
import type { ${used('ElementOf', 'IfKind')} } from './value-types.js';

// biome-ignore format: generated
export interface ${head} {
${body}
}
`;
}

export function generatedFiles(): Record<string, string> {
  const names = functionNames().sort();
  const methods = names.filter((name) => !HAND_WRITTEN.has(camelCase(name)));
  return {
    'src/frame/expression/functions.generated.ts': file(
      'Functions',
      names.flatMap((name) => declarations(name, false)),
    ),
    'src/frame/expression/methods.generated.ts': file(
      'FunctionMethods',
      methods.flatMap((name) => declarations(name, true)),
    ),
  };
}
