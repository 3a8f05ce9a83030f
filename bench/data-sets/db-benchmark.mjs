// Tables with the shapes of H2O.ai's db-benchmark (https://github.com/duckdblabs/db-benchmark).
// The variant `nulls` leaves 5% of the values out, and `skewed` draws keys from a power law.
import { csvFile } from './files.mjs';
import { seeded } from './random.mjs';

const SMALL_GROUPS = 100;
const NULL_SHARE = 0.05;

function drawsFor(variant, seed) {
  const random = seeded(seed);
  const skewed = (count) => Math.min(count, Math.floor((count + 1) ** random.fraction()));
  return {
    random,
    key: (count) => (variant === 'skewed' ? skewed(count) : random.between(1, count)),
    orNull: (value) => (variant === 'nulls' && random.fraction() < NULL_SHARE ? '' : value),
    measure: () => (random.fraction() * 100).toFixed(6),
  };
}

function label(number, digits) {
  return `id${String(number).padStart(digits, '0')}`;
}

export function groupByFile(rows, variant = 'plain') {
  const header = ['id1', 'id2', 'id3', 'id4', 'id5', 'id6', 'v1', 'v2', 'v3'];
  return csvFile(`groupby-${rows}-${variant}.csv`, header, function* () {
    const { random, key, orNull, measure } = drawsFor(variant, 1);
    const largeGroups = rows / SMALL_GROUPS;
    for (let row = 0; row < rows; row++) {
      const texts = [label(key(SMALL_GROUPS), 3), label(key(SMALL_GROUPS), 3), label(key(largeGroups), 10)];
      const numbers = [key(SMALL_GROUPS), key(SMALL_GROUPS), key(largeGroups)];
      yield [...texts, ...numbers, random.between(1, 5), random.between(1, 15), measure()].map(orNull);
    }
  });
}

/** Nine tenths of each side's keys are on the other side too. */
function keysOf(count, seed) {
  const extra = Math.ceil(count / 10);
  const all = seeded(seed).shuffled(Int32Array.from({ length: count + extra }, (_, index) => index + 1));
  return { left: all.subarray(0, count), right: all.subarray(extra) };
}

export async function joinFiles(rows, variant = 'plain') {
  const sizes = [Math.max(10, rows / 1e6), rows / 1e3, rows];
  const keysByLevel = (side) => sizes.map((size, level) => keysOf(size, level + 1)[side]);

  /** A table with the first `depth` levels of keys. Its last is unique, but for the skewed variant's left side. */
  function table(name, side, depth, measureName) {
    const levels = [1, 2, 3].slice(0, depth);
    const header = [...levels.map((level) => `id${level}`), ...levels.map((level) => `id${level + 3}`), measureName];
    const ownVariant = side === 'left' ? variant : 'plain';
    return csvFile(`join-${name}-${rows}-${ownVariant}.csv`, header, function* () {
      const { random, key, orNull, measure } = drawsFor(ownVariant, depth + name.length);
      const keys = keysByLevel(side).slice(0, depth);
      const unique = random.shuffled(keys.at(-1).slice());
      for (const own of unique) {
        const ids = keys.map((values) => values[key(values.length) - 1]);
        if (ownVariant !== 'skewed') ids[depth - 1] = own;
        yield [...ids, ...ids.map((id) => `id${id}`), measure()].map(orNull);
      }
    });
  }

  return {
    x: await table('x', 'left', 3, 'v1'),
    small: await table('small', 'right', 1, 'v2'),
    medium: await table('medium', 'right', 2, 'v2'),
    big: await table('big', 'right', 3, 'v2'),
  };
}
