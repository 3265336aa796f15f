import { type Widening, wetDepth } from "./detector.js";
import { type HeldSamples, reachBack, reachOn, samplesIn } from "./held-samples.js";

const REACH_S = 300;

/**
 * Widens a dive to the last surface sample before it and the first after. Where the animal dives again, goes dry or
 * lingers for five minutes without reaching `surfaceM`, the shallowest sample on the way stands in. As in divebomb, a
 * sample that starts the next dive is not also the end of this one.
 */
export function surfaceMargins(surfaceM: number, thresholdM: number): Widening {
  function start(held: HeldSamples, first: number): number {
    const from = reachBack(held, first, REACH_S);
    const before = samplesIn(held, from, first);
    let shallowest = first - from;
    for (let i = shallowest - 1; i >= 0 && before.depthM[shallowest] > surfaceM; i--) {
      const depthM = wetDepth(before, i);
      if (!(depthM <= thresholdM)) break;
      if (depthM < before.depthM[shallowest]) shallowest = i;
    }
    return from + shallowest;
  }

  function end(held: HeldSamples, last: number): number | undefined {
    const reach = reachOn(held, last, REACH_S);
    const after = samplesIn(held, last, reach.last);
    let shallowest = 0;
    let shared = true;
    for (let i = 1; i < after.seq.length; i++) {
      const depthM = wetDepth(after, i);
      const leastM = after.depthM[shallowest];
      if (Number.isNaN(depthM) || Math.max(depthM, leastM) <= surfaceM) return last + shallowest;
      if (depthM > thresholdM) return last + shallowest - Number(shared);
      if (depthM <= leastM) shared = depthM < leastM;
      if (depthM < leastM) shallowest = i;
    }
    return reach.complete ? last + shallowest : undefined;
  }

  return { reachS: REACH_S, start, end };
}
