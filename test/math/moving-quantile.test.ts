import fc from "fast-check";
import { expect, it } from "vitest";
import { advanceQuantile, movingQuantile } from "../../src/math/moving-quantile.js";
import { quantile } from "../../src/math/quantile.js";

function bySorting(values: number[], width: number, p: number) {
  const k = Math.min(width, values.length);
  return values.map((value, i) => {
    const end = i + Math.floor(k / 2) + 1;
    const present = values.slice(Math.max(end - k, 0), end).filter((other) => !Number.isNaN(other));
    return Number.isNaN(value) ? value : quantile(present, p);
  });
}

it("gives what sorting each window gives, wherever the series is cut", () => {
  const value = fc.integer({ min: 0, max: 20 }).map((n) => n || Number.NaN);
  const pieces = fc.array(fc.array(value, { maxLength: 30 }));
  const p = fc.constantFrom(0, 0.02, 0.3, 0.5, 1);
  fc.assert(
    fc.property(pieces, fc.integer({ min: 1, max: 40 }), p, (pieces, width, p) => {
      const moving = movingQuantile(width, p);
      const got = pieces.flatMap((piece) => [...advanceQuantile(moving, piece, false)]);
      expect([...got, ...advanceQuantile(moving, [], true)]).toEqual(bySorting(pieces.flat(), width, p));
    }),
    { seed: 1, numRuns: 400 },
  );
});
