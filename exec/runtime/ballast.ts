// V8 sets the room between two full collections by how fast the heap has been growing. Buffers use up that room, but do
// not count as growth. So a query, which makes buffers and little else, is left some 8 MB, and spends up to 40% of its
// processor time collecting. Ballast that grows the heap at a modest rate earns it the room that any busy program gets.

/** Half a megabyte every 20 ms is just over the rate at which V8 gives its most room. */
const INTERVAL_MS = 20;
const DOUBLES = 1 << 16;

/** A piece counts once it has outlived a minor collection. A weak reference holds it through those, and no longer. */
const PIECES_HELD = 8;

const pieces: WeakRef<number[]>[] = [];
let nextTime = 0;

/** Call this often during long work. */
export function addBallast(): void {
  const now = performance.now();
  if (now < nextTime) return;
  nextTime = now + INTERVAL_MS;
  const piece = pieces.at(-1)?.deref()?.slice() ?? new Array<number>(DOUBLES).fill(0.5);
  if (pieces.push(new WeakRef(piece)) > PIECES_HELD) pieces.shift();
}
