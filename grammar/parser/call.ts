// Function calls, with the standard's special spellings.
import { call, literal } from '../build.js';
import { OgiveError } from '../errors.js';
import type { Token } from '../tokens.js';
import type { Call, Expression, NamedExpression } from '../tree.js';
import {
  accept,
  action,
  after,
  alternative,
  at,
  choose,
  consume,
  consumeAll,
  list,
  optional,
  parenthesised,
  peek,
  refuseIf,
  rule,
  spanFrom,
  spanOf,
  textOf,
  when,
} from './engine.js';
import { expression, label, name } from './names.js';
import { optionalOrderBy, window } from './window.js';

export interface Arguments {
  readonly args: Expression[];
  readonly named: NamedExpression[];
}

/** Table functions also take `name = value`, which anywhere else is a comparison. */
const argument = rule('argument', (into: Arguments, equalsNames: boolean): void => {
  const start = peek();
  const optionName = optional(
    () => at('word') && (at('=>', 2) || at(':=', 2) || (equalsNames && at('=', 2))),
    () => {
      const word = textOf('word');
      choose('=>', [
        alternative(() => consume('=>')),
        alternative(() => consume(':=')),
        alternative(() => consume('=')),
      ]);
      return word;
    },
  );
  const value = expression();
  action(() => {
    if (optionName !== undefined) into.named.push({ name: optionName, value });
    else if (into.named.length === 0) into.args.push(value);
    else throw new OgiveError('parse', 'An argument without a name cannot follow a named one.', { at: spanOf(start) });
  });
});

export function argumentList(equalsNames: boolean): Arguments {
  const all: Arguments = { args: [], named: [] };
  optional(
    () => !at(')') && !(at('ORDER') && at('BY', 2)),
    () => list(() => argument(all, equalsNames)),
  );
  return all;
}

/** `substring(text FROM start FOR length)`. */
function substringArguments(functionName: string, args: Expression[]): void {
  const applies = (): boolean => args.length === 1 && (functionName === 'substring' || functionName === 'substr');
  optional(
    () => applies() && (at('FROM') || at('FOR')),
    () => {
      const start = after('FROM', expression);
      const length = after('FOR', expression);
      args.push(start ?? { kind: 'number', text: '1' });
      if (length) args.push(length);
    },
  );
}

function nullTreatment(): true | undefined {
  accept('RESPECT', 'NULLS');
  return accept('IGNORE', 'NULLS') || undefined;
}

function filterClause(): Expression {
  consume('FILTER');
  return parenthesised(() => {
    accept('WHERE');
    return expression();
  });
}

/** `count(*)` has no arguments, and `position(a IN b)` is `position(b, a)`. */
function plainArguments(functionName: string, args: Expression[]): readonly Expression[] {
  const [first] = args;
  if (args.length !== 1) return args;
  if (functionName === 'count' && first.kind === 'star' && first.at?.end === (first.at?.start ?? 0) + 1) return [];
  if (functionName === 'position' && first.kind === 'inList' && !first.negated) return [first.list, first.operand];
  if (functionName === 'position' && first.kind === 'in' && first.items.length === 1 && !first.negated) {
    return [first.items[0], first.operand];
  }
  return args;
}

/** A call from its name on. In `x.f(y)`, x is the receiver, and the call is `f(x, y)`. */
export const functionCall = rule('functionCall', (receiver?: Expression): Call => {
  const start = peek();
  const functionName = name().toLowerCase();
  consume('(');
  const distinct = after('DISTINCT', () => true);
  accept('ALL');
  const { args, named } = argumentList(false);
  refuseIf(
    () => distinct === true && args[0]?.kind === 'star',
    'DISTINCT takes expressions, not a star. To count distinct rows, write SELECT count(*) FROM (SELECT DISTINCT * …).',
  );
  substringArguments(functionName, args);
  const ignoreNullsFirst = nullTreatment();
  const orderBy = optionalOrderBy();
  const ignoreNullsInside = nullTreatment();
  consume(')');
  const withinGroup = optional(
    () => at('WITHIN') && at('GROUP', 2),
    () => consumeAll('WITHIN', 'GROUP') && parenthesised(optionalOrderBy),
  );
  const filter = optional(() => at('FILTER') && at('(', 2), filterClause);
  // Without OVER these words belong to an enclosing call: lag(abs(x) IGNORE NULLS).
  const ignoreNullsLast = optional(() => at('NULLS', 2) && at('OVER', 3), nullTreatment);
  const ignoreNulls = ignoreNullsLast ?? ignoreNullsFirst ?? ignoreNullsInside;
  const over = after('OVER', window);
  return action(() => ({
    kind: 'call',
    name: functionName,
    args: receiver ? [receiver, ...args] : plainArguments(functionName, args),
    named: named.length > 0 ? named : undefined,
    distinct,
    orderBy,
    withinGroup,
    filter,
    ignoreNulls,
    over,
    at: spanFrom(receiver ?? start),
  }));
});

const extractCall = rule('extractCall', (): Call => {
  const start = consume('EXTRACT');
  consume('(');
  const part = label();
  consume('FROM');
  const source = expression();
  consume(')');
  return action(() => call('date_part', [literal(part.toLowerCase()), source], spanFrom(start)));
});

const TRIM_FUNCTIONS = new Map([
  ['BOTH', 'trim'],
  ['LEADING', 'ltrim'],
  ['TRAILING', 'rtrim'],
]);

function trimFunction(side: Token): string | undefined {
  return TRIM_FUNCTIONS.get(side.word ?? '');
}

/** `trim(LEADING 'x' FROM text)`, in which the side and the characters are optional, or `trim(text, 'x')`. */
const trimCall = rule('trimCall', (): Call => {
  const start = consume('TRIM');
  consume('(');
  const functionName = trimFunction(peek());
  optional(() => functionName !== undefined, name);
  const before = optional(
    () => !at('FROM'),
    () => list(expression),
  );
  const source = after('FROM', expression);
  consume(')');
  return action(() => call(functionName ?? 'trim', [...(source ? [source] : []), ...(before ?? [])], spanFrom(start)));
});

/** Whether FROM, or the name of a side, stands directly inside the parentheses of `trim`. */
function hasTrimWords(): boolean {
  if (trimFunction(peek(3)) && !at(')', 4) && !at(',', 4)) return true;
  const end = 2 + (peek(2).reach ?? 0);
  for (let distance = 3; distance < end; distance += (peek(distance).reach ?? 0) + 1) {
    if (at('FROM', distance) && !at('DISTINCT', distance - 1)) return true;
  }
  return false;
}

export const anyCall = rule('anyCall', () =>
  choose<Call>('a function', [
    when(() => at('FROM', 4), extractCall),
    when(hasTrimWords, trimCall),
    when(
      () => at('name'),
      () => functionCall(),
    ),
  ]),
);
