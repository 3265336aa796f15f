import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeWithShared, SHARED } from "../support/programs.js";
import { numberRows, styledDives } from "../support/styled-dives.js";

const TIMES = ["start", "end", "tmax", "dest_st", "dest_et", "dest_dur", "to_dur", "from_dur"];

describeWithShared("against tagtools", () => {
  it.each([
    ["humpback", 1, "--dive-threshold 10"],
    ["beaked-whale", 1, "--dive-threshold 5 --surface-threshold 2"],
    ["harbour-seal", 0.2, "--dive-threshold 5"],
  ])("finds every dive of the %s, to within a sample", (name, intervalS, flags) => {
    const theirs = numberRows(readFileSync(`${SHARED}/reference/tagtools/${name}.csv`, "utf8"));
    const ours = styledDives(`${SHARED}/records/${name}.csv`, "tagtools", `--detector surface ${flags}`);
    expect(ours).toHaveLength(theirs.length);
    expect(Object.keys(ours[0])).toEqual(Object.keys(theirs[0]));
    for (const [i, dive] of theirs.entries()) {
      expect(TIMES.filter((time) => Math.abs(ours[i][time] - dive[time]) > intervalS + 1e-6)).toEqual([]);
      expect(ours[i].max).toBeCloseTo(dive.max, 6);
      expect(ours[i].from_rate).toBeCloseTo(dive.from_rate, 2);
      // tagtools divides the same change of depth by a time that is one sample too long.
      expect((ours[i].to_rate * ours[i].to_dur) / (dive.to_rate * dive.to_dur)).toBeCloseTo(1, 2);
    }
  });
});
