/** Repeatable draws: a Weyl sequence through the finaliser of MurmurHash3. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x2545f491);

  function fraction() {
    state = (state + 0x9e3779b9) | 0;
    const first = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
    return ((second ^ (second >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  function between(low, high) {
    return low + Math.floor(fraction() * (high - low + 1));
  }

  function shuffled(values) {
    for (let last = values.length - 1; last > 0; last--) {
      const other = between(0, last);
      [values[last], values[other]] = [values[other], values[last]];
    }
    return values;
  }

  return { fraction, between, shuffled, pick: (values) => values[between(0, values.length - 1)] };
}

const MILLISECONDS_PER_DAY = 86_400_000;
const dateTexts = [];

/** A number of days since 1970 as an ISO date. */
export function dateText(day) {
  dateTexts[day] ??= new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
  return dateTexts[day];
}

export function dayOf(date) {
  return Date.parse(date) / MILLISECONDS_PER_DAY;
}
