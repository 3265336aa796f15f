import { populationSd } from "../../math/moments.js";
import type { DiveStats } from "../../model/dive-stats.js";
import type { Frame } from "../../model/frame.js";
import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";
import { extremes } from "./extremes.js";
import { countPeaks } from "./peaks.js";
import { secondsBetween, skewOf } from "./timing.js";

/** Going back from the ascent, a sample past this share of the greatest depth is always in the bottom. */
const SURELY_BOTTOM = 0.9;

/** Places among the samples of a profile, whose descent starts at 0. */
export interface AtDepthBounds {
  bottomStart: number;
  bottomEnd: number;
  ascentEnd: number;
}

/** The population variance of a growing set, by Welford's method. */
class RunningVariance {
  private count = 0;
  private mean = 0;
  private squares = 0;

  /** Adds a value, and returns how much the variance grew. */
  add(value: number): number {
    const before = this.count > 0 ? this.squares / this.count : 0;
    const deviation = value - this.mean;
    this.mean += deviation / ++this.count;
    this.squares += deviation * (value - this.mean);
    return this.squares / this.count - before;
  }
}

function findBottomStart(depthM: Float64Array, deepM: number): number {
  const variance = new RunningVariance();
  for (let i = 0; i + 1 < depthM.length; i++) {
    const growth = variance.add(depthM[i]);
    if (depthM[i] > deepM && (depthM[i + 1] <= depthM[i] || growth <= DEPTH_TOLERANCE_M)) return i;
  }
  return -1;
}

function findBottomEnd(depthM: Float64Array, ascentEnd: number, deepM: number, surelyM: number): number {
  const variance = new RunningVariance();
  variance.add(depthM[ascentEnd]);
  for (let i = ascentEnd - 1; i >= 0; i--) {
    const growth = variance.add(depthM[i]);
    if (depthM[i] > surelyM) return i;
    if (depthM[i] > deepM && (depthM[i] >= depthM[i - 1] || growth < -DEPTH_TOLERANCE_M)) return i;
  }
  return -1;
}

/**
 * divebomb's phases for samples that run from the surface through a dive and back. The bottom lies in the deepest
 * `atDepth` share of it. Undefined if there are too few samples to tell.
 */
export function atDepthBounds(depthM: Float64Array, atDepth: number, surfaceM: number): AtDepthBounds | undefined {
  const [, maxM] = extremes(depthM);
  const deepM = (1 - atDepth) * maxM + (atDepth > 0 ? DEPTH_TOLERANCE_M : -DEPTH_TOLERANCE_M);
  let ascentEnd = depthM.length - 1;
  while (ascentEnd > 0 && depthM[ascentEnd - 1] <= surfaceM) ascentEnd--;
  const bottomStart = findBottomStart(depthM, deepM);
  const bottomEnd = findBottomEnd(depthM, ascentEnd, deepM, SURELY_BOTTOM * maxM + DEPTH_TOLERANCE_M);
  return bottomStart >= 0 && bottomEnd >= bottomStart ? { bottomStart, bottomEnd, ascentEnd } : undefined;
}

/** The attributes of divebomb's Dive that are known once the animal has surfaced. */
export function atDepthStats(profile: Frame, { bottomStart, bottomEnd, ascentEnd }: AtDepthBounds): DiveStats {
  const { depthM } = profile;
  const rangeM = (first: number, last: number): number => {
    const [minM, maxM] = extremes(depthM, first, last);
    return maxM - minM;
  };
  const descentS = secondsBetween(profile, 0, bottomStart);
  const ascentS = secondsBetween(profile, bottomEnd, ascentEnd);
  return {
    profile_descent_s: descentS,
    profile_bottom_s: secondsBetween(profile, bottomStart, bottomEnd),
    profile_ascent_s: ascentS,
    profile_descent_rate_m_s: descentS > 0 ? rangeM(0, bottomStart) / descentS : 0,
    profile_ascent_rate_m_s: ascentS > 0 ? rangeM(bottomEnd, ascentEnd) / ascentS : 0,
    profile_bottom_range_m: rangeM(bottomStart, bottomEnd),
    profile_bottom_sd_m: populationSd(depthM.subarray(bottomStart, bottomEnd + 1)),
    profile_depth_sd_m: populationSd(depthM.subarray(0, ascentEnd + 1)),
    profile_peaks: countPeaks(profile, bottomStart, bottomEnd),
    profile_skew: skewOf(descentS, ascentS),
  };
}
