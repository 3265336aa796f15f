import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { sliceFrame } from "../../src/dive/frames.js";
import { atDepthBounds, atDepthStats } from "../../src/dive/profiles/at-depth.js";
import { frameOf } from "../support/frames.js";
import { describeWithShared, SHARED } from "../support/programs.js";
import { numberRows, styledDives } from "../support/styled-dives.js";

const RECORD = `${SHARED}/records/grey-seal.csv`;
const INTERVAL_S = 10;
const profiles = () => numberRows(readFileSync(`${SHARED}/reference/divebomb/grey-seal-profiles.csv`, "utf8"));

/** Fails unless each column agrees in 99% of the [ours, theirs] pairs, or 95% for peaks. */
function expectAgreement(pairs) {
  for (const name of Object.keys(pairs[0][0])) {
    const same = pairs.filter(([ours, theirs]) => ours[name] !== null && Math.abs(ours[name] - theirs[name]) < 1e-6);
    expect.soft(same.length / pairs.length, name).toBeGreaterThanOrEqual(name === "peaks" ? 0.95 : 0.99);
  }
}

function profileOf(stretch) {
  const stats = atDepthStats(stretch, atDepthBounds(stretch.depthM, 0.15, 3));
  return {
    td_descent_duration: stats.profile_descent_s,
    td_bottom_duration: stats.profile_bottom_s,
    td_ascent_duration: stats.profile_ascent_s,
    descent_velocity: stats.profile_descent_rate_m_s,
    ascent_velocity: stats.profile_ascent_rate_m_s,
    bottom_difference: stats.profile_bottom_range_m,
    bottom_variance: stats.profile_bottom_sd_m,
    dive_variance: stats.profile_depth_sd_m,
    left_skew: Number(stats.profile_skew === "left"),
    right_skew: Number(stats.profile_skew === "right"),
    peaks: stats.profile_peaks,
  };
}

describeWithShared("against divebomb", () => {
  it("profiles its own stretches of the grey seal as it does", () => {
    const csv = readFileSync(RECORD, "utf8");
    const record = frameOf(
      numberRows(csv).map((row) => row.depth),
      INTERVAL_S,
    );
    const startS = Date.parse(csv.split("\n")[1].split(",")[0]) / 1000;
    const place = (timeS) => (timeS - startS) / INTERVAL_S;
    const stretchOf = (dive) => sliceFrame(record, place(dive.dive_start), place(dive.dive_end) + 1);
    expectAgreement(profiles().map((dive) => [profileOf(stretchOf(dive)), dive]));
  });

  it("finds nearly all those stretches in the stream, and exports its columns for them", () => {
    const theirs = profiles();
    const ours = styledDives(RECORD, "divebomb", "--phase-model at-depth --dive-threshold 3 --surface-threshold 3");
    expect(Object.keys(ours[0])).toEqual(Object.keys(theirs[0]));
    const stretch = (dive) => `${dive.dive_start} ${dive.dive_end}`;
    const byStretch = new Map(ours.map(({ cluster, ...dive }) => [stretch(dive), dive]));
    const pairs = theirs.map((dive) => [byStretch.get(stretch(dive)), dive]).filter(([found]) => found);
    expect(pairs.length / theirs.length).toBeGreaterThan(0.9);
    expectAgreement(pairs);
  });

  it("cuts a thresher shark's record into excursions", () => {
    const dives = styledDives(`${SHARED}/vendor/wc_minipat_series_thresher.csv`, "divebomb", "--preset fish");
    expect(dives.length).toBeGreaterThan(100);
    // The tag ends up lying still at 649 m, which is no excursion.
    expect(Math.max(...dives.map((dive) => dive.max_depth))).toBeLessThan(640);
    for (const [i, dive] of dives.entries()) {
      expect(dive.max_depth - dive.min_depth).toBeGreaterThanOrEqual(10);
      expect(dive.td_time_pre_depth + dive.td_time_at_depth + dive.td_time_post_depth).toBe(dive.td_total_duration);
      expect(dive.dive_start).toBeGreaterThanOrEqual(dives[i - 1]?.dive_end ?? 0);
    }
  });
});
