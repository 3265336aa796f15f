/** Values within one part in this many share a bucket. */
const PRECISION = 10_000;

/** The spread of a stream of positive numbers, in memory that does not grow with their count. */
export class StreamingSummary {
  count = 0;
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;
  #mean = 0;
  #squaredDeviations = 0;
  readonly #buckets = new Map<number, { count: number; sum: number }>();

  add(value: number): void {
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    const deviation = value - this.#mean;
    this.#mean += deviation / ++this.count;
    this.#squaredDeviations += deviation * (value - this.#mean);
    const key = Math.round(Math.log(value) * PRECISION);
    const bucket = this.#buckets.get(key);
    if (bucket) {
      bucket.count++;
      bucket.sum += value;
    } else this.#buckets.set(key, { count: 1, sum: value });
  }

  sd(): number {
    return Math.sqrt(this.#squaredDeviations / (this.count - 1));
  }

  /** The type 7 quantile, to one part in 10,000; exact for readings coarser than that. */
  quantile(p: number): number {
    const position = (this.count - 1) * p;
    const below = this.#ranked(Math.floor(position));
    return below + (position % 1) * (this.#ranked(Math.ceil(position)) - below);
  }

  #ranked(rank: number): number {
    let seen = 0;
    for (const [, { count, sum }] of [...this.#buckets].sort(([a], [b]) => a - b)) {
      seen += count;
      if (seen > rank) return sum / count;
    }
    return Number.NaN;
  }
}
