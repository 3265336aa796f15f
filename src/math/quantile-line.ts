type Point = readonly [x: number, y: number];

export interface Line {
  intercept: number;
  slope: number;
}

/**
 * The regression line of the `tau` quantile (Koenker & Bassett 1978); undefined if x never varies. The best line passes
 * through one of the points, so each is tried as a pivot: exact, and O(n² log n).
 */
export function quantileLine(points: readonly Point[], tau: number): Line | undefined {
  let best: Line | undefined;
  let leastLoss = Number.POSITIVE_INFINITY;
  for (const pivot of points) {
    const slope = bestSlopeThrough(pivot, points, tau);
    const intercept = pivot[1] - slope * pivot[0];
    let loss = 0;
    for (const [x, y] of points) {
      const residual = y - intercept - slope * x;
      loss += residual * (residual < 0 ? tau - 1 : tau);
    }
    if (loss < leastLoss) [best, leastLoss] = [{ intercept, slope }, loss];
  }
  return best;
}

/** The loss is convex in the slope, and its gradient steps up as the turning line passes each point. */
function bestSlopeThrough([pivotX, pivotY]: Point, points: readonly Point[], tau: number): number {
  const others = points
    .filter(([x]) => x !== pivotX)
    .map(([x, y]) => ({ run: x - pivotX, slope: (y - pivotY) / (x - pivotX) }))
    .sort((a, b) => a.slope - b.slope);
  let gradient = -others.reduce((sum, { run }) => sum + run * (run > 0 ? tau : tau - 1), 0);
  for (const { run, slope } of others) {
    gradient += Math.abs(run);
    if (gradient >= 0) return slope;
  }
  return Number.NaN;
}
