import { type Widening, wetDepth } from "./detector.js";
import { type HeldSamples, reachBack, reachOn, samplesIn } from "./held-samples.js";

const REACH_S = 300;

/**
 * Widens a dive to the last surface sample before it and the first after. Where the animal dives again, goes dry or
 * lingers for five minutes without reaching `surfaceM`, the shallowest sample on the way stands in.
 */
export function surfaceMargins(surfaceM: number, thresholdM: number): Widening {
  function search(held: HeldSamples, edge: number, limit: number, complete: boolean): number | undefined {
    const from = Math.min(edge, limit);
    const around = samplesIn(held, from, Math.max(edge, limit));
    const direction = limit < edge ? -1 : 1;
    let shallowest = edge - from;
    for (let i = shallowest + direction; around.depthM[shallowest] > surfaceM; i += direction) {
      if (i < 0 || i === around.seq.length) return complete ? from + shallowest : undefined;
      const depthM = wetDepth(around, i);
      if (!(depthM <= thresholdM)) break;
      if (depthM < around.depthM[shallowest]) shallowest = i;
    }
    return from + shallowest;
  }
  return {
    reachS: REACH_S,
    start: (held, first) => search(held, first, reachBack(held, first, REACH_S), true),
    end(held, last) {
      const reach = reachOn(held, last, REACH_S);
      return search(held, last, reach.last, reach.complete);
    },
  };
}
