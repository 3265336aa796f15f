const POOL_FLOATS = 8192;

let pool = new ArrayBuffer(0);
let used = POOL_FLOATS;

/**
 * As `new Float64Array(length)`, which costs more than a short dive's fit does with it. Short arrays are cut from a shared
 * buffer, as Node's own Buffers are. No part is handed out twice, but keeping one keeps the whole: use it for work in hand.
 */
export function pooledFloats(length: number): Float64Array {
  if (length > POOL_FLOATS / 4) return new Float64Array(length);
  if (used + length >= POOL_FLOATS) {
    pool = new ArrayBuffer(POOL_FLOATS * Float64Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  const floats = new Float64Array(pool, used * Float64Array.BYTES_PER_ELEMENT, length);
  used += length;
  return floats;
}
