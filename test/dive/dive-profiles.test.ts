import { describe, expect, it } from "vitest";
import { findDives, through } from "../support/dives.js";
import { frameOf } from "../support/frames.js";

const diveOf = (record, options = {}) => findDives(record, options).dives[0];
const close = (figures) => Object.fromEntries(Object.entries(figures).map(([name, x]) => [name, expect.closeTo(x, 9)]));

describe("the destination", () => {
  const depths = [0, 5, 17, 18, 20, 12, 19, 9, 7, 0];

  it("runs from the first to the last sample strictly in the deepest share", () => {
    expect(diveOf(frameOf(depths, 2)).stats).toMatchObject({
      deepest_s: 6,
      to_duration_s: 4,
      destination_duration_s: 6,
      from_duration_s: 4,
      to_rate_m_s: 13 / 4,
      from_rate_m_s: -3,
    });
  });

  it("is the deepest sample when the share is 0", () => {
    expect(diveOf(depths, { atDepth: 0 }).stats).toMatchObject({ to_duration_s: 3, destination_duration_s: 0 });
  });

  it("divides other channels, skipping what is missing", () => {
    const temperature = [99, 1, 2, 3, Number.NaN, 5, 7, Number.NaN, Number.NaN, 99];
    const { channels } = diveOf(frameOf(depths, 1, { temperature, light: depths.map(() => Number.NaN) }));
    expect(channels).toEqual({
      temperature: { dive: [3.6, expect.closeTo(Math.sqrt(5.8))], to: [2, 1], destination: [5, 2], from: [7, null] },
    });
  });

  it("averages angles round the circle, and warns of a name that is no channel", () => {
    const frame = frameOf([0, 9, 9, 0], 1, { heading: [0, 2, -3, 0] });
    const [mean, variance] = diveOf(frame, { angular: ["heading"] }).channels.heading.dive;
    expect(mean).toBeCloseTo(Math.PI - 0.5);
    expect(variance).toBeCloseTo(1 - Math.cos(Math.PI - 2.5));
    expect(findDives(frame, { angular: ["head"] }).warnings[0].message).toMatch(/names head,.*it has heading/);
  });
});

describe("shape", () => {
  it.each([
    ["V", 0],
    ["U", 30],
    ["square", 200],
  ])("is %s with %i s on the bottom", (shape, bottomS) => {
    const depths = through([0, 0], [50, 100], [50 + bottomS, 100], [100 + bottomS, 0]);
    expect(diveOf(depths).stats.shape).toBe(shape);
  });

  it("counts wiggles, but not a flicker of the sensor's last digit", () => {
    expect(diveOf([0, 30, 50, 49, 50.1, 49.5, 50, 47, 49, 30, 0]).stats.wiggles).toBe(2);
    expect(diveOf([0, 30, 50, 49, 50, 49, 50, 47, 49, 30, 0]).stats.wiggles).toBe(1);
  });

  it("has a broken stick that finds the corners", () => {
    const corners = [
      [0, 5],
      [20, 60],
      [40, 45],
      [60, 70],
      [70, 30],
      [100, 5],
    ];
    expect(diveOf([0, ...through(...corners), 0]).brokenStick).toEqual(corners);
    expect(diveOf([0, 9, 0]).brokenStick).toEqual([[0, 9]]);
  });
});

describe("the at-depth model", () => {
  const phaseModel = "at-depth";

  it("measures from surface to surface, beyond the dive's own samples", () => {
    const frame = frameOf([0, 0.5, 3, 10, 20, 20, 19, 20, 10, 3, 2, 1, 0], 10);
    const dive = diveOf(frame, { phaseModel });
    expect(dive).toMatchObject({ firstSeq: 4, descentEndSeq: 5, ascentStartSeq: 8, lastSeq: 9 });
    expect(dive.stats).toMatchObject({ insufficient: 0, profile_skew: "right", profile_peaks: 1 });
    expect(dive.stats).toMatchObject(
      close({
        profile_start_s: -20,
        profile_descent_s: 30,
        profile_bottom_s: 30,
        profile_ascent_s: 40,
        profile_descent_rate_m_s: 19.5 / 30,
        profile_ascent_rate_m_s: 19 / 40,
        profile_bottom_range_m: 1,
        profile_bottom_sd_m: Math.sqrt(3) / 4,
      }),
    );
  });

  it("parts dives at the shallowest sample when the animal does not surface between them", () => {
    const [first, second] = findDives([0, 20, 20, 3, 2, 2, 3, 3, 20, 20, 0], { phaseModel }).dives;
    expect(first.stats.profile_ascent_s).toBe(2);
    expect(second.stats.profile_start_s).toBe(-3);
  });

  it("leaves a lone surface sample to the dive that it starts", () => {
    const [first, second] = findDives([0, 20, 20, 10, 0, 3, 20, 20, 10, 0, 0], { phaseModel }).dives;
    expect([first.stats.profile_ascent_s, second.stats.profile_ascent_s]).toEqual([1, 2]);
    expect(second.stats.profile_start_s).toBe(-2);
  });

  it("keeps and marks a dive that is too short", () => {
    const { stats, descentEndSeq } = diveOf([0, Number.NaN, 9, Number.NaN], { phaseModel });
    expect(stats).toMatchObject({ insufficient: 1, phase_error: expect.stringMatching(/too few/) });
    expect([stats.profile_bottom_s, descentEndSeq]).toEqual([undefined, undefined]);
  });
});

it("describes an excursion", () => {
  const frame = frameOf([90, 20, 120, 120, 60, 90], 100);
  const { stats } = findDives(frame, { preset: "fish" }).dives[1];
  expect(stats).toMatchObject({ excursion_skew: "none", phase_error: expect.stringMatching(/excursion/) });
  expect(stats).toMatchObject(
    close({
      excursion_min_depth_m: 20,
      excursion_depth_range_m: 100,
      excursion_net_change_m: 40,
      excursion_rate_m_s: 0.4 / 3,
      excursion_absolute_rate_m_s: 1.6 / 3,
      excursion_down_rate_m_s: 1,
      excursion_up_rate_m_s: 0.6,
      excursion_down_steps: 1,
      excursion_up_steps: 1,
      excursion_down_m: 100,
      excursion_up_m: 60,
      excursion_depth_sd_m: Math.sqrt(1800),
      excursion_before_s: 100,
      excursion_at_depth_s: 100,
      excursion_after_s: 100,
    }),
  );
});
