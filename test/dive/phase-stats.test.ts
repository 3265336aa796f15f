import { expect, it } from "vitest";
import { phaseStats } from "../../src/dive/phases/phase-stats.js";
import { frameOf } from "../support/frames.js";

it("describes each phase, taking each step's speed from its end and skipping missing ones", () => {
  const dive = frameOf([5, 8, 10, 14, 12, 6], 2, { speed: [99, 4, 6, Number.NaN, 3, 1] });
  expect(phaseStats(dive, { descentEnd: 2, ascentStart: 4 })).toEqual({
    descent_end_s: 4,
    ascent_start_s: 8,
    descent_duration_s: 5,
    descent_depth_m: 10,
    descent_travel_m: 20,
    descent_speed_m_s: 5,
    descent_angle_deg: expect.closeTo(30, 9),
    bottom_duration_s: 4,
    bottom_distance_m: 6,
    bottom_depth_mean_m: 12,
    bottom_depth_median_m: 12,
    bottom_depth_sd_m: 2,
    bottom_travel_m: 6,
    bottom_speed_m_s: 3,
    ascent_duration_s: 3,
    ascent_depth_m: 12,
    ascent_travel_m: 2,
    ascent_speed_m_s: 1,
  });
});

it("gives a one-sample dive no bottom and no speeds", () => {
  expect(phaseStats(frameOf([7], 4, { speed: [1] }), { descentEnd: 0, ascentStart: 0 })).toEqual({
    descent_end_s: 0,
    ascent_start_s: 0,
    descent_duration_s: 2,
    descent_depth_m: 7,
    ascent_duration_s: 2,
    ascent_depth_m: 7,
  });
});

it("gives no angle when the distance swum is exactly the depth", () => {
  const dive = frameOf([0.1, 0.2, 0.4, 0.6], 1, { speed: [0, 0.1, 0.2, 0.3] });
  const stats = phaseStats(dive, { descentEnd: 3, ascentStart: 3 });
  expect(stats.descent_travel_m).toBe(0.6);
  expect(stats).not.toHaveProperty("descent_angle_deg");
});
