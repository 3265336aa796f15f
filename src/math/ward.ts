import type { Points } from "./points.js";

/** Two clusters joined, each named by one of its points, and what that added to the sum of squares. */
export interface Merge {
  a: number;
  b: number;
  cost: number;
}

/** The clusters still apart, kept in order of their first coordinate so that a search can stop early. */
class OpenClusters {
  count: number;
  readonly #dimensions: number;
  /** A row for each cluster: its centre, then its size, then its name. */
  readonly #rows: Float64Array;
  readonly #width: number;
  readonly #firstCoordinate: Float64Array;

  constructor({ count, dimensions, values }: Points) {
    this.count = count;
    this.#dimensions = dimensions;
    this.#width = dimensions + 2;
    this.#rows = new Float64Array(count * this.#width);
    this.#firstCoordinate = Float64Array.from({ length: count }, (_, name) => values[name * dimensions]);
    const names = [...this.#firstCoordinate.keys()].sort((a, b) => values[a * dimensions] - values[b * dimensions]);
    names.forEach((name, place) => {
      this.#rows.set([...values.subarray(name * dimensions, (name + 1) * dimensions), 1, name], place * this.#width);
    });
  }

  first(): number {
    return this.#rows[this.#width - 1];
  }

  /** The cheapest merge for cluster `a`. It is with `rival`, if given, unless another is strictly cheaper. */
  cheapestMerge(a: number, rival?: Merge): Merge {
    const best = { a, b: rival?.a ?? -1, cost: rival?.cost ?? Number.POSITIVE_INFINITY };
    const at = this.#find(a);
    this.#search(at, this.#width, best);
    this.#search(at, -this.#width, best);
    return best;
  }

  /** Replaces both clusters by their union, named `a`. */
  join({ a, b }: Merge): void {
    const [rows, width, dimensions] = [this.#rows, this.#width, this.#dimensions];
    const [rowA, rowB] = [this.#take(a), this.#take(b)];
    const size = rowA[dimensions] + rowB[dimensions];
    for (let d = 0; d < dimensions; d++) rowA[d] += ((rowB[d] - rowA[d]) * rowB[dimensions]) / size;
    rowA[dimensions] = size;
    this.#firstCoordinate[a] = rowA[0];
    const at = this.#firstFrom(rowA[0]);
    rows.copyWithin(at + width, at, this.count++ * width).set(rowA, at);
  }

  #take(name: number): Float64Array {
    const at = this.#find(name);
    const row = this.#rows.slice(at, at + this.#width);
    this.#rows.copyWithin(at, at + this.#width, this.count-- * this.#width);
    return row;
  }

  #firstFrom(coordinate: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#rows[middle * this.#width] < coordinate) low = middle + 1;
      else high = middle;
    }
    return low * this.#width;
  }

  #find(name: number): number {
    let at = this.#firstFrom(this.#firstCoordinate[name]);
    while (this.#rows[at + this.#width - 1] !== name) at += this.#width;
    return at;
  }

  #search(from: number, stride: number, best: Merge): void {
    const rows = this.#rows;
    const dimensions = this.#dimensions;
    const end = this.count * this.#width;
    const size = rows[from + dimensions];
    // No merge is cheaper for its distance than one with a single point, so none beyond this squared distance can win.
    let reach = (best.cost * (size + 1)) / size;
    for (let at = from + stride; at >= 0 && at < end; at += stride) {
      let squared = (rows[at] - rows[from]) ** 2;
      if (squared >= reach) return;
      for (let d = 1; d < dimensions; d++) squared += (rows[at + d] - rows[from + d]) ** 2;
      if (squared >= reach) continue;
      const cost = (squared * (size * rows[at + dimensions])) / (size + rows[at + dimensions]);
      if (cost >= best.cost) continue;
      best.cost = cost;
      best.b = rows[at + dimensions + 1];
      reach = (cost * (size + 1)) / size;
    }
  }
}

/** Ward's tree, cheapest merge first, by the nearest-neighbour chain (Murtagh 1983). Memory is O(n). */
export function wardTree(points: Points): Merge[] {
  const open = new OpenClusters(points);
  const merges: Merge[] = [];
  const chain: Merge[] = [];
  while (open.count > 1) {
    const last = chain.at(-1);
    const next = open.cheapestMerge(last?.b ?? open.first(), last);
    // Exactly, only the last link can be met again; with rounding, an earlier one of equal cost can be.
    const met = chain.findLastIndex((link) => link.a === next.b);
    if (met < 0) {
      chain.push(next);
      continue;
    }
    chain.length = Math.max(0, met - 1);
    open.join(next);
    merges.push(next);
  }
  return merges.sort((a, b) => a.cost - b.cost);
}

/** Each point's cluster when the tree is cut into `count` of them, numbered from 1, the largest first. */
export function cutTree(merges: Merge[], count: number): number[] {
  const parent = Array.from({ length: merges.length + 1 }, (_, point) => point);
  const rootOf = (point: number): number => {
    let at = point;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  for (const { a, b } of merges.slice(0, parent.length - count)) parent[rootOf(b)] = rootOf(a);
  const roots = parent.map((_, point) => rootOf(point));
  const sizes = new Map<number, number>();
  for (const root of roots) sizes.set(root, (sizes.get(root) ?? 0) + 1);
  const ranked = [...sizes].sort(([, a], [, b]) => b - a).map(([root]) => root);
  return roots.map((root) => ranked.indexOf(root) + 1);
}
