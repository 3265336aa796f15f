import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { leastErrorsByMode } from "../../src/math/mode-bounds.js";
import { pooledFloats } from "../../src/math/pooled-floats.js";
import { unimodalSpline } from "../../src/math/unimodal-spline.js";

vi.mock("../../src/math/mode-bounds.js", { spy: true });

/** Depths that wander, with a pull down and then up, at uneven times. */
const dives = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -6, max: 6 })), {
    minLength: 3,
    maxLength: 300,
    size: "max",
  })
  .chain((steps) => fc.tuple(fc.constant(steps), fc.integer({ min: 0, max: 5 })))
  .map(([steps, pull]) => {
    const [x, y] = [[0], [0]];
    for (const [i, [stepS, changeM]] of steps.entries()) {
      x.push(x[i] + stepS);
      y.push(Math.max(y[i] + changeM + pull * Math.round(1 - (2 * i) / steps.length), 1));
    }
    return { x: Float64Array.of(...x, x.at(-1) + 1), y: Float64Array.of(...y, 0) };
  });

it("fits the same unimodal spline as when no mode is ruled out", () => {
  const property = fc.property(dives, fc.integer({ min: 10, max: 25 }), ({ x, y }, knots) => {
    const { coefficients } = unimodalSpline(x, y, knots);
    vi.mocked(leastErrorsByMode).mockReturnValueOnce(new Float64Array(knots + 4));
    const plain = unimodalSpline(x, y, knots).coefficients;
    expect([...coefficients]).toEqual([...plain].map((value) => expect.closeTo(value, 8)));
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

it("rules out the modes far from a dive's deepest point", () => {
  const x = Float64Array.from({ length: 101 }, (_, i) => i);
  const knots = Float64Array.from({ length: 17 }, (_, i) => 10 * (i - 3));
  const bounds = leastErrorsByMode(
    knots,
    x,
    x.map((at) => -Math.abs(at - 55)),
  );
  expect([...bounds.keys()].filter((mode) => bounds[mode] === 0)).toEqual([5, 6, 7, 8]);
});

it("hands out pooled arrays that are blank and never overlap", () => {
  const arrays = Array.from({ length: 300 }, (_, i) => pooledFloats((i * i) % 2500));
  for (const [i, array] of arrays.entries()) {
    expect([array.length, array.some((value) => value !== 0)]).toEqual([(i * i) % 2500, false]);
    array.fill(i + 1);
  }
  expect(arrays.every((array, i) => array.every((value) => value === i + 1))).toBe(true);
});
