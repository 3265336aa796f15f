import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** The weights of each row's terms that best predict the targets. */
export function leastSquares(terms: number[][], targets: number[]): number[] {
  return new SingularValueDecomposition(terms).solve(Matrix.columnVector(targets)).to1DArray();
}
