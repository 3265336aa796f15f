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

/** The first and last places deeper than `levelM`. A level at the very bottom gives the deepest samples. */
export function spanDeeperThan(depthM: Float64Array, levelM: number, maxM: number): [first: number, last: number] {
  let first = 0;
  let last = depthM.length - 1;
  while (depthM[first] <= levelM && depthM[first] < maxM) first++;
  while (depthM[last] <= levelM && depthM[last] < maxM) last--;
  return [first, last];
}
