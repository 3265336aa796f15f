/** Smaller changes are rounding, not readings. */
const NOISE_M = 1e-6;

/**
 * The sensor's step, as far as these readings show it: the least change in depth, or in that change, since a fast
 * animal may never move by just one step. Infinity if depth never changes.
 */
export function depthResolution(rawM: Float64Array): number {
  let least = Infinity;
  let previous = 0;
  for (let i = 1; i < rawM.length; i++) {
    const change = Math.abs(rawM[i] - rawM[i - 1]);
    const difference = Math.abs(change - previous);
    if (change < least && change > NOISE_M) least = change;
    if (difference < least && difference > NOISE_M) least = difference;
    previous = change;
  }
  return least;
}
