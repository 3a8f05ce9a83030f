// The names of columns and fields, as a table needs them.

/** A name that repeats, in any letter case, gets `_1`, `_2` and so on. */
export function distinctNames(bases: readonly string[]): string[] {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return bases.map((base) => {
    const key = base.toLowerCase();
    let name = base;
    while (taken.has(name.toLowerCase())) {
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      name = `${base}_${repeats.get(key)}`;
    }
    taken.add(name.toLowerCase());
    return name;
  });
}

/** As `distinctNames`, and an empty name is `column<position>`. */
export function usableNames(names: readonly string[]): string[] {
  return distinctNames(names.map((name, position) => name || `column${position}`));
}
