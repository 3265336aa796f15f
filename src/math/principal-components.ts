import { PCA } from "ml-pca";

/** A component with less of the variance than this is rounding noise. */
const LEAST_VARIANCE_SHARE = 1e-10;

/** Up to `most` components of columns that have a mean of 0. `loadings` has a row for each column, and `scores` for each value. */
export function principalComponents(
  columns: Float64Array[],
  most: number,
): { explainedVariance: number[]; loadings: number[][]; scores: number[][] } {
  const rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row]));
  const pca = new PCA(rows, { method: "covarianceMatrix", center: false });
  const explainedVariance = pca.getExplainedVariance().filter((share, i) => i < most && share > LEAST_VARIANCE_SHARE);
  const axes = explainedVariance.map((_, i) => pointingToGreatest(pca.getEigenvectors().getColumn(i)));
  return {
    explainedVariance,
    loadings: columns.map((_, column) => axes.map((axis) => axis[column])),
    scores: rows.map((row) => axes.map((axis) => axis.reduce((sum, weight, i) => sum + weight * row[i], 0))),
  };
}

/** A component's sign is arbitrary, so it is fixed by making its greatest loading positive. */
function pointingToGreatest(axis: number[]): number[] {
  return Math.max(...axis) >= -Math.min(...axis) ? axis : axis.map((weight) => -weight);
}
