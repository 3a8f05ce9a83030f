// The select list: its values, its names, and its aliases as other clauses use them.
import { OgiveError } from '../../../grammar/errors.js';
import { sameName } from '../../../grammar/names.js';
import { printExpression } from '../../../grammar/print.js';
import type { Expression, SelectItem } from '../../../grammar/tree.js';
import { type ColumnRef, isVolatile, type Scalar } from '../../expression.js';
import { type Aliases, bind, type Context } from '../context.js';
import { computedOnce } from '../expressions/functions.js';
import { bindUnnest } from '../expressions/unnest.js';
import { type ExpandedItem, expandItem } from './star.js';

export type Output = Readonly<{ name: string; value: Scalar; aliased?: boolean; at?: Expression['at'] }>;

export class SelectList {
  readonly #items: readonly ExpandedItem[];
  readonly #context: Context;
  /** The items that are bound, by position. A struct's UNNEST has several outputs. */
  readonly #outputs: (readonly Output[] | undefined)[] = [];
  /** What each alias stands for before grouping, and in later items. */
  readonly #earlyUses = new Map<number, Scalar>();
  readonly #lateUses = new Map<number, Scalar>();

  constructor(items: readonly SelectItem[], context: Context) {
    this.#context = context;
    this.#items = items.flatMap((item) => expandItem(item, context));
    if (this.#items.length === 0 && context.scope.visible().length > 0) {
      throw new OgiveError('bind', 'No column is left to select.', { at: items[0]?.expression.at });
    }
  }

  outputs(): Output[] {
    return this.#items.flatMap((_, position) => this.#outputsAt(position));
  }

  hasAlias(name: string): boolean {
    return this.#items.some(({ alias }) => alias?.toLowerCase() === name.toLowerCase());
  }

  /** The aliases of the items before `end`. */
  aliases(end = this.#items.length, hides?: (column: ColumnRef) => boolean): Aliases {
    return {
      names: () => this.#items.flatMap(({ alias }) => alias ?? []),
      find: (name, context) => {
        const key = name.toLowerCase();
        const position = this.#items.findLastIndex(({ alias }, index) => index < end && alias?.toLowerCase() === key);
        return position < 0 ? undefined : this.#valueFor(position, context);
      },
      hides,
    };
  }

  /**
   * A clause that comes before grouping gets a binding of its own, which also refuses what that clause cannot hold.
   * A volatile item must have one value everywhere, so it is shared.
   */
  #valueFor(position: number, context: Context): Scalar {
    const isEarly = !context.allows.includes('aggregate');
    if (!isEarly && context.place !== 'SELECT') return this.#outputsAt(position)[0].value;
    const known = isEarly ? this.#earlyUses : this.#lateUses;
    let value = known.get(position);
    if (!value) {
      const bound = isEarly ? this.#bindEarly(position, context) : this.#outputsAt(position)[0].value;
      value = computedOnce(bound, this.#context);
      known.set(position, value);
    }
    return value;
  }

  #bindEarly(position: number, context: Context): Scalar {
    const aliases = this.aliases(position);
    const value = bind(this.#items[position].expression, { ...context, parameters: undefined, aliases });
    return isVolatile(value) ? (this.#outputs[position] ?? this.#keep(position, value))[0].value : value;
  }

  #outputsAt(position: number): readonly Output[] {
    const known = this.#outputs[position];
    if (known) return known;
    const { expression } = this.#items[position];
    const context = { ...this.#context, aliases: this.aliases(position) };
    if (expression.kind !== 'call' || expression.name !== 'unnest' || expression.over) {
      return this.#keep(position, bind(expression, context));
    }
    const parts = bindUnnest(expression, context);
    if (parts[0].name === '') return this.#keep(position, parts[0].value);
    this.#outputs[position] = parts;
    return parts;
  }

  #keep(position: number, bound: Scalar): readonly Output[] {
    const { expression, alias, name } = this.#items[position];
    const value = alias !== undefined && isVolatile(bound) ? computedOnce(bound, this.#context) : bound;
    const aliased = alias !== undefined;
    const outputs = [{ name: alias ?? name ?? nameOf(expression, bound), value, aliased, at: expression.at }];
    this.#outputs[position] = outputs;
    return outputs;
  }
}

/** A column keeps the spelling that it was defined with, and anything else is named by its SQL. */
export function nameOf(expression: Expression, value?: Scalar): string {
  if (expression.kind === 'field') return expression.name;
  if (expression.kind !== 'column') return printExpression(expression);
  const written = expression.path[expression.path.length - 1];
  return value?.kind === 'column' && sameName(value.name, written) ? value.name : written;
}

/** The output that a number stands for in GROUP BY, ORDER BY or DISTINCT ON. */
export function outputByNumber(expression: Expression, outputs: readonly Output[], clause: string): Output | undefined {
  const number = expression.kind === 'unary' && expression.operator === '-' ? expression.operand : expression;
  if (number.kind !== 'number' || !/^\d+$/.test(number.text)) return undefined;
  const output = number === expression ? outputs[Number(number.text) - 1] : undefined;
  if (output) return output;
  const message = `${clause} ${printExpression(expression)} is out of range: the columns are numbered from 1 to ${outputs.length}.`;
  throw new OgiveError('bind', message, { at: expression.at });
}
