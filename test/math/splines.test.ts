import fc from "fast-check";
import { determinant, inverse, Matrix, solve as solveDense } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { slopesAt, valuesAt } from "../../src/math/b-spline.js";
import { BAND, factorise, logDeterminant, multiply, solve, traceOfSolution } from "../../src/math/banded.js";
import { smoothingSpline } from "../../src/math/smoothing-spline.js";
import { UnimodalSolver } from "../../src/math/unimodal-solver.js";

const SIZE = 7;
const numbers = (length) =>
  fc.array(fc.integer({ min: -9, max: 9 }), { minLength: length, maxLength: length }).map((a) => Float64Array.from(a));

/** LLᵀ + I for a banded L, both dense and banded. */
const positiveDefinite = numbers(BAND * SIZE).map((entries) => {
  const lower = Matrix.zeros(SIZE, SIZE);
  const places = [...entries.keys()].map((at) => [Math.floor(at / BAND) + (at % BAND), Math.floor(at / BAND)]);
  places.forEach(([row, column], at) => {
    if (row < SIZE) lower.set(row, column, entries[at]);
  });
  const dense = lower.mmul(lower.transpose()).add(Matrix.eye(SIZE));
  return { dense, banded: Float64Array.from(places, ([row, column]) => (row < SIZE ? dense.get(row, column) : 0)) };
});

function expectClose(got, want, digits = 7) {
  expect([...got]).toEqual([...want].map((value) => expect.closeTo(value, digits)));
}

/** The best of the answers under every set of ties that rise to the mode and then fall. */
function exhaustiveUnimodal(a: Matrix, b: Matrix, mode: number) {
  let best = { objective: Number.POSITIVE_INFINITY, c: [] };
  for (let ties = 0; ties < 2 ** (SIZE - 1); ties++) {
    const groups = [0];
    for (let i = 1; i < SIZE; i++) groups.push(groups[i - 1] + ((ties >> (i - 1)) & 1));
    const merge = new Matrix(groups.map((own) => Array.from({ length: groups[SIZE - 1] + 1 }, (_, g) => +(g === own))));
    const answer = merge.mmul(solveDense(merge.transpose().mmul(a).mmul(merge), merge.transpose().mmul(b)));
    const c = answer.to1DArray();
    const feasible = c.slice(1).every((next, i) => (i < mode ? next >= c[i] : next <= c[i]));
    const objective = -answer.dot(b) / 2;
    if (feasible && objective < best.objective) best = { objective, c };
  }
  return best.c;
}

describe("banded matrices", () => {
  it("agree with dense algebra", () => {
    const property = fc.property(positiveDefinite, positiveDefinite, numbers(SIZE), (a, m, b) => {
      const product = new Float64Array(SIZE);
      multiply(a.banded, b, product);
      expectClose(product, a.dense.mmul(Matrix.columnVector(b)).to1DArray());
      const factors = a.banded.slice();
      factorise(factors, SIZE);
      solve(factors, product, SIZE);
      expectClose(product, b);
      expect(logDeterminant(factors)).toBeCloseTo(Math.log(determinant(a.dense)), 7);
      expect(traceOfSolution(factors, m.banded)).toBeCloseTo(inverse(a.dense).mmul(m.dense).trace(), 7);
    });
    fc.assert(property, { seed: 2, numRuns: 50 });
  });

  it("give NaN, not a wrong answer, when not positive definite", () => {
    const [matrix, b] = [Float64Array.of(1, 2, 0, 0, 1, 0, 0, 0), Float64Array.of(1, 1)];
    factorise(matrix, 2);
    solve(matrix, b, 2);
    expect([...b]).toEqual([Number.NaN, Number.NaN]);
  });
});

it("finds for every mode the answer that trying every set of ties does", () => {
  const property = fc.property(positiveDefinite, numbers(SIZE), (a, b) => {
    const solver = new UnimodalSolver(a.banded, b);
    const afresh = new UnimodalSolver(a.banded, b);
    solver.startAt(0);
    for (let mode = 0; mode < SIZE; mode++) {
      if (mode > 0) solver.nextMode();
      afresh.startAt(mode);
      const want = exhaustiveUnimodal(a.dense, Matrix.columnVector(b), mode);
      expectClose(solver.coefficients, want);
      expectClose(afresh.coefficients, want);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 25 });
});

describe("a smoothing spline on uneven points", () => {
  const x = Float64Array.of(0, 1, 1.5, 4, 4.2, 7, 8, 11);
  const y = x.map(Math.sin);

  it("passes through them with the least smoothing", () => {
    expectClose(valuesAt(smoothingSpline(x, y, -1.5), x), y, 3);
  });

  it("keeps a straight line with any", () => {
    const line = x.map((value) => 3 - 2 * value);
    expectClose(slopesAt(smoothingSpline(x, line, 0.8), x), Array(x.length).fill(-2));
  });

  it("has the slopes of its own values", () => {
    const spline = smoothingSpline(x, y, 0.2);
    const at = Float64Array.of(0, 0.3, 1, 4.1, 4.15, 9, 11);
    const [before, after] = [-1e-6, 1e-6].map((shift) =>
      valuesAt(
        spline,
        at.map((value) => value + shift),
      ),
    );
    expectClose(
      slopesAt(spline, at),
      after.map((value, i) => (value - before[i]) / 2e-6),
    );
  });
});
