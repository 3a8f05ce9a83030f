// Expressions whose value is needed while the query is being bound, such as a LIMIT.
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression } from '../../../grammar/tree.js';
import { type Constant, columnsIn, constant, newColumn, type Scalar } from '../../expression.js';
import type { SqlType } from '../../types.js';
import { castTo } from '../casts.js';
import { bind, type Context, plainContext, type Surroundings } from '../context.js';
import { rowsNow } from '../finish.js';
import { placed } from '../overloads.js';

/** `what` names the expression in errors. */
export function bindConstant(
  expression: Expression,
  surroundings: Surroundings,
  what: string,
  type?: SqlType,
): Constant {
  const context = plainContext(surroundings, what);
  const value = bind(expression, context);
  return valueNow(type ? castTo(value, type, context.binder.environment) : value, context, expression);
}

function valueNow(scalar: Scalar, context: Context, { at }: Expression): Constant {
  if (scalar.kind === 'constant') return scalar;
  const { stage, binder, place } = context;
  if (stage.hasPending) {
    const column = newColumn(place, scalar.type);
    const items = stage.prepareValues([{ column, value: scalar }]);
    const rows = rowsNow(
      { plan: { kind: 'project', input: stage.plan, items }, columns: [column] },
      context,
      place,
      at,
    );
    return constant(rows[0][0], scalar.type);
  }
  if (columnsIn(scalar).size > 0) throw new OgiveError('bind', `${place} must be a constant.`, { at });
  const value = placed(at, () => binder.environment.evaluate(scalar));
  return constant(value, scalar.type);
}
