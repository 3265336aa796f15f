import { pieceAt } from "./b-spline.js";
import { pooledFloats } from "./pooled-floats.js";

/** How many points each piece of a spline holds, and the sum of their y. */
interface Bins {
  counts: Float64Array;
  sums: Float64Array;
}

function binsOf(knots: Float64Array, x: Float64Array, y: Float64Array): Bins {
  const counts = pooledFloats(knots.length - 7);
  const sums = pooledFloats(counts.length);
  for (let i = 0, piece = 0; i < x.length; i++) {
    piece = pieceAt(knots, x[i], piece);
    counts[piece]++;
    sums[piece] += y[i];
  }
  return { counts, sums };
}

/**
 * For each count of leading bins, the least sum of squares that a rising curve can leave in their means, by pooling
 * adjacent violators. With `fromEnd`, for trailing bins and a falling curve.
 */
function monotoneErrors({ counts, sums }: Bins, fromEnd: boolean): Float64Array {
  const errors = pooledFloats(counts.length + 1);
  const weights = pooledFloats(counts.length);
  const means = pooledFloats(counts.length);
  let pools = 0;
  let error = 0;
  for (let taken = 1; taken <= counts.length; taken++) {
    const bin = fromEnd ? counts.length - taken : taken - 1;
    let weight = counts[bin];
    if (weight > 0) {
      let mean = sums[bin] / weight;
      for (; pools > 0 && means[pools - 1] > mean; pools--) {
        const excess = means[pools - 1] - mean;
        const share = weights[pools - 1] / (weights[pools - 1] + weight);
        error += share * weight * excess * excess;
        mean += share * excess;
        weight += weights[pools - 1];
      }
      weights[pools] = weight;
      means[pools++] = mean;
    }
    errors[taken] = error;
  }
  return errors;
}

/**
 * For each mode of a cubic spline's coefficients, a sum of squared residuals that no fit with that mode can get below.
 * Such a spline rises until three pieces before the mode, and falls from the mode's on.
 */
export function leastErrorsByMode(knots: Float64Array, x: Float64Array, y: Float64Array): Float64Array {
  const pieces = binsOf(knots, x, y);
  const count = pieces.counts.length;
  const rising = monotoneErrors(pieces, false);
  const falling = monotoneErrors(pieces, true);
  const bounds = pooledFloats(count + 3);
  for (let mode = 0; mode < bounds.length; mode++) {
    bounds[mode] = rising[Math.max(mode - 2, 0)] + falling[Math.max(count - mode, 0)];
  }
  return bounds;
}
