// The names of tables and columns, which ignore letter case.
import type { SelectItem } from './tree.js';

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The first name that is the same as an earlier one. */
export function repeatedName(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase())) return name;
    seen.add(name.toLowerCase());
  }
  return undefined;
}

/** The name that an item gives its column, if it says. */
export function outputName({ expression, alias }: SelectItem): string | undefined {
  return alias ?? (expression.kind === 'column' ? expression.path.at(-1) : undefined);
}
