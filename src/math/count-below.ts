/** How many of the ascending values are less than `limit`, or with `orEqual` no greater. */
export function countBelow(sorted: ArrayLike<number>, limit: number, orEqual = false): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < limit || (orEqual && sorted[middle] === limit)) low = middle + 1;
    else high = middle;
  }
  return low;
}
