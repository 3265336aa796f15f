import type { Skew } from "../../model/dive-stats.js";
import type { Frame } from "../../model/frame.js";

export function secondsBetween({ timeMs }: Frame, first: number, last: number): number {
  return (timeMs[last] - timeMs[first]) / 1000;
}

/** Left if more time passes before the bottom than after it, right if less. */
export function skewOf(beforeS: number, afterS: number): Skew {
  // Times at rates such as 3 Hz are not exact.
  if (Math.abs(beforeS - afterS) < 1e-5) return "none";
  return beforeS > afterS ? "left" : "right";
}
