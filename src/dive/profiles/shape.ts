import type { DiveStats, Shape } from "../../model/dive-stats.js";
import type { Frame } from "../../model/frame.js";
import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";
import { spanDeeperThan } from "./extremes.js";
import { secondsBetween } from "./timing.js";

const BOTTOM_DEPTH_SHARE = 0.8;

/** The rule of Wildlife Computers' behaviour logs. */
function shapeOf(bottomShare: number): Shape {
  if (bottomShare <= 0.2) return "V";
  return bottomShare > 0.5 ? "square" : "U";
}

/** How often depth comes up by `leastM` and then goes down again by as much. */
function countWiggles(depthM: Float64Array, first: number, last: number, leastM: number): number {
  let wiggles = 0;
  let direction = 1;
  let extremeM = depthM[first];
  for (let i = first + 1; i <= last; i++) {
    const onwardM = direction * (depthM[i] - extremeM);
    if (onwardM > 0) extremeM = depthM[i];
    else if (-onwardM >= leastM - DEPTH_TOLERANCE_M) {
      direction = -direction;
      extremeM = depthM[i];
      if (direction > 0) wiggles++;
    }
  }
  return wiggles;
}

/** Shape and wiggles, both from the bottom: the first to the last sample deeper than 80% of `maxM`. */
export function shapeStats(dive: Frame, maxM: number, durationS: number, wiggleM: number): DiveStats {
  const [first, last] = spanDeeperThan(dive.depthM, BOTTOM_DEPTH_SHARE * maxM, maxM);
  const share = last > first && durationS > 0 ? secondsBetween(dive, first, last) / durationS : 0;
  return { bottom_share: share, shape: shapeOf(share), wiggles: countWiggles(dive.depthM, first, last, wiggleM) };
}
