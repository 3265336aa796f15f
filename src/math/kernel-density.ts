import type { StreamingSummary } from "./streaming-summary.js";

const GRID_SIZE = 51;
const MARGIN_BANDWIDTHS = 1.5;
const KERNEL_REACH_BANDWIDTHS = 3.4;

/** Evenly spaced grid lines, and the SD of the kernel across them. */
export interface DensityAxis {
  start: number;
  step: number;
  size: number;
  bandwidth: number;
}

/** A density on a grid. `values` goes row by row, x changing fastest. */
export interface DensityGrid {
  x: DensityAxis;
  y: DensityAxis;
  values: Float64Array;
}

/** An axis that covers the values, with the normal-reference bandwidth. That is 0 if they are all the same. */
export function densityAxis(values: StreamingSummary): DensityAxis {
  const interquartile = values.quantile(0.75) - values.quantile(0.25);
  // Coarse readings can put both quartiles on one value.
  const spread = interquartile > 0 ? Math.min(values.sd(), interquartile / 1.34) : values.sd();
  const bandwidth = 1.06 * spread * values.count ** -0.2;
  const margin = MARGIN_BANDWIDTHS * bandwidth;
  const step = (values.max - values.min + 2 * margin) / (GRID_SIZE - 1);
  return { start: values.min - margin, step, size: GRID_SIZE, bandwidth };
}

/** The binned Gaussian kernel estimate (Wand 1994) of the points that `feed` adds. Any off the grid are left out. */
export function kernelDensity(
  x: DensityAxis,
  y: DensityAxis,
  feed: (add: (x: number, y: number) => void) => void,
): DensityGrid {
  const binned = new Float64Array(x.size * y.size);
  let count = 0;
  feed((pointX, pointY) => {
    const column = (pointX - x.start) / x.step;
    const row = (pointY - y.start) / y.step;
    if (!(column >= 0 && column < x.size - 1 && row >= 0 && row < y.size - 1)) return;
    const right = column % 1;
    const up = row % 1;
    const corner = Math.floor(row) * x.size + Math.floor(column);
    binned[corner] += (1 - right) * (1 - up);
    binned[corner + 1] += right * (1 - up);
    binned[corner + x.size] += (1 - right) * up;
    binned[corner + x.size + 1] += right * up;
    count++;
  });
  return { x, y, values: smooth(smooth(binned, x, 1), y, x.size).map((value) => value / count) };
}

/** Convolves along one axis, whose neighbours lie `stride` apart. */
function smooth(values: Float64Array, { size, step, bandwidth }: DensityAxis, stride: number): Float64Array {
  const reach = Math.min(Math.floor((KERNEL_REACH_BANDWIDTHS * bandwidth) / step), size - 1);
  const kernel = Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.exp(-((((i - reach) * step) / bandwidth) ** 2) / 2),
  );
  const area = step * kernel.reduce((sum, weight) => sum + weight);
  return values.map((_, at) => {
    const place = Math.floor(at / stride) % size;
    let sum = 0;
    for (let lag = Math.max(-reach, -place); lag <= Math.min(reach, size - 1 - place); lag++) {
      sum += kernel[lag + reach] * values[at + lag * stride];
    }
    return sum / area;
  });
}

/** The points where the contour at `level` crosses the grid lines, in no order. */
export function contourCrossings({ x, y, values }: DensityGrid, level: number): [x: number, y: number][] {
  const points: [number, number][] = [];
  const cross = (column: number, row: number, right: number, up: number): void => {
    const from = values[row * x.size + column];
    const to = values[(row + up) * x.size + column + right];
    if (from > level === to > level) return;
    const share = (level - from) / (to - from);
    points.push([x.start + (column + share * right) * x.step, y.start + (row + share * up) * y.step]);
  };
  for (let row = 0; row < y.size; row++) {
    for (let column = 0; column < x.size; column++) {
      if (column + 1 < x.size) cross(column, row, 1, 0);
      if (row + 1 < y.size) cross(column, row, 0, 1);
    }
  }
  return points;
}
