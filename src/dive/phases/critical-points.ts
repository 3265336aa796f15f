import { countBelow } from "../../math/count-below.js";
import { quantile } from "../../math/quantile.js";
import { type DiveOutline, TOLERANCE } from "./dive-outline.js";

const UNBOUNDED = Number.POSITIVE_INFINITY;

/** The place in the grid of slopes at which the descent ends. */
export function descentCriticalIndex(slopes: Float64Array, descentQuantile: number): number {
  let end = 0;
  while (end < slopes.length && slopes[end] <= 0) end++;
  if (end === slopes.length) return firstExtreme(slopes, "greatest", UNBOUNDED);
  while (end < slopes.length && slopes[end] > 0) end++;

  const stretch = slopes.subarray(0, end);
  const floor = quantile(stretch, descentQuantile) + TOLERANCE;
  const slowest = firstExtreme(stretch, "least", floor);
  if (slowest < 0) {
    const firstRise = stretch.findIndex((slope) => slope < 0);
    return Math.max(firstRise, 0);
  }
  // diveMove counts only the slopes above the floor on the way there, and published results rest on that.
  let position = 0;
  for (let i = 0; i < slowest; i++) if (stretch[i] > floor) position++;
  return position;
}

/** The place in the grid of slopes at which the ascent starts. */
export function ascentCriticalIndex(slopes: Float64Array, ascentQuantile: number): number {
  let start = slopes.length;
  while (start > 0 && slopes[start - 1] >= 0) start--;
  if (start === 0) return firstExtreme(slopes, "least", -UNBOUNDED);
  while (start > 0 && slopes[start - 1] < 0) start--;

  const stretch = slopes.subarray(start);
  const ceiling = quantile(stretch, 1 - ascentQuantile) - TOLERANCE;
  const slowest = firstExtreme(stretch, "greatest", ceiling);
  return start + (slowest >= 0 ? slowest : firstExtreme(stretch, "greatest", 0));
}

/** The outline's point nearest the descent's critical time, the earlier in a tie. */
export function descentPoint({ timesS }: DiveOutline, criticalS: number): number {
  const later = pointEnding(timesS, criticalS);
  return criticalS - timesS[later - 1] <= timesS[later] - criticalS + TOLERANCE ? later - 1 : later;
}

/** The outline's point nearest the ascent's critical time; the later in a tie, or if both have one depth. */
export function ascentPoint({ timesS, depthsM }: DiveOutline, criticalS: number): number {
  const later = pointEnding(timesS, criticalS);
  if (Math.abs(depthsM[later] - depthsM[later - 1]) < TOLERANCE) return later;
  return timesS[later] - criticalS <= criticalS - timesS[later - 1] + TOLERANCE ? later : later - 1;
}

/** The later point of the step that holds a time, which may be on it. */
function pointEnding(timesS: Float64Array, timeS: number): number {
  return Math.min(Math.max(countBelow(timesS, timeS - TOLERANCE), 1), timesS.length - 1);
}

/** The place of the least slope above `bound`, or the greatest below it: the first in a tie, −1 if there is none. */
function firstExtreme(slopes: Float64Array, extreme: "least" | "greatest", bound: number): number {
  const sign = extreme === "least" ? 1 : -1;
  const floor = sign * bound;
  let least = UNBOUNDED;
  for (let i = 0; i < slopes.length; i++) {
    const value = sign * slopes[i];
    if (value > floor && value < least) least = value;
  }
  for (let i = 0; i < slopes.length; i++) {
    const value = sign * slopes[i];
    if (value > floor && value <= least + TOLERANCE) return i;
  }
  return -1;
}
