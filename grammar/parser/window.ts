// ORDER BY items and window specifications.
import type { Expression, Frame, FrameBound, OrderItem, WindowSpecification } from '../tree.js';
import { Precedence } from '../precedence.js';
import {
  action,
  after,
  alternative,
  at,
  atAny,
  choose,
  consume,
  consumeAll,
  list,
  on,
  optional,
  rule,
  spanFrom,
  tokenSet,
  when,
} from './engine.js';
import { expression, expressionAbove, name } from './names.js';

const nullsOrder = rule('nullsOrder', () =>
  choose<'first' | 'last'>('FIRST or LAST', [on('FIRST', () => 'first'), on('LAST', () => 'last')]),
);

const orderItem = rule('orderItem', (): OrderItem => {
  const key = choose<Expression>('an expression', [
    alternative(() => ({ kind: 'star', at: spanFrom(consume('ALL')) })),
    alternative(expression),
  ]);
  const descending = after('DESC', () => true);
  optional(
    () => !descending && at('ASC'),
    () => consume('ASC'),
  );
  return { expression: key, descending, nulls: after('NULLS', nullsOrder) };
});

export function optionalOrderBy(): OrderItem[] | undefined {
  return after('ORDER', () => consumeAll('BY') && list(orderItem));
}

const direction = rule('frameDirection', () =>
  choose<'preceding' | 'following'>('PRECEDING or FOLLOWING', [
    on('PRECEDING', () => 'preceding'),
    on('FOLLOWING', () => 'following'),
  ]),
);

const frameBound = rule('frameBound', () =>
  choose<FrameBound<Expression>>('the bound of a frame', [
    when(
      () => at('PRECEDING', 2) || at('FOLLOWING', 2),
      () => {
        consume('UNBOUNDED');
        const side = direction();
        return action(() => ({ kind: `unbounded ${side}` as const }));
      },
    ),
    when(
      () => at('ROW', 2),
      () => consumeAll('CURRENT', 'ROW') && { kind: 'current row' },
    ),
    alternative(() => {
      const offset = expressionAbove(Precedence.other);
      return { kind: direction(), offset };
    }),
  ]),
);

const frameExtent = rule('frameExtent', () =>
  choose<Pick<Frame<Expression>, 'start' | 'end'>>('the bounds of a frame', [
    when(
      () => at('BETWEEN'),
      () => {
        consume('BETWEEN');
        const start = frameBound();
        consume('AND');
        return { start, end: frameBound() };
      },
    ),
    alternative(() => ({ start: frameBound(), end: { kind: 'current row' } })),
  ]),
);

const frameExclusion = rule('frameExclusion', () =>
  choose<Frame<Expression>['exclude']>('CURRENT ROW, GROUP, TIES or NO OTHERS', [
    on('CURRENT', () => consumeAll('ROW') && 'current row'),
    on('GROUP', () => 'group'),
    on('TIES', () => 'ties'),
    on('NO', () => consumeAll('OTHERS') && undefined),
  ]),
);

const frame = rule('frame', (): Frame<Expression> => {
  const unit = choose<Frame<Expression>['unit']>('ROWS, RANGE or GROUPS', [
    on('ROWS', () => 'rows'),
    on('RANGE', () => 'range'),
    on('GROUPS', () => 'groups'),
  ]);
  const { start, end } = frameExtent();
  return { unit, start, end, exclude: after('EXCLUDE', frameExclusion) };
});

const FRAME_UNITS = tokenSet('ROWS', 'RANGE', 'GROUPS');

export const windowSpecification = rule('windowSpecification', (): WindowSpecification => {
  consume('(');
  const base = optional(() => at('name') && !at('PARTITION') && !atAny(FRAME_UNITS), name);
  const partitionBy = after('PARTITION', () => consumeAll('BY') && list(expression));
  const orderBy = optionalOrderBy();
  const bounds = optional(() => atAny(FRAME_UNITS), frame);
  consume(')');
  return { base, partitionBy, orderBy, frame: bounds };
});

/** What follows OVER. */
export const window = rule('window', () =>
  choose<WindowSpecification>('a window', [alternative(windowSpecification), alternative(() => ({ base: name() }))]),
);
