/** Up to this many values, the built-in sort is quicker than selection. */
const SORT_LIMIT = 256;

/**
 * The p-th quantile (0 to 1) of values in ascending order, interpolating between the two nearest
 * (Hyndman and Fan's type 7, the default of R and numpy). NaN when there are no values.
 */
export function quantileOfSorted(sorted: ArrayLike<number>, p: number): number {
  if (sorted.length === 0) return Number.NaN;
  const position = (sorted.length - 1) * p;
  const index = Math.floor(position);
  const weight = position - index;
  const below = sorted[index];
  if (weight === 0 || sorted[index + 1] === below) return below;
  return (1 - weight) * below + weight * sorted[index + 1];
}

/** As `quantileOfSorted`, for values in any order, none of them NaN. They are left untouched. */
export function quantile(values: ArrayLike<number>, p: number): number {
  return quantiles(values, [p])[0];
}

/** As `quantile`, for several p at once, in time linear in the number of values. */
export function quantiles(values: ArrayLike<number>, ps: readonly number[]): number[] {
  const copy = new Float64Array(values);
  const positions = ps.map((p) => (copy.length - 1) * p);
  sortAround(positions, copy, 0, copy.length - 1, 2 * Math.log2(copy.length));
  return ps.map((p) => quantileOfSorted(copy, p));
}

/**
 * A quicksort of `low` to `high` inclusive that skips any part with no place next to one of `positions`.
 * After `splitsLeft` splits it hands over to the built-in sort, so no order of values makes it quadratic.
 */
function sortAround(positions: number[], values: Float64Array, low: number, high: number, splitsLeft: number): void {
  if (!positions.some((position) => position > low - 1 && position < high + 1)) return;
  if (high - low < SORT_LIMIT || splitsLeft <= 0) {
    values.subarray(low, high + 1).sort();
    return;
  }
  const split = partition(values, low, high);
  sortAround(positions, values, low, split, splitsLeft - 1);
  sortAround(positions, values, split + 1, high, splitsLeft - 1);
}

/** Hoare's partition: no value up to the returned place is greater than any after it. */
function partition(values: Float64Array, low: number, high: number): number {
  const quarter = (high - low) >> 2;
  const a = values[low + quarter];
  const b = values[low + 2 * quarter];
  const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[high - quarter]));
  for (let left = low, right = high; ; left++, right--) {
    while (values[left] < pivot) left++;
    while (values[right] > pivot) right--;
    if (left >= right) return right;
    const swapped = values[left];
    values[left] = values[right];
    values[right] = swapped;
  }
}
