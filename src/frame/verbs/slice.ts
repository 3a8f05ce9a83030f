import type { Expression } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { wholeNumber } from '../checks.js';
import { binary, logical, ROW_COUNT, rowNumber } from '../nodes.js';
import type { Stage, Step } from '../stage.js';
import { filterRows } from './filter.js';

export function head(count: number): Step {
  return slice(0, wholeNumber('head', count, 0));
}

export function tail(count: number): Step {
  return wholeNumber('tail', count, 0) === 0 ? head(0) : slice(-count);
}

/** As `Array.prototype.slice`: a negative position counts from the end. */
export function slice(start: number, end = Infinity): Step {
  wholeNumber('slice', start);
  if (end !== Infinity) wholeNumber('slice', end);
  if (start >= 0 && end >= 0) return (input) => page(input, start, Math.max(0, end - start));
  const conditions = [
    ...(start === 0 ? [] : [binary(rowNumber(), '>', position(start))]),
    ...(end === Infinity ? [] : [binary(rowNumber(), '<=', position(end))]),
  ];
  return (input) => filterRows(input, logical('and', conditions));
}

function position(index: number): Expression {
  return index < 0 ? binary(ROW_COUNT, '-', valueExpression(-index)) : valueExpression(index);
}

function page(input: Stage, offset: number, count: number): Stage {
  const { query } = input;
  return input.withRows({
    ...((query.limit ?? query.offset) ? input.select() : query),
    limit: count === Infinity ? undefined : valueExpression(count),
    offset: offset === 0 ? undefined : valueExpression(offset),
  });
}
