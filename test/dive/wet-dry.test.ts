import { expect, it } from "vitest";
import { findDives } from "../../src/index.js";
import { recordOf } from "../support/records.js";

const wet = (seconds) => Array(seconds).fill(0);
const dry = (seconds) => Array(seconds).fill(Number.NaN);
const find = (depths, options = {}, channels = {}) =>
  findDives(recordOf(depths, undefined, channels), { zoc: "none", dryThreshold: 10, wetThreshold: 100, ...options });
const budget = ({ phases }) =>
  phases.map(({ activity, durationS, trip }) => `${activity}${durationS}${trip ? `#${trip}` : ""}`);

it("makes a dry run wet only if it is shorter than the threshold, and then measures the wet runs", () => {
  const depths = [...dry(9), ...wet(45), ...dry(9), ...wet(37), ...dry(10), ...wet(99)];
  expect(budget(find(depths))).toEqual(["W100#1", "L10", "Z99#2"]);
});

it("counts everything after the last depth as dry, once the wet run has been measured", () => {
  expect(budget(find([...wet(95), ...dry(5)]))).toEqual(["W95#1", "L5"]);
  expect(budget(find(dry(5)))).toEqual(["L5"]);
});

it("merges brief wet spells into the dry ones around them when asked", () => {
  const depths = [...dry(20), ...wet(30), ...dry(20), ...wet(200), ...dry(20), ...wet(5)];
  expect(budget(find(depths, { ignoreBriefWet: true }))).toEqual(["L70", "W200#1", "L25"]);
});

it("reads a channel only through --wet-when, and finds no dive where it is dry", () => {
  const depths = [...wet(20), ...wet(20).fill(9), ...wet(20)];
  const channels = { conductivity: [...wet(50).fill(3), ...wet(10).fill(200)] };
  expect(find(depths, {}, channels).dives).toHaveLength(1);
  const switched = find(depths, { wetWhen: "conductivity > 120" }, channels);
  expect([switched.dives, budget(switched)]).toEqual([[], ["L50", "Z10#1"]]);
});

it("warns of a wet switch that never reads dry", () => {
  const warnings = (values) => find(wet(3), { wetWhen: "wet=1" }, { wet: values }).warnings.map(({ code }) => code);
  expect(warnings([1, null, 1])).toEqual(["wet-switch-stuck"]);
  expect(warnings([1, 0, 1])).toEqual([]);
});

it("fills wet blanks along the curve of their neighbours, and leaves dry ones", () => {
  const curve = Array.from({ length: 100 }, (_, t) => 3 + 0.02 * t - 0.0004 * t * t);
  const { depthM } = find([...curve].fill(Number.NaN, 40, 45).fill(Number.NaN, 80, 95), { interpolateWet: true });
  expect(depthM[42]).toBeCloseTo(curve[42], 8);
  expect(depthM[85]).toBeNaN();
});
