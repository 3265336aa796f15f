/** A binary min-heap of ring slots. */
interface Heap {
  keys: Float64Array;
  slots: Int32Array;
  size: number;
}

/**
 * The latest values of a series and one quantile of them, at O(log size) a value. A NaN takes up a place and adds no
 * value. It is plain data: two heaps that meet at the quantile (Härdle & Steiger 1995).
 */
export interface QuantileWindow {
  p: number;
  /** The values up to the quantile, negated so that the largest is on top. */
  low: Heap;
  high: Heap;
  /** For each slot of the ring, its index in its heap. */
  indexes: Int32Array;
  sides: Uint8Array;
  oldest: number;
  length: number;
}

const MISSING = 0;
const LOW = 1;
const HIGH = 2;

/** An empty window with room for `capacity` values, for the p-th quantile (0 to 1). */
export function quantileWindow(capacity: number, p: number): QuantileWindow {
  const heap = (): Heap => ({ keys: new Float64Array(capacity), slots: new Int32Array(capacity), size: 0 });
  const indexes = new Int32Array(capacity);
  return { p, low: heap(), high: heap(), indexes, sides: new Uint8Array(capacity), oldest: 0, length: 0 };
}

/** Fills the hole at `hole` with an entry, moving it up or down to where it belongs. */
function sift(heap: Heap, indexes: Int32Array, hole: number, key: number, slot: number): void {
  const { keys, slots, size } = heap;
  let at = hole;
  for (;;) {
    let next = (at - 1) >> 1;
    if (at === 0 || keys[next] <= key) {
      next = 2 * at + 1;
      if (next + 1 < size && keys[next + 1] < keys[next]) next++;
      if (next >= size || keys[next] >= key) break;
    }
    keys[at] = keys[next];
    slots[at] = slots[next];
    indexes[slots[at]] = at;
    at = next;
  }
  keys[at] = key;
  slots[at] = slot;
  indexes[slot] = at;
}

function insert(window: QuantileWindow, side: number, value: number, slot: number): void {
  const heap = side === LOW ? window.low : window.high;
  window.sides[slot] = side;
  sift(heap, window.indexes, heap.size++, side === LOW ? -value : value, slot);
}

function remove(window: QuantileWindow, heap: Heap, index: number): void {
  const last = --heap.size;
  if (index < last) sift(heap, window.indexes, index, heap.keys[last], heap.slots[last]);
}

/** Adds the newest value. The window must have room for it. */
export function addNewest(window: QuantileWindow, value: number): void {
  const slot = (window.oldest + window.length++) % window.sides.length;
  if (Number.isNaN(value)) window.sides[slot] = MISSING;
  else insert(window, window.high.size > 0 && value >= window.high.keys[0] ? HIGH : LOW, value, slot);
}

export function dropOldest(window: QuantileWindow): void {
  const slot = window.oldest;
  const side = window.sides[slot];
  if (side !== MISSING) remove(window, side === LOW ? window.low : window.high, window.indexes[slot]);
  window.oldest = (slot + 1) % window.sides.length;
  window.length--;
}

/** The quantile (type 7) of the values in the window; NaN if it has none. */
export function quantileIn(window: QuantileWindow): number {
  const { low, high } = window;
  const count = low.size + high.size;
  if (count === 0) return Number.NaN;
  const position = (count - 1) * window.p;
  const index = Math.floor(position);
  while (low.size > index + 1) {
    insert(window, HIGH, -low.keys[0], low.slots[0]);
    remove(window, low, 0);
  }
  while (low.size < index + 1) {
    insert(window, LOW, high.keys[0], high.slots[0]);
    remove(window, high, 0);
  }
  const weight = position - index;
  const below = -low.keys[0];
  return weight === 0 || high.keys[0] === below ? below : (1 - weight) * below + weight * high.keys[0];
}
