import { addNewest, dropOldest, type QuantileWindow, quantileIn, quantileWindow } from "./moving-quantile-window.js";

/**
 * A centred moving quantile of a series that arrives in pieces. A window of k values reaches floor(k/2) ahead and is
 * cut short at both ends; if the whole series is shorter, k becomes its length. A NaN takes up a place, and gives NaN.
 */
export interface MovingQuantile {
  width: number;
  window: QuantileWindow;
  /** The latest `width` values, as a ring. */
  recent: Float64Array;
  received: number;
  /** How many values have entered the window, and how many quantiles have been given. */
  entered: number;
  given: number;
}

/** The start of a moving p-th quantile (0 to 1) over `width` values. */
export function movingQuantile(width: number, p: number): MovingQuantile {
  const window = quantileWindow(width, p);
  return { width, window, recent: new Float64Array(width), received: 0, entered: 0, given: 0 };
}

function nextQuantile(moving: MovingQuantile, width: number): number {
  const { window, recent } = moving;
  const centre = moving.given++;
  const end = centre + (width >> 1) + 1;
  if (end > width) dropOldest(window);
  while (moving.entered < end && moving.entered < moving.received) {
    addNewest(window, recent[moving.entered++ % recent.length]);
  }
  return Number.isNaN(recent[centre % recent.length]) ? Number.NaN : quantileIn(window);
}

/** Takes in more values, and returns the quantiles that they settle: all that are left, if the series has `ended`. */
export function advanceQuantile(moving: MovingQuantile, values: ArrayLike<number>, ended: boolean): Float64Array {
  const { width, recent } = moving;
  const quantiles = new Float64Array(moving.received + values.length - moving.given);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    recent[moving.received++ % width] = values[i];
    // Until a whole window has come, the series might yet turn out shorter than it.
    if (moving.received < width) continue;
    while (moving.given + (width >> 1) < moving.received) quantiles[count++] = nextQuantile(moving, width);
  }
  while (ended && moving.given < moving.received) {
    quantiles[count++] = nextQuantile(moving, Math.min(width, moving.received));
  }
  return quantiles.subarray(0, count);
}
