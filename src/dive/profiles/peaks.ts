import type { Frame } from "../../model/frame.js";
import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";
import { extremes } from "./extremes.js";

const APART_S = 10;
const APART_SAMPLES = 3;

/** The places of the turning points shallower than `levelM`. A flat one sits at its middle, rounded down. */
function shallowTurns(depthM: Float64Array, levelM: number): number[] {
  const turns: number[] = [];
  let roseTo = -1;
  for (let i = 1; i < depthM.length; i++) {
    const changeM = depthM[i] - depthM[i - 1];
    if (changeM < -DEPTH_TOLERANCE_M) roseTo = i;
    else if (changeM > DEPTH_TOLERANCE_M) {
      if (roseTo >= 0 && depthM[roseTo] < levelM - DEPTH_TOLERANCE_M) turns.push(Math.floor((roseTo + i - 1) / 2));
      roseTo = -1;
    }
  }
  return turns;
}

/** divebomb's peaks from `first` to `last`: shallow turning points in the upper half of that range, kept well apart. */
export function countPeaks(samples: Frame, first: number, last: number): number {
  const depthM = samples.depthM.subarray(first, last + 1);
  const [minM, maxM] = extremes(depthM);
  const turns = shallowTurns(depthM, (minM + maxM) / 2).sort((a, b) => depthM[a] - depthM[b] || b - a);
  const apart = Math.max(Math.round(APART_S / samples.intervalS[first]), APART_SAMPLES);
  const suppressed = new Uint8Array(depthM.length);
  let peaks = 0;
  for (const place of turns) {
    if (suppressed[place]) continue;
    suppressed.fill(1, Math.max(place - apart, 0), place + apart + 1);
    peaks++;
  }
  return peaks;
}
