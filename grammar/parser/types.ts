import type { TypeName } from '../tree.js';
import {
  accept,
  action,
  alternative,
  at,
  choose,
  consume,
  nested,
  optional,
  parenthesisedList,
  peek,
  refuseIf,
  rule,
  spanFrom,
  textOf,
  when,
} from './engine.js';
import { label, name } from './names.js';

const SECOND_WORDS: Readonly<Record<string, string>> = { DOUBLE: 'PRECISION', CHARACTER: 'VARYING', CHAR: 'VARYING' };

export function startsZoneSuffix(distance = 1): boolean {
  return (at('WITH', distance) || at('WITHOUT', distance)) && at('TIME', distance + 1) && at('ZONE', distance + 2);
}

const namedType = rule('namedType', (): TypeName => {
  const start = peek();
  refuseIf(() => start.word === 'MAP' && at('(', 2), 'The MAP type is not offered yet. Use a STRUCT or a list.');
  const words = [name().toUpperCase()];
  optional(
    () => peek().word !== undefined && peek().word === SECOND_WORDS[words[0]],
    () => words.push(name().toUpperCase()),
  );
  const parameters = optional(
    () => at('('),
    () => parenthesisedList(() => Number(textOf('number'))),
  );
  if (accept('WITH', 'TIME', 'ZONE')) words.push('WITH TIME ZONE');
  accept('WITHOUT', 'TIME', 'ZONE');
  return { kind: 'named', name: words.join(' '), parameters: parameters ?? [], at: spanFrom(start) };
});

function structType(): TypeName {
  const start = consume('STRUCT');
  const fields = parenthesisedList(() => ({ name: label(), type: typeName() }));
  return { kind: 'struct', fields, at: spanFrom(start) };
}

function enumType(): TypeName {
  const start = consume('ENUM');
  const labels = parenthesisedList(() => textOf('string'));
  return { kind: 'enum', labels, at: spanFrom(start) };
}

const TYPES = [when(() => at('(', 2), structType), when(() => at('(', 2), enumType), alternative(namedType)];

/** `[]`, or `[3]`: a list of fixed length is taken as a list. */
function listSuffixes(element: TypeName): TypeName {
  const suffixed = optional(
    () => at('[') && (at(']', 2) || (at('number', 2) && at(']', 3))),
    () => listType(element),
  );
  return action(() => suffixed ?? element);
}

const listType = rule('listType', (element: TypeName): TypeName => {
  consume('[');
  accept('number');
  consume(']');
  const type = action((): TypeName => ({ kind: 'list', element, at: spanFrom(element) }));
  return nested(() => listSuffixes(type));
});

/** `INTEGER ARRAY` is the standard's `INTEGER[]`. */
export const typeName: () => TypeName = rule('typeName', (): TypeName => {
  const element = listSuffixes(nested(() => choose('a type', TYPES)));
  const isList = accept('ARRAY');
  return action(() => (isList ? { kind: 'list', element, at: spanFrom(element) } : element));
});
