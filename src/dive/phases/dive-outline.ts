import { pooledFloats } from "../../math/pooled-floats.js";
import { quantile } from "../../math/quantile.js";
import type { Frame } from "../../model/frame.js";

/** Depths (m), slopes (m/s) and times (s) closer than this are equal, so that no label turns on rounding. */
export const TOLERANCE = 1e-9;

/** The points that a curve is fitted to: a dive's samples, between two added points at the surface. */
export interface DiveOutline {
  /** From the dive's first sample, strictly ascending. */
  timesS: Float64Array;
  depthsM: Float64Array;
}

/** The outline of a dive with at least one sample, as diveMove prepares it. One sample gives four points. */
export function diveOutline(dive: Frame): DiveOutline {
  const count = dive.depthM.length;
  if (count === 1) {
    const depthM = (2 / 3) * dive.depthM[0];
    return { timesS: Float64Array.of(-1, -1 / 3, 1 / 3, 1), depthsM: Float64Array.of(0, depthM, depthM, 0) };
  }
  const depthsM = pooledFloats(count + 2);
  depthsM.set(dive.depthM, 1);
  if (count > 2) easeEnds(depthsM);
  return { timesS: outlineTimes(dive), depthsM };
}

/** A dive that starts by rising or ends by sinking would have its descent or ascent found in that one step. */
function easeEnds(depthsM: Float64Array): void {
  if (depthsM[2] <= depthsM[1] + TOLERANCE) depthsM[1] = depthsM[2] / 2;
  const last = depthsM.length - 2;
  const sinks = depthsM[last] >= depthsM[last - 1] - TOLERANCE;
  if (sinks && depthsM.some((depthM) => depthM > depthsM[last] + TOLERANCE)) depthsM[last] = depthsM[last - 1] / 2;
}

function outlineTimes({ timeMs, intervalS }: Frame): Float64Array {
  const count = timeMs.length;
  const timesS = pooledFloats(count + 2);
  const own = timesS.subarray(1, -1);
  for (let i = 0; i < count; i++) own[i] = (timeMs[i] - timeMs[0]) / 1000;
  spreadRepeats(own, intervalS[0] > 0 ? intervalS[0] : 1);
  const stepsS = pooledFloats(count - 1);
  for (let i = 1; i < count; i++) stepsS[i - 1] = own[i] - own[i - 1];
  const stepS = quantile(stepsS, 0.5);
  timesS[0] = -stepS;
  timesS[count + 1] = own[count - 1] + stepS;
  return timesS;
}

/** Spaces samples that share a time evenly up to the next time; at the end of the dive, an interval apart. */
function spreadRepeats(timesS: Float64Array, intervalS: number): void {
  for (let first = 0, next = 1; next < timesS.length; first = next++) {
    while (next < timesS.length && timesS[next] <= timesS[first]) next++;
    const stepS = next < timesS.length ? (timesS[next] - timesS[first]) / (next - first) : intervalS;
    for (let i = first + 1; i < next; i++) timesS[i] = timesS[first] + (i - first) * stepS;
  }
}
