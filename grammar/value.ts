import { cast, literal, namedType } from './build.js';
import { OgiveError } from './errors.js';
import type { Expression } from './tree.js';

/** The expression that one would write in SQL for a JavaScript value. */
export function valueExpression(value: unknown): Expression {
  if (value === null || value === undefined) return literal(null);
  if (typeof value === 'boolean' || typeof value === 'string') return literal(value);
  if (typeof value === 'number' || typeof value === 'bigint') return numberExpression(value);
  if (value instanceof Date) return cast(literal(timestampText(value)), namedType('TIMESTAMP'));
  if (value instanceof Uint8Array) {
    const escaped = Array.from(value, (byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
    return cast(literal(escaped.join('')), namedType('BLOB'));
  }
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value) || value instanceof Set) {
    return { kind: 'list', items: Array.from(value as Iterable<unknown>, valueExpression) };
  }
  if (isPlainObject(value)) {
    const fields = Object.entries(value).map(([name, field]) => ({ name, value: valueExpression(field) }));
    return { kind: 'struct', fields };
  }
  const kind = typeof value === 'object' ? (value.constructor?.name ?? 'object') : typeof value;
  throw new OgiveError('type', `A JavaScript ${kind} has no SQL value.`);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function numberExpression(value: number | bigint): Expression {
  if (typeof value === 'number' && !Number.isFinite(value)) return cast(literal(String(value)), namedType('DOUBLE'));
  if (value < 0) return { kind: 'unary', operator: '-', operand: numberExpression(-value) };
  // A whole number beyond 2⁵³ is a rounded double, and is written so that it is read as one.
  const rounded = typeof value === 'number' && value > Number.MAX_SAFE_INTEGER;
  return { kind: 'number', text: rounded ? value.toExponential() : String(value) };
}

function timestampText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new OgiveError('conversion', 'An invalid Date has no SQL value.');
  const year = date.getUTCFullYear();
  const [day, time] = date.toISOString().slice(-19, -1).split('T');
  const era = year > 0 ? '' : ' (BC)';
  return `${String(year > 0 ? year : 1 - year).padStart(4, '0')}-${day}${era} ${time.replace('.000', '')}`;
}
