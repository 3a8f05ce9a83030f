/** The names made distinct, in any letter case: a repeat gets `_1`, `_2` and so on, and an empty one is `column<i>`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((given, position) => {
    const stem = given === '' ? `column${position}` : given;
    let name = stem;
    while (taken.has(name.toLowerCase())) {
      const count = (repeats.get(stem) ?? 0) + 1;
      repeats.set(stem, count);
      name = `${stem}_${count}`;
    }
    taken.add(name.toLowerCase());
    return name;
  });
}
