import fc from "fast-check";
import { expect, it } from "vitest";
import { minimise } from "../../src/math/brent.js";
import { accurateSum, mean, populationSd, sd } from "../../src/math/moments.js";
import { quantile, quantileOfSorted, quantiles } from "../../src/math/quantile.js";

it("interpolates quantiles, and leaves the values alone", () => {
  const values = [10, 1, 4, 2];
  expect(quantiles(values, [0, 0.25, 0.5, 0.75, 1])).toEqual([1, 1.75, 3, 5.5, 10]);
  expect(values).toEqual([10, 1, 4, 2]);
  expect(quantile([], 0.5)).toBeNaN();
});

it("selects the quantiles that a full sort gives", () => {
  const shapes = [(i) => i, (i) => -i, () => 3, (i) => i % 3, (i) => Math.abs(i - 900), (i) => Math.sin(i * i)];
  const shares = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 1, maxLength: 5 });
  const property = fc.property(
    fc.constantFrom(...shapes),
    fc.integer({ min: 1, max: 4000 }),
    shares,
    (shape, n, ps) => {
      const values = Float64Array.from({ length: n }, (_, i) => shape(i + 1));
      const sorted = values.toSorted();
      expect(quantiles(values, ps)).toEqual(ps.map((p) => quantileOfSorted(sorted, p)));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("gives moments that survive a large common part", () => {
  const values = [2, 4, 4, 4, 5, 5, 7, 9].map((value) => value + 1e12);
  expect([mean(values), populationSd(values), sd(values)]).toEqual([5 + 1e12, 2, Math.sqrt(32 / 7)]);
  expect(sd([0.1, 0.1, 0.1])).toBe(0);
  expect([mean([]), sd([1]), populationSd([])]).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  expect(accurateSum([1e100, 1, -1e100])).toBe(1);
});

it("finds a minimum inside the range in few steps, and one at its end", () => {
  let calls = 0;
  const counted = (x) => {
    calls++;
    return Math.cos(x);
  };
  expect(minimise(counted, 0, 6, 1e-6)).toBeCloseTo(Math.PI, 5);
  expect(calls).toBeLessThan(12);
  expect(minimise((x) => x, 3, 10, 1e-4)).toBeCloseTo(3, 3);
  expect(minimise((x) => (x > 2 ? Number.NaN : (x - 1) ** 2), 0, 4, 1e-6)).toBeCloseTo(1, 5);
});
