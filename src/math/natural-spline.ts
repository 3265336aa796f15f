/** The natural cubic spline through two or more points with increasing x, as a function on the interval after point `i`. */
export function naturalSplinePiece(x: number[], y: number[], i: number): (at: number) => number {
  const n = x.length;
  const curvature = new Float64Array(n);
  const carried = new Float64Array(n);
  for (let k = 1; k < n - 1; k++) {
    const [left, right] = [x[k] - x[k - 1], x[k + 1] - x[k]];
    const bend = 6 * ((y[k + 1] - y[k]) / right - (y[k] - y[k - 1]) / left);
    const pivot = 2 * (left + right) - left * carried[k - 1];
    carried[k] = right / pivot;
    curvature[k] = (bend - left * curvature[k - 1]) / pivot;
  }
  for (let k = n - 2; k > 0; k--) curvature[k] -= carried[k] * curvature[k + 1];

  const width = x[i + 1] - x[i];
  return (at) => {
    const b = (at - x[i]) / width;
    const a = 1 - b;
    const bow = ((a ** 3 - a) * curvature[i] + (b ** 3 - b) * curvature[i + 1]) * (width ** 2 / 6);
    return a * y[i] + b * y[i + 1] + bow;
  };
}
