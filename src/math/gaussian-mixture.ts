import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { kMeans } from "./k-means.js";
import type { Points } from "./points.js";

const MAX_ROUNDS = 100;
/** The fit has settled when a round adds less than this to the log-likelihood of the average point. */
const SETTLED_GAIN = 1e-3;
/** Added to each variance, so that a group that is flat in some direction still has a density. */
const VARIANCE_FLOOR = 1e-6;
const NEGLIGIBLE_SHARE = 1e-10;

interface Gaussian {
  centre: Float64Array;
  /** The inverse of the covariance's Cholesky factor, row by row: it turns deviations into standard normal ones. */
  whitening: Float64Array;
  logPeak: number;
}

/**
 * The Bayesian information criterion of a mixture of `groups` full-covariance Gaussians, fitted to standardised points by
 * expectation-maximisation from k-means. Undefined if the fit does not settle.
 */
export function mixtureBic(points: Points, groups: number, random: () => number): number | undefined {
  const { count, dimensions } = points;
  const labels = kMeans(points, groups, random);
  let shares = Array.from({ length: groups }, (_, group) => Float64Array.from(labels, (label) => +(label === group)));
  const parameters = groups * (1 + dimensions + (dimensions * (dimensions + 1)) / 2) - 1;
  let previous = Number.NEGATIVE_INFINITY;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    shares = shares.filter((group) => group.some((share) => share >= NEGLIGIBLE_SHARE));
    const gaussians = shares.map((share) => fitGaussian(points, share));
    if (!gaussians.every((gaussian) => gaussian !== undefined)) return undefined;
    for (const [group, gaussian] of gaussians.entries()) writeLogDensities(points, gaussian, shares[group]);
    const logLikelihood = normaliseShares(shares);
    if (logLikelihood - previous < SETTLED_GAIN * count) return parameters * Math.log(count) - 2 * logLikelihood;
    previous = logLikelihood;
  }
  return undefined;
}

function fitGaussian(points: Points, shares: Float64Array): Gaussian | undefined {
  const { count, dimensions, values } = points;
  const sums = new Float64Array(dimensions);
  const products = new Float64Array(dimensions * dimensions);
  let size = 0;
  for (let i = 0; i < count; i++) {
    if (shares[i] < NEGLIGIBLE_SHARE) continue;
    size += shares[i];
    for (let row = 0, at = i * dimensions; row < dimensions; row++) {
      const weighted = shares[i] * values[at + row];
      sums[row] += weighted;
      for (let column = 0; column <= row; column++)
        products[row * dimensions + column] += weighted * values[at + column];
    }
  }
  const centre = sums.map((sum) => sum / size);
  // A group with barely enough points for a covariance would be a spike of unbounded likelihood, so it is widened.
  const shortfall = Math.max(0, 1 - size / (2 * (dimensions + 1)));
  const covariance = Matrix.eye(dimensions).mul(VARIANCE_FLOOR + shortfall ** 2);
  covariance.apply((row, column) => {
    const product = products[Math.max(row, column) * dimensions + Math.min(row, column)];
    covariance.set(row, column, covariance.get(row, column) + product / size - centre[row] * centre[column]);
  });
  const factors = new CholeskyDecomposition(covariance);
  if (!factors.isPositiveDefinite()) return undefined;
  const lower = factors.lowerTriangularMatrix;
  const logVolume = lower.diag().reduce((sum, scale) => sum + Math.log(scale * Math.sqrt(2 * Math.PI)), 0);
  const whitening = Float64Array.from(inverse(lower).to1DArray());
  return { centre, whitening, logPeak: Math.log(size / count) - logVolume };
}

function writeLogDensities({ count, dimensions, values }: Points, gaussian: Gaussian, into: Float64Array): void {
  const { centre, whitening, logPeak } = gaussian;
  const deviation = new Float64Array(dimensions);
  for (let i = 0; i < count; i++) {
    let squared = 0;
    for (let row = 0; row < dimensions; row++) {
      deviation[row] = values[i * dimensions + row] - centre[row];
      let whitened = 0;
      for (let column = 0; column <= row; column++)
        whitened += whitening[row * dimensions + column] * deviation[column];
      squared += whitened * whitened;
    }
    into[i] = logPeak - squared / 2;
  }
}

/** Turns each group's log densities into its share of each point, and returns the log-likelihood. */
function normaliseShares(groups: Float64Array[]): number {
  let logLikelihood = 0;
  for (let i = 0; i < groups[0].length; i++) {
    let greatest = Number.NEGATIVE_INFINITY;
    for (const group of groups) greatest = Math.max(greatest, group[i]);
    let sum = 0;
    for (const group of groups) {
      group[i] = Math.exp(group[i] - greatest);
      sum += group[i];
    }
    for (const group of groups) group[i] /= sum;
    logLikelihood += greatest + Math.log(sum);
  }
  return logLikelihood;
}
