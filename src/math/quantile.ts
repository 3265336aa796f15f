/** Up to this many values, sorting by insertion is quicker than splitting them. */
const INSERTION_LIMIT = 12;

/** Values are put in order here, unless there are more of them. */
const SCRATCH = new Float64Array(4096);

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
  const { length } = values;
  const copy = length <= SCRATCH.length ? SCRATCH.subarray(0, length) : new Float64Array(length);
  copy.set(values);
  sortAround(ps, copy, 0, length - 1, 2 * Math.ceil(Math.log2(length + 1)));
  return ps.map((p) => quantileOfSorted(copy, p));
}

/**
 * A quicksort of `low` to `high` inclusive that skips any part that none of the quantiles `ps` is read from.
 * After `splitsLeft` splits it hands over to the built-in sort, so no order of values makes it quadratic.
 */
function sortAround(ps: readonly number[], values: Float64Array, low: number, high: number, splitsLeft: number): void {
  let needed = false;
  for (let i = 0; i < ps.length; i++) {
    const position = (values.length - 1) * ps[i];
    needed ||= position > low - 1 && position < high + 1;
  }
  if (!needed) return;
  if (high - low < INSERTION_LIMIT) sortByInsertion(values, low, high);
  else if (splitsLeft === 0) values.subarray(low, high + 1).sort();
  else {
    const split = partition(values, low, high);
    sortAround(ps, values, low, split, splitsLeft - 1);
    sortAround(ps, values, split + 1, high, splitsLeft - 1);
  }
}

function sortByInsertion(values: Float64Array, low: number, high: number): void {
  for (let next = low + 1; next <= high; next++) {
    const value = values[next];
    let place = next;
    for (; place > low && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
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
