import { type BSpline, type NormalEquations, normalEquations } from "./b-spline.js";
import { addScaled, BAND, type Banded, dot, factorise, logDeterminant, multiply, solve } from "./banded.js";
import { minimise } from "./brent.js";
import { leastErrorsByMode } from "./mode-bounds.js";
import { pooledFloats } from "./pooled-floats.js";
import { UnimodalSolver } from "./unimodal-solver.js";

const LOG_PENALTY_LOW = 3;
const LOG_PENALTY_HIGH = 10;
const LOG_PENALTY_TOLERANCE = 2 ** -13;
const MAX_ROUNDS = 10;
const VARIANCE_TOLERANCE = 0.01;
/** An exact fit would otherwise take away the penalty, without which there may be no single answer. */
const LEAST_VARIANCE = 1e-10;
/** Modes whose mean squared residuals are this close are tied, so that rounding never picks between mirror images. */
const TIE_TOLERANCE = 1e-10;

/** A fit to y rescaled to [−1, 1], held so that no round has to go through the points again. */
interface Problem extends NormalEquations {
  penalty: Banded;
  count: number;
  sumOfSquares: number;
  /** For each mode, a sum of squared residuals that its fit cannot get below. */
  leastErrors: Float64Array;
  /** Room to work in. */
  matrix: Banded;
  vector: Float64Array;
}

/**
 * The penalised cubic spline, on `innerKnots` evenly spaced knots, that rises to one maximum and then falls
 * (Köllmann, Bornkamp & Ickstadt 2014). x must ascend, and y must not be constant.
 */
export function unimodalSpline(x: Float64Array, y: Float64Array, innerKnots: number): BSpline {
  const { scaled, centre, halfRange } = rescale(y);
  const knots = evenKnots(x[0], x[x.length - 1], innerKnots);
  const problem = problemOf(knots, x, scaled);
  const solver = new UnimodalSolver(problem.matrix, problem.moments);
  const coefficients = pooledFloats(problem.moments.length);

  let variance = 2 / halfRange ** 2;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const previous = variance;
    penalise(problem, previous, likeliestLogPenalty(problem, previous));
    // Neither the penalty nor the constraints resist a shift, so residuals average 0 and this is their variance.
    variance = Math.max(fitBestMode(problem, solver, coefficients), LEAST_VARIANCE);
    if (!(Math.abs(variance - previous) >= VARIANCE_TOLERANCE)) break;
  }
  for (let i = 0; i < coefficients.length; i++) coefficients[i] = centre + halfRange * coefficients[i];
  return { knots, coefficients };
}

function rescale(y: Float64Array): { scaled: Float64Array; centre: number; halfRange: number } {
  let least = y[0];
  let greatest = y[0];
  for (let i = 1; i < y.length; i++) {
    if (y[i] < least) least = y[i];
    if (y[i] > greatest) greatest = y[i];
  }
  const centre = (least + greatest) / 2;
  const halfRange = (greatest - least) / 2;
  const scaled = pooledFloats(y.length);
  for (let i = 0; i < y.length; i++) scaled[i] = (y[i] - centre) / halfRange;
  return { scaled, centre, halfRange };
}

function evenKnots(from: number, to: number, innerKnots: number): Float64Array {
  const spacing = (to - from) / (innerKnots + 1);
  const knots = pooledFloats(innerKnots + 8);
  for (let i = 0; i < knots.length; i++) knots[i] = from + (i - 3) * spacing;
  return knots;
}

function problemOf(knots: Float64Array, x: Float64Array, y: Float64Array): Problem {
  const { gram, moments } = normalEquations(knots, x, y);
  return {
    gram,
    moments,
    penalty: secondDifferencePenalty(moments.length),
    count: y.length,
    sumOfSquares: dot(y, y),
    leastErrors: leastErrorsByMode(knots, x, y),
    matrix: pooledFloats(gram.length),
    vector: pooledFloats(moments.length),
  };
}

/** DᵀD, where each row of D is (1, −2, 1). */
function secondDifferencePenalty(size: number): Banded {
  const penalty = pooledFloats(BAND * size);
  for (let at = 0; at < BAND * (size - 2); at += BAND) {
    penalty[at] += 1;
    penalty[at + 1] -= 2;
    penalty[at + 2] += 1;
    penalty[at + BAND] += 4;
    penalty[at + BAND + 1] -= 2;
    penalty[at + 2 * BAND] += 1;
  }
  return penalty;
}

/** Sets the problem's matrix to BᵀB + σ²e^ℓ Ω. */
function penalise({ gram, penalty, matrix }: Problem, variance: number, logPenalty: number): void {
  addScaled(gram, variance * Math.exp(logPenalty), penalty, matrix);
}

/** The ℓ with the greatest restricted likelihood, for the fit with no constraints. */
function likeliestLogPenalty(problem: Problem, variance: number): number {
  const { matrix, vector, moments } = problem;
  const size = moments.length;
  const deviance = (logPenalty: number): number => {
    penalise(problem, variance, logPenalty);
    factorise(matrix, size);
    vector.set(moments);
    solve(matrix, vector, size);
    return logDeterminant(matrix) - (size - 2) * logPenalty - dot(moments, vector) / variance;
  };
  return minimise(deviance, LOG_PENALTY_LOW, LOG_PENALTY_HIGH, LOG_PENALTY_TOLERANCE);
}

/** The first and last modes that might fit as well as the most promising one does. The rest need no solving. */
function modesWorthTrying(problem: Problem, solver: UnimodalSolver): [first: number, last: number] {
  const { leastErrors, count } = problem;
  let promising = 0;
  for (let mode = 1; mode < leastErrors.length; mode++)
    if (leastErrors[mode] < leastErrors[promising]) promising = mode;
  solver.startAt(promising);
  const reached = count * (meanSquaredResidual(problem, solver.coefficients) + leastErrors.length * TIE_TOLERANCE);
  let first = 0;
  let last = leastErrors.length - 1;
  while (first < promising && leastErrors[first] > reached) first++;
  while (last > promising && leastErrors[last] > reached) last--;
  return [first, last];
}

/** Writes to `best` the fit of the mode that leaves the least mean squared residual, and returns that. */
function fitBestMode(problem: Problem, solver: UnimodalSolver, best: Float64Array): number {
  const [first, last] = modesWorthTrying(problem, solver);
  if (solver.mode !== first) solver.startAt(first);
  let least = meanSquaredResidual(problem, solver.coefficients);
  best.set(solver.coefficients);
  while (solver.mode < last) {
    if (!solver.nextMode()) continue;
    const residual = meanSquaredResidual(problem, solver.coefficients);
    if (residual < least - TIE_TOLERANCE) {
      least = residual;
      best.set(solver.coefficients);
    }
  }
  return least;
}

function meanSquaredResidual({ gram, moments, vector, sumOfSquares, count }: Problem, c: Float64Array): number {
  multiply(gram, c, vector);
  return (sumOfSquares - 2 * dot(c, moments) + dot(c, vector)) / count;
}
