import type { Points } from "./points.js";

const ROUNDS = 10;

/** Each point's group, from 0, after a k-means++ start (Arthur & Vassilvitskii 2007) and a few of Lloyd's rounds. */
export function kMeans(points: Points, groups: number, random: () => number): Int32Array {
  const { count, dimensions, values } = points;
  const labels = new Int32Array(count);
  const nearest = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  const claim = (centre: Float64Array, group: number): void => {
    for (let i = 0; i < count; i++) {
      let squared = 0;
      for (let d = 0; d < dimensions; d++) squared += (values[i * dimensions + d] - centre[d]) ** 2;
      if (!(squared < nearest[i])) continue;
      nearest[i] = squared;
      labels[i] = group;
    }
  };
  for (let group = 0; group < groups; group++) {
    const chosen = group === 0 ? Math.floor(random() * count) : drawByWeight(nearest, random());
    claim(values.subarray(chosen * dimensions), group);
  }
  for (let round = 0; round < ROUNDS; round++) {
    nearest.fill(Number.POSITIVE_INFINITY);
    centresOf(points, labels, groups).forEach(claim);
  }
  return labels;
}

function drawByWeight(weights: Float64Array, uniform: number): number {
  let left = uniform * weights.reduce((sum, weight) => sum + weight);
  let chosen = 0;
  while (chosen < weights.length - 1 && left >= weights[chosen]) left -= weights[chosen++];
  return chosen;
}

function centresOf({ dimensions, values }: Points, labels: Int32Array, groups: number): Float64Array[] {
  const sums = Array.from({ length: groups }, () => new Float64Array(dimensions));
  const sizes = new Float64Array(groups);
  labels.forEach((group, i) => {
    sizes[group]++;
    for (let d = 0; d < dimensions; d++) sums[group][d] += values[i * dimensions + d];
  });
  return sums.map((sum, group) => sum.map((total) => total / sizes[group]));
}
