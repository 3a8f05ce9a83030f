// Arbitrary syntax trees, of the shapes that the parser gives.
import fc from 'fast-check';
import { KEYWORDS } from '../../grammar/keywords.js';
import { BINARY_PRECEDENCE } from '../../grammar/precedence.js';

/** A tree without its positions, and without the fields that mean the same when they are absent. */
export function bare(tree) {
  return JSON.parse(
    JSON.stringify(tree, (key, value) => (key === 'at' || (value === false && key !== 'value') ? undefined : value)),
  );
}

const name = fc.oneof(
  fc.constantFrom('a', 'b', 'Total', 'żółw', 'two words', 'quo"te', '1st', '_x'),
  fc.constantFrom(...KEYWORDS).map((word) => word.toLowerCase()),
);

const node = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
const flag = fc.boolean();
const number = node('number', { text: fc.constantFrom('0', '42', '1.5', '2e10') });

const type = fc.constantFrom(
  { kind: 'named', name: 'INTEGER', parameters: [] },
  { kind: 'list', element: { kind: 'named', name: 'DECIMAL', parameters: [10, 2] } },
  { kind: 'struct', fields: [{ name: 'order', type: { kind: 'enum', labels: ["it's"] } }] },
);

export const trees = fc.letrec((tie) => {
  const depth = { depthIdentifier: 'tree', maxDepth: 4, depthSize: 'medium' } as const;
  const operand = tie('expression');
  const query = tie('query');
  const order = some(
    fc.record({ expression: operand, descending: flag, nulls: maybe(fc.constantFrom('first', 'last')) }),
  );
  const bound = fc.oneof(fc.constant({ kind: 'current row' }), node('preceding', { offset: operand }));
  const frame = fc.record({ unit: fc.constantFrom('rows', 'range', 'groups'), start: bound, end: bound });
  const alias = maybe(fc.record({ name, columns: maybe(some(name)) }));
  const clauses = { orderBy: maybe(order), limit: maybe(number), offset: maybe(number) };
  return {
    expression: fc.oneof(
      depth,
      fc.oneof(
        node('column', { path: some(name) }),
        node('literal', { value: fc.oneof(fc.constant(null), flag, fc.string()) }),
        number,
      ),
      node('unary', { operator: fc.constantFrom('-', '+', '~', 'not'), operand }),
      {
        weight: 4,
        arbitrary: node('binary', {
          operator: fc.constantFrom(...Object.keys(BINARY_PRECEDENCE)),
          left: operand,
          right: operand,
        }),
      },
      node('logical', { operator: fc.constantFrom('and', 'or'), operands: some(operand, 2) }),
      node('is', { operand, value: fc.constantFrom(null, true, false), negated: flag }),
      node('between', { operand, low: operand, high: operand, negated: flag }),
      node('in', { operand, items: some(operand), negated: flag }),
      node('inQuery', { operand, query, negated: flag }),
      node('match', {
        operator: fc.constantFrom('like', 'ilike', 'similar to'),
        operand,
        pattern: operand,
        escape: maybe(operand),
        negated: flag,
      }),
      node('cast', { operand, type, orNull: flag }),
      node('case', {
        operand: maybe(operand),
        branches: some(fc.record({ when: operand, result: operand })),
        otherwise: maybe(operand),
      }),
      node('call', {
        name: fc.constantFrom('f', 'left', 'select'),
        args: some(operand),
        distinct: flag,
        filter: maybe(operand),
        over: maybe(fc.record({ partitionBy: maybe(some(operand)), orderBy: maybe(order), frame: maybe(frame) })),
      }),
      node('list', { items: some(operand, 0) }),
      node('struct', { fields: some(fc.record({ name, value: operand })) }),
      node('field', { operand, name }),
      node('index', { operand, index: operand }),
      node('slice', { operand, from: maybe(operand), to: maybe(operand), step: maybe(operand) }),
      node('collate', { operand, collation: fc.constantFrom('pl', 'de-u-co-phonebk') }),
      node('interval', { amount: operand, unit: fc.constantFrom('day', 'month') }),
      node('exists', { query }),
      node('subquery', { query }),
    ),
    table: fc.oneof(
      depth,
      node('table', { path: some(name), alias }),
      node('file', { path: fc.constant("it's.csv"), alias }),
      node('derived', { query, alias }),
      node('join', {
        type: fc.constantFrom('inner', 'left', 'full', 'semi', 'anti'),
        left: tie('table'),
        right: tie('table'),
        on: operand,
      }),
    ),
    query: fc.oneof(
      depth,
      node('values', { rows: fc.tuple(some(number)) }),
      {
        weight: 3,
        arbitrary: node('select', {
          distinct: flag,
          items: some(fc.record({ expression: operand, alias: maybe(name) })),
          from: maybe(tie('table')),
          where: maybe(operand),
          groupBy: maybe(some(node('keys', { keys: fc.tuple(operand) }))),
          qualify: maybe(operand),
          ...clauses,
        }),
      },
      node('setOperation', {
        operator: fc.constantFrom('union', 'intersect', 'except'),
        all: flag,
        byName: flag,
        left: query,
        right: query,
        ...clauses,
      }),
    ),
  };
});
