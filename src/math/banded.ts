/**
 * A symmetric matrix that is 0 beyond three places from its diagonal, as cubic splines give.
 * Entry (i, i + k) is at `BAND * i + k`; places past the last column hold 0.
 */
export type Banded = Float64Array;

export const BAND = 4;

/** Writes a + weight × b to `sum`. */
export function addScaled(a: Banded, weight: number, b: Banded, sum: Banded): void {
  for (let i = 0; i < sum.length; i++) sum[i] = a[i] + weight * b[i];
}

/** Writes matrix × vector to `product`. */
export function multiply(matrix: Banded, vector: Float64Array, product: Float64Array): void {
  const last = vector.length - 1;
  // What the rows above add, by symmetry, to this row and the next two.
  let due0 = 0;
  let due1 = 0;
  let due2 = 0;
  for (let i = 0, at = 0; i <= last; i++, at += BAND) {
    const a1 = matrix[at + 1];
    const a2 = matrix[at + 2];
    const a3 = matrix[at + 3];
    const ahead =
      a1 * vector[Math.min(i + 1, last)] + a2 * vector[Math.min(i + 2, last)] + a3 * vector[Math.min(i + 3, last)];
    const value = vector[i];
    product[i] = due0 + matrix[at] * value + ahead;
    due0 = due1 + a1 * value;
    due1 = due2 + a2 * value;
    due2 = a3 * value;
  }
}

/** The inner product of two vectors. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * Replaces the first `size` rows of a positive definite matrix by its factors LDLᵀ: D on the diagonal, Lᵀ beside it.
 * Any other matrix leaves NaN there, which spreads to whatever is computed from it.
 */
export function factorise(matrix: Banded, size: number): void {
  // What the rows above have yet to take from this row and the next two, named by row and place in the band.
  let owed00 = 0;
  let owed01 = 0;
  let owed02 = 0;
  let owed10 = 0;
  let owed11 = 0;
  let owed20 = 0;
  for (let at = 0; at < BAND * size; at += BAND) {
    const pivot = matrix[at] > owed00 ? matrix[at] - owed00 : Number.NaN;
    const a1 = matrix[at + 1] - owed01;
    const a2 = matrix[at + 2] - owed02;
    const a3 = matrix[at + 3];
    const l1 = a1 / pivot;
    const l2 = a2 / pivot;
    const l3 = a3 / pivot;
    matrix[at] = pivot;
    matrix[at + 1] = l1;
    matrix[at + 2] = l2;
    matrix[at + 3] = l3;
    owed00 = owed10 + l1 * a1;
    owed01 = owed11 + l1 * a2;
    owed02 = l1 * a3;
    owed10 = owed20 + l2 * a2;
    owed11 = l2 * a3;
    owed20 = l3 * a3;
  }
}

/** Replaces the first `size` values of b by the x that solves Ax = b, given the factors of A. */
export function solve(factors: Banded, b: Float64Array, size: number): void {
  let owed0 = 0;
  let owed1 = 0;
  let owed2 = 0;
  for (let i = 0, at = 0; i < size; i++, at += BAND) {
    const z = b[i] - owed0;
    b[i] = z / factors[at];
    owed0 = owed1 + factors[at + 1] * z;
    owed1 = owed2 + factors[at + 2] * z;
    owed2 = factors[at + 3] * z;
  }
  let x1 = 0;
  let x2 = 0;
  let x3 = 0;
  for (let i = size - 1, at = BAND * i; i >= 0; i--, at -= BAND) {
    const x = b[i] - factors[at + 1] * x1 - factors[at + 2] * x2 - factors[at + 3] * x3;
    b[i] = x;
    x3 = x2;
    x2 = x1;
    x1 = x;
  }
}

/** log det A, given the factors of A. */
export function logDeterminant(factors: Banded): number {
  let sum = 0;
  let product = 1;
  for (let at = 0; at < factors.length; at += BAND) {
    product *= factors[at];
    // Logarithms are slow, so one is taken only when the product could leave the range of a double.
    if (product > 1e100 || product < 1e-100) {
      sum += Math.log(product);
      product = 1;
    }
  }
  return sum + Math.log(product);
}

/** trace(A⁻¹M), given the factors of A. It needs only the band of the inverse (Hutchinson & de Hoog 1985). */
export function traceOfSolution(factors: Banded, m: Banded): number {
  // Entries of the inverse, named by how far their row and column lie past the current row.
  let s11 = 0;
  let s12 = 0;
  let s13 = 0;
  let s22 = 0;
  let s23 = 0;
  let s33 = 0;
  let trace = 0;
  for (let at = factors.length - BAND; at >= 0; at -= BAND) {
    const l1 = factors[at + 1];
    const l2 = factors[at + 2];
    const l3 = factors[at + 3];
    const s01 = -(l1 * s11 + l2 * s12 + l3 * s13);
    const s02 = -(l1 * s12 + l2 * s22 + l3 * s23);
    const s03 = -(l1 * s13 + l2 * s23 + l3 * s33);
    const s00 = 1 / factors[at] - (l1 * s01 + l2 * s02 + l3 * s03);
    trace += s00 * m[at] + 2 * (s01 * m[at + 1] + s02 * m[at + 2] + s03 * m[at + 3]);
    s33 = s22;
    s23 = s12;
    s22 = s11;
    s13 = s02;
    s12 = s01;
    s11 = s00;
  }
  return trace;
}

/**
 * Writes the smaller system left of Ax = b when each unknown marked in `tied` must equal the next, and returns its
 * size. `tied` must end in three zeros from the last unknown on.
 */
export function mergeTied(
  a: Banded,
  b: Float64Array,
  tied: Uint8Array,
  mergedA: Banded,
  mergedB: Float64Array,
): number {
  let size = 0;
  let diagonal = 0;
  let beside1 = 0;
  let beside2 = 0;
  let right = 0;
  for (let i = 0, at = 0; i < b.length; i++, at += BAND) {
    // The row's entries past the diagonal, summed by whether they lie 0, 1 or 2 groups beyond the next unknown's.
    const far = a[at + 3];
    const middle = tied[i + 2] ? a[at + 2] + far : a[at + 2];
    const beyond = tied[i + 2] ? 0 : far;
    const sum0 = tied[i + 1] ? a[at + 1] + middle : a[at + 1];
    const sum1 = tied[i + 1] ? beyond : middle;
    const sum2 = tied[i + 1] ? 0 : beyond;
    diagonal += a[at];
    right += b[i];
    if (tied[i]) {
      // Within a group, an entry and its mirror image both land on the diagonal.
      diagonal += 2 * sum0;
      beside1 += sum1;
      beside2 += sum2;
      continue;
    }
    mergedA[BAND * size] = diagonal;
    mergedA[BAND * size + 1] = beside1 + sum0;
    mergedA[BAND * size + 2] = beside2 + sum1;
    mergedA[BAND * size + 3] = sum2;
    mergedB[size++] = right;
    diagonal = beside1 = beside2 = right = 0;
  }
  return size;
}
