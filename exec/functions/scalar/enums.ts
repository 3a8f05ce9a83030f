import { type EnumType, INTEGER, listOf, type SqlType, VARCHAR } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { repeatValue } from '../../columns/values.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../definition.js';

/** Only the argument's type matters, so it may be NULL. */
function ofLabels(returns: SqlType, compute: (labels: readonly string[]) => Value | undefined): ScalarOverload[] {
  return [
    {
      args: ['enum'],
      coerce: ({ types }) => (types[0].kind === 'enum' ? types : undefined),
      returns,
      takesNulls: true,
      prepareBatch: (call) => (_, length) =>
        repeatValue(returns, compute((call.types[0] as EnumType).labels) ?? null, length),
    },
  ];
}

export const enumFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'enum_code',
    parameters: ['value'],
    description: "The position of a value among its ENUM's labels, from 0.",
    example: { sql: "enum_code('high'::ENUM('low', 'high'))", result: '1' },
    overloads: [{ args: ['enum'], returns: INTEGER, row: (code: number) => code }],
  }),
  scalar({
    name: 'enum_range',
    parameters: ['value'],
    description: "The labels of a value's ENUM, in order.",
    example: { sql: "enum_range(NULL::ENUM('low', 'high'))", result: '[low, high]' },
    overloads: ofLabels(listOf(VARCHAR), (labels) => labels),
  }),
  scalar({
    name: 'enum_first',
    parameters: ['value'],
    description: "The first label of a value's ENUM.",
    example: { sql: "enum_first(NULL::ENUM('low', 'high'))", result: 'low' },
    overloads: ofLabels(VARCHAR, (labels) => labels.at(0)),
  }),
  scalar({
    name: 'enum_last',
    parameters: ['value'],
    description: "The last label of a value's ENUM.",
    example: { sql: "enum_last(NULL::ENUM('low', 'high'))", result: 'high' },
    overloads: ofLabels(VARCHAR, (labels) => labels.at(-1)),
  }),
];
