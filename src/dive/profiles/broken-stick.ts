import type { Frame } from "../../model/frame.js";
import type { DiveDescription } from "../../model/results.js";
import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";

const INNER_POINTS = 4;

/** A straight piece of the outline, and the sample vertically farthest from it. */
interface Stick {
  first: number;
  last: number;
  farthest: number;
  distanceM: number;
}

function stickBetween({ timeMs, depthM }: Frame, first: number, last: number): Stick {
  const slope = (depthM[last] - depthM[first]) / (timeMs[last] - timeMs[first]) || 0;
  let farthest = first;
  let distanceM = 0;
  for (let i = first + 1; i < last; i++) {
    const distance = Math.abs(depthM[i] - depthM[first] - slope * (timeMs[i] - timeMs[first]));
    if (distance > distanceM + DEPTH_TOLERANCE_M) {
      distanceM = distance;
      farthest = i;
    }
  }
  return { first, last, farthest, distanceM };
}

/** A dive's outline by Fedak et al. (2001): its ends and four samples between, or fewer if those fit it exactly. */
export function brokenStick(dive: Frame): DiveDescription["brokenStick"] {
  const { timeMs, depthM } = dive;
  const end = depthM.length - 1;
  const sticks = end > 0 ? [stickBetween(dive, 0, end)] : [];
  for (let added = 0; added < INNER_POINTS && end > 0; added++) {
    const worst = sticks.reduce((a, b) => (b.distanceM > a.distanceM + DEPTH_TOLERANCE_M ? b : a));
    if (worst.distanceM === 0) break;
    const { first, farthest, last } = worst;
    sticks.splice(sticks.indexOf(worst), 1, stickBetween(dive, first, farthest), stickBetween(dive, farthest, last));
  }
  return [0, ...sticks.map(({ last }) => last)].map((i) => [(timeMs[i] - timeMs[0]) / 1000, depthM[i]]);
}
