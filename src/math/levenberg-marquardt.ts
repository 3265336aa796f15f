import { CholeskyDecomposition, Matrix } from "ml-matrix";

const MAX_STEPS = 500;
const SETTLED_STEP = 1e-7;

/** A loss at one point, with its gradient and its Hessian or an approximation to that. */
export interface LocalShape {
  loss: number;
  gradient: number[];
  curvature: Matrix;
}

/**
 * A local minimum by damped Newton steps (Marquardt 1963), for parameters that are all on a like scale, such as
 * logarithms. Undefined if they do not settle.
 */
export function levenbergMarquardt(
  shapeAt: (parameters: number[]) => LocalShape,
  start: number[],
): { parameters: number[]; loss: number } | undefined {
  let parameters = start;
  let shape = shapeAt(start);
  let damping = 1;
  for (let attempt = 0; attempt < MAX_STEPS && Number.isFinite(shape.loss); attempt++) {
    const step = dampedStep(shape, damping);
    if (step?.every((change) => Math.abs(change) < SETTLED_STEP)) return { parameters, loss: shape.loss };
    const moved = step && parameters.map((value, i) => value - step[i]);
    const next = moved && shapeAt(moved);
    if (moved && next && next.loss < shape.loss) [parameters, shape, damping] = [moved, next, damping / 4];
    else damping *= 4;
  }
  return undefined;
}

function dampedStep({ gradient, curvature }: LocalShape, damping: number): number[] | undefined {
  if (!Number.isFinite(curvature.sum())) return undefined;
  const symmetric = Matrix.add(curvature, curvature.transpose()).div(2);
  const factors = new CholeskyDecomposition(symmetric.add(Matrix.eye(gradient.length).mul(damping)));
  if (!factors.isPositiveDefinite()) return undefined;
  const step = factors.solve(Matrix.columnVector(gradient)).to1DArray();
  // A longer stride could leap out of the basin that the start was chosen to be in.
  const longest = Math.max(1, ...step.map(Math.abs));
  return step.map((change) => change / longest);
}

/** A shape of zeros, for terms to be added to. */
export function flatShape(size: number): LocalShape {
  return { loss: 0, gradient: new Array(size).fill(0), curvature: Matrix.zeros(size, size) };
}
