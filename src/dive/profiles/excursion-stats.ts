import { populationSd } from "../../math/moments.js";
import type { DiveStats } from "../../model/dive-stats.js";
import type { Frame } from "../../model/frame.js";
import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";
import { extremes, spanDeeperThan } from "./extremes.js";
import { countPeaks } from "./peaks.js";
import { secondsBetween, skewOf } from "./timing.js";

/** Totals over the steps that go one way. */
interface Travel {
  steps: number;
  distanceM: number;
  speedSum: number;
}

function travelStats(dive: Frame): DiveStats {
  const { depthM } = dive;
  const down: Travel = { steps: 0, distanceM: 0, speedSum: 0 };
  const up: Travel = { steps: 0, distanceM: 0, speedSum: 0 };
  for (let i = 1; i < depthM.length; i++) {
    const distanceM = Math.abs(depthM[i] - depthM[i - 1]);
    if (distanceM < DEPTH_TOLERANCE_M) continue;
    const way = depthM[i] > depthM[i - 1] ? down : up;
    way.steps++;
    way.distanceM += distanceM;
    way.speedSum += distanceM / (secondsBetween(dive, i - 1, i) || dive.intervalS[i]);
  }
  const stats: DiveStats = {
    excursion_down_steps: down.steps,
    excursion_up_steps: up.steps,
    excursion_down_m: down.distanceM,
    excursion_up_m: up.distanceM,
  };
  if (down.steps > 0) stats.excursion_down_rate_m_s = down.speedSum / down.steps;
  if (up.steps > 0) stats.excursion_up_rate_m_s = up.speedSum / up.steps;
  if (depthM.length > 1) {
    stats.excursion_rate_m_s = (down.speedSum - up.speedSum) / (depthM.length - 1);
    stats.excursion_absolute_rate_m_s = (down.speedSum + up.speedSum) / (depthM.length - 1);
  }
  return stats;
}

/** The attributes of divebomb's DeepDive. Its deep part is the deepest `atDepth` share of its range of depth. */
export function excursionStats(dive: Frame, atDepth: number): DiveStats {
  const { depthM } = dive;
  const end = depthM.length - 1;
  const [minM, maxM] = extremes(depthM);
  const [first, last] = spanDeeperThan(depthM, maxM - atDepth * (maxM - minM), maxM);
  const beforeS = secondsBetween(dive, 0, first);
  const afterS = secondsBetween(dive, last, end);
  return Object.assign(travelStats(dive), {
    excursion_min_depth_m: minM,
    excursion_depth_range_m: maxM - minM,
    excursion_net_change_m: depthM[end] - depthM[0],
    excursion_depth_sd_m: populationSd(depthM),
    excursion_before_s: beforeS,
    excursion_at_depth_s: secondsBetween(dive, first, last),
    excursion_after_s: afterS,
    excursion_peaks: countPeaks(dive, 0, end),
    excursion_skew: skewOf(beforeS, afterS),
  } satisfies DiveStats);
}
