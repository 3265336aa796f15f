import { DEPTH_TOLERANCE_M } from "../detectors/detector.js";

/** The place of the greatest value from `first` to `last`, the earliest in a tie. Missing values are skipped. */
export function placeOfMax(values: Float64Array, first = 0, last: number = values.length - 1): number {
  let place = first;
  let max = -Infinity;
  for (let i = first; i <= last; i++) {
    if (values[i] > max) {
      max = values[i];
      place = i;
    }
  }
  return place;
}

/** The least and greatest of the values from `first` to `last`. */
export function extremes(
  values: Float64Array,
  first = 0,
  last: number = values.length - 1,
): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = first; i <= last; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

/** The first and last places deeper than `levelM`. A level at `maxM`, the very bottom, gives the deepest samples. */
export function spanDeeperThan(depthM: Float64Array, levelM: number, maxM: number): [first: number, last: number] {
  const leastM = Math.min(levelM + DEPTH_TOLERANCE_M, maxM);
  let first = 0;
  let last = depthM.length - 1;
  while (depthM[first] < leastM) first++;
  while (depthM[last] < leastM) last--;
  return [first, last];
}
