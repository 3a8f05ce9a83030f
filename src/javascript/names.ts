/** The names with `_1`, `_2` added to repeats. Two names are the same when `fold` gives the same for both. */
function distinguish(names: readonly string[], fold: (name: string) => string): readonly string[] {
  const taken = new Set(names.map(fold));
  if (taken.size === names.length) return names;
  const lastSuffix = new Map<string, number>();
  return names.map((name) => {
    let suffix = lastSuffix.get(fold(name));
    if (suffix === undefined) {
      lastSuffix.set(fold(name), 0);
      return name;
    }
    do suffix++;
    while (taken.has(fold(`${name}_${suffix}`)));
    lastSuffix.set(fold(name), suffix);
    taken.add(fold(`${name}_${suffix}`));
    return `${name}_${suffix}`;
  });
}

/** Names that can be the keys of one object. */
export function distinctKeys(names: readonly string[]): readonly string[] {
  return distinguish(names, (name) => name);
}

/** Names that can be the columns of one table, where letter case does not count. */
export function distinctIdentifiers(names: readonly string[]): readonly string[] {
  return distinguish(names, (name) => name.toLowerCase());
}
