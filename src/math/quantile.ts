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
  return quantileOfSorted(new Float64Array(values).sort(), p);
}
