// The TypeScript type of a function's result. Where a signature computes it, it is asked twice with different types,
// to see whether the result follows the first argument.
import { parseStatements } from '../../grammar/parse.js';
import type { Expression } from '../../grammar/tree.js';
import type { Parameter, Signature } from '../../planner/signature.js';
import {
  BOOLEAN,
  DOUBLE,
  decimalOf,
  enumOf,
  isNumeric,
  listOf,
  type SqlType,
  structOf,
  TIMESTAMP,
} from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import type { OfferedFunction } from '../../src/frame/expression/catalog.js';
import { nodesOfTree } from '../../src/session/rewrite.js';

export function typeText(type: SqlType): string {
  if (isNumeric(type)) return 'number';
  switch (type.kind) {
    case 'null':
      return 'null';
    case 'boolean':
      return 'boolean';
    case 'blob':
      return 'Uint8Array';
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return 'Date';
    case 'list':
      return `(${typeText(type.element)} | null)[]`;
    case 'struct':
      return `{ ${type.fields.map(({ name, type: field }) => `${name}: ${typeText(field)} | null`).join('; ')} }`;
    default:
      return 'string';
  }
}

function probeType(parameter: Parameter, open: SqlType): SqlType {
  if (typeof parameter === 'object') return parameter;
  const types = {
    any: open,
    lambda: open,
    list: listOf(open),
    struct: structOf({ field: open }),
    numeric: DOUBLE,
    features: listOf(DOUBLE),
    decimal: decimalOf(18, 3),
    enum: enumOf(['label']),
  };
  return types[parameter];
}

function constantOf(node: Expression | undefined): Value | undefined {
  if (node?.kind === 'literal') return node.value;
  if (node?.kind === 'number') return Number(node.text);
  return node?.kind === 'list' ? node.items.map((item) => constantOf(item) ?? null) : undefined;
}

/** A signature may refuse bad constants, so it is given those of the function's example. */
function exampleConstants(info: OfferedFunction & { example?: { sql: string } }): (Value | undefined)[] {
  if (!info.example) return [];
  const nodes = nodesOfTree(parseStatements(`SELECT ${info.example.sql}`));
  const call = nodes.find((node) => node.kind === 'call' && node.name === info.name);
  return call?.kind === 'call' ? call.args.map(constantOf) : [];
}

function guess(type: SqlType): Value {
  if (type.kind === 'list') return [0, 1];
  return type.kind === 'varchar' ? 'auto' : 1;
}

function probe(info: OfferedFunction, signature: Signature, first: SqlType, others: SqlType): string | undefined {
  if (typeof signature.returns !== 'function') return typeText(signature.returns);
  const unified = (position: number): boolean =>
    signature.unify === 'all' || Boolean(signature.unify?.includes(position));
  const parameters = signature.args.length > 0 || !signature.rest ? signature.args : [signature.rest];
  const types = parameters.map((parameter, position) =>
    probeType(parameter, position === 0 || unified(position) ? first : others),
  );
  const options = Object.fromEntries(
    Object.entries(signature.options ?? {}).flatMap(([name, option]) =>
      option.default === undefined ? [] : [[name, option.default]],
    ),
  );
  const example = exampleConstants(info);
  for (const pick of [(position: number) => example[position], (position: number) => guess(types[position])]) {
    const constants = types.map((_, position) => (signature.constant?.includes(position) ? pick(position) : undefined));
    const shape = { name: info.name, types, constants, names: types.map(() => undefined), options };
    try {
      return typeText(signature.returns({ ...shape, types: signature.coerce?.(shape) ?? types }));
    } catch {
      // The next constants may suit it.
    }
  }
  return undefined;
}

/** `T` stands for the type of the first argument's values. */
export function returnText(info: OfferedFunction, signature: Signature): string {
  if (signature.restNamed) return 'Record<string, unknown>';
  const [ofBoolean, ofTime] = [BOOLEAN, TIMESTAMP].map((first) => probe(info, signature, first, DOUBLE));
  const ofNumber = probe(info, signature, DOUBLE, DOUBLE);
  if (ofNumber === undefined || ofNumber !== probe(info, signature, DOUBLE, BOOLEAN)) return 'unknown';
  const known = [ofBoolean, ofTime].filter((text) => text !== undefined);
  if (known.every((text) => text === ofNumber)) return ofNumber;
  const first = signature.args[0] ?? signature.rest;
  if (ofTime === undefined || (first !== 'any' && first !== 'list') || ofTime.includes('{')) return 'unknown';
  return ofTime.replaceAll('Date', 'number') === ofNumber
    ? ofTime.replaceAll('Date', first === 'any' ? 'T' : 'ElementOf<T>')
    : 'unknown';
}
