import { type BSpline, normalEquations, valuesAt } from "./b-spline.js";
import { addScaled, BAND, type Banded, factorise, solve, traceOfSolution } from "./banded.js";
import { minimise } from "./brent.js";
import { pooledFloats } from "./pooled-floats.js";

/** R integrates the penalty with this in place of ⅓, and published results rest on it. */
const R_THIRD = 0.333;
const SMOOTHING_LIMIT = 1.5;
/** Here the spline passes through every point to about a millionth. Less smoothing would only magnify rounding. */
const LEAST_SMOOTHING = -0.5;
const GCV_TOLERANCE = 1e-4;

/**
 * The cubic smoothing spline through at least four points with x strictly ascending, with a knot at each.
 * `smoothing` is `spar` of R's `smooth.spline`; "gcv" chooses it by generalised cross-validation.
 */
export function smoothingSpline(x: Float64Array, y: Float64Array, smoothing: number | "gcv"): BSpline {
  const knots = knotsAtEvery(x);
  const { gram, moments } = normalEquations(knots, x, y);
  const penalty = curvaturePenalty(knots);
  const balance = innerTrace(gram) / innerTrace(penalty);
  // A single fit may overwrite its own matrix, which for a long dive is many megabytes.
  const factors = smoothing === "gcv" ? pooledFloats(gram.length) : gram;
  const spline = { knots, coefficients: pooledFloats(moments.length) };

  function fit(level: number): void {
    addScaled(gram, balance * 256 ** (3 * Math.max(level, LEAST_SMOOTHING) - 1), penalty, factors);
    factorise(factors, moments.length);
    spline.coefficients.set(moments);
    solve(factors, spline.coefficients, moments.length);
  }

  function crossValidate(): number {
    const fitted = pooledFloats(x.length);
    const score = (level: number): number => {
      // R's score falls away to 0 in this range, so a search that strays into it ends there, and so must ours.
      if (level < LEAST_SMOOTHING) return 0;
      fit(level);
      const freedom = 1 - traceOfSolution(factors, gram) / x.length;
      return meanSquareDifference(y, valuesAt(spline, x, fitted)) / freedom ** 2;
    };
    return minimise(score, -SMOOTHING_LIMIT, SMOOTHING_LIMIT, GCV_TOLERANCE);
  }

  fit(smoothing === "gcv" ? crossValidate() : smoothing);
  return spline;
}

function knotsAtEvery(x: Float64Array): Float64Array {
  const knots = pooledFloats(x.length + 6);
  knots.set(x, 3);
  return knots.fill(x[0], 0, 3).fill(x[x.length - 1], -3);
}

/** The integrals of products of the B-splines' second derivatives, which are straight lines on each piece. */
function curvaturePenalty(t: Float64Array): Banded {
  const penalty = pooledFloats(BAND * (t.length - 4));
  const start = pooledFloats(BAND);
  const change = pooledFloats(BAND);
  for (let p = 0; p < t.length - 7; p++) {
    const width = t[p + 4] - t[p + 3];
    const atStart = 6 / (t[p + 4] - t[p + 2]);
    const atEnd = 6 / (t[p + 5] - t[p + 3]);
    const middleSpan = t[p + 5] - t[p + 2];
    start[0] = atStart / (t[p + 4] - t[p + 1]);
    start[2] = atStart / middleSpan;
    start[1] = -start[0] - start[2];
    change[0] = -start[0];
    change[1] = atEnd / middleSpan - start[1];
    change[3] = atEnd / (t[p + 6] - t[p + 3]);
    change[2] = -change[0] - change[1] - change[3];
    for (let row = 0; row < BAND; row++) {
      const withStart = width * (start[row] + change[row] / 2);
      const withChange = width * (start[row] / 2 + change[row] * R_THIRD);
      const at = BAND * (p + row) - row;
      for (let column = row; column < BAND; column++) {
        penalty[at + column] += withStart * start[column] + withChange * change[column];
      }
    }
  }
  return penalty;
}

/** The sum of the diagonal without its first two and last three entries. */
function innerTrace(matrix: Banded): number {
  let sum = 0;
  for (let at = 2 * BAND; at < matrix.length - 3 * BAND; at += BAND) sum += matrix[at];
  return sum;
}

function meanSquareDifference(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum / a.length;
}
