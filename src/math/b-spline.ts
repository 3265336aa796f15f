import { BAND, type Banded } from "./banded.js";
import { pooledFloats } from "./pooled-floats.js";

/**
 * A sum of cubic B-splines. There are four more knots than coefficients: three lie at or beyond each end of the
 * curve. Its i-th piece runs from knot i + 3 to knot i + 4, and depends on coefficients i to i + 3.
 */
export interface BSpline {
  knots: Float64Array;
  coefficients: Float64Array;
}

/** The least-squares problem BᵀBc = Bᵀy, where B holds each B-spline's value at each x. */
export interface NormalEquations {
  gram: Banded;
  moments: Float64Array;
}

/** The piece that holds x, searching on from `piece`. The end pieces reach outwards. */
export function pieceAt(knots: Float64Array, x: number, piece: number): number {
  let found = piece;
  while (found < knots.length - 8 && x >= knots[found + 4]) found++;
  return found;
}

/** Writes the values at x of a piece's four B-splines to `basis`, by the Cox–de Boor recurrence. */
function basisAt(knots: Float64Array, piece: number, x: number, basis: Float64Array): void {
  const left1 = x - knots[piece + 3];
  const left2 = x - knots[piece + 2];
  const left3 = x - knots[piece + 1];
  const right1 = knots[piece + 4] - x;
  const right2 = knots[piece + 5] - x;
  const right3 = knots[piece + 6] - x;
  const linear0 = right1 / ((right1 + left1) * (right1 + left2));
  const linear1 = left1 / ((right1 + left1) * (right2 + left1));
  const quadratic0 = (right1 * linear0) / (right1 + left3);
  const quadratic1 = (left2 * linear0 + right2 * linear1) / (right2 + left2);
  const quadratic2 = (left1 * linear1) / (right3 + left1);
  basis[0] = right1 * quadratic0;
  basis[1] = left3 * quadratic0 + right2 * quadratic1;
  basis[2] = left2 * quadratic1 + right3 * quadratic2;
  basis[3] = left1 * quadratic2;
}

/** The normal equations for fitting a spline on these knots to the points (x, y), with x ascending. */
export function normalEquations(knots: Float64Array, x: Float64Array, y: Float64Array): NormalEquations {
  const moments = pooledFloats(knots.length - 4);
  const gram = pooledFloats(BAND * moments.length);
  const basis = pooledFloats(BAND);
  for (let i = 0, piece = 0; i < x.length; i++) {
    piece = pieceAt(knots, x[i], piece);
    basisAt(knots, piece, x[i], basis);
    const b0 = basis[0];
    const b1 = basis[1];
    const b2 = basis[2];
    const b3 = basis[3];
    const at = BAND * piece;
    gram[at] += b0 * b0;
    gram[at + 1] += b0 * b1;
    gram[at + 2] += b0 * b2;
    gram[at + 3] += b0 * b3;
    gram[at + BAND] += b1 * b1;
    gram[at + BAND + 1] += b1 * b2;
    gram[at + BAND + 2] += b1 * b3;
    gram[at + 2 * BAND] += b2 * b2;
    gram[at + 2 * BAND + 1] += b2 * b3;
    gram[at + 3 * BAND] += b3 * b3;
    moments[piece] += b0 * y[i];
    moments[piece + 1] += b1 * y[i];
    moments[piece + 2] += b2 * y[i];
    moments[piece + 3] += b3 * y[i];
  }
  return { gram, moments };
}

/** The spline's value at each x, which must ascend. Pass `values` to use an array again. */
export function valuesAt(
  { knots, coefficients: c }: BSpline,
  x: Float64Array,
  values: Float64Array = pooledFloats(x.length),
): Float64Array {
  const basis = pooledFloats(BAND);
  for (let i = 0, piece = 0; i < x.length; i++) {
    piece = pieceAt(knots, x[i], piece);
    basisAt(knots, piece, x[i], basis);
    values[i] = basis[0] * c[piece] + basis[1] * c[piece + 1] + basis[2] * c[piece + 2] + basis[3] * c[piece + 3];
  }
  return values;
}

/** The spline's slope at each x, which must ascend. It is exactly 0 where a piece's coefficients are equal. */
export function slopesAt({ knots: t, coefficients: c }: BSpline, x: Float64Array): Float64Array {
  const slopes = pooledFloats(x.length);
  for (let i = 0, p = 0; i < x.length; p++) {
    p = pieceAt(t, x[i], p);
    const start = t[p + 3];
    const width = t[p + 4] - start;
    const end = p === t.length - 8 ? Number.POSITIVE_INFINITY : t[p + 4];
    // The slope is a quadratic spline with these coefficients, which is expanded about the piece's start.
    const d0 = (3 * (c[p + 1] - c[p])) / (t[p + 4] - t[p + 1]);
    const d1 = (3 * (c[p + 2] - c[p + 1])) / (t[p + 5] - t[p + 2]);
    const d2 = (3 * (c[p + 3] - c[p + 2])) / (t[p + 6] - start);
    const linear = (2 * (d1 - d0)) / (t[p + 4] - t[p + 2]);
    const constant = d1 - (linear * width) / 2;
    const quadratic = ((d2 - d1) / (t[p + 5] - start) - linear / 2) / width;
    do {
      const along = x[i] - start;
      slopes[i++] = constant + along * (linear + along * quadratic);
    } while (i < x.length && x[i] < end);
  }
  return slopes;
}
