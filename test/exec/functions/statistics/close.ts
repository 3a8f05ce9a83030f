import { expect } from 'vitest';

/** As `toEqual`, but numbers at any depth need only agree to a relative tolerance. */
export function expectClose(actual: unknown, expected: unknown, tolerance = 1e-9): void {
  expect(snapped(actual, expected, tolerance)).toEqual(expected);
}

function snapped(actual: unknown, expected: unknown, tolerance: number): unknown {
  if (typeof actual === 'number' && typeof expected === 'number') {
    const error = Math.abs(actual - expected);
    return error < Infinity && error <= tolerance * Math.max(Math.abs(expected), 1e-4) ? expected : actual;
  }
  if (typeof actual !== 'object' || actual === null || actual instanceof Date) return actual;
  const inner = (value: unknown, key: string | number) =>
    snapped(value, (expected as Record<string, unknown> | null | undefined)?.[key], tolerance);
  if (Array.isArray(actual)) return actual.map(inner);
  return Object.fromEntries(Object.entries(actual).map(([key, value]) => [key, inner(value, key)]));
}
