import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compareWithDivemove, divemoveDives, phaseSettings } from "../support/divemove-dives.js";
import { describeWithShared, SHARED } from "../support/programs.js";

describeWithShared("phases of the dives that diveMove found in real records", () => {
  it("are diveMove's in the share of dives that each case asks for", () => {
    const cases = JSON.parse(readFileSync(join(SHARED, "reference/cases.json"), "utf8"));
    expect(cases).not.toEqual([]);
    for (const { name, record, flags, samePhases, sameSlopes = 0.9 } of cases) {
      const dives = divemoveDives(join(SHARED, "records", record), join(SHARED, "reference/divemove", name));
      const settings = phaseSettings(flags);
      const alike = dives.map((dive) => compareWithDivemove(dive, settings)).filter((dive) => dive.samePhases);
      const withSameSlopes = alike.filter((dive) => dive.wrongSlopes.length === 0);
      expect(alike.length, name).toBeGreaterThanOrEqual(Math.round(samePhases * dives.length));
      expect(
        alike.flatMap((dive) => dive.wrongFigures),
        name,
      ).toEqual([]);
      expect(withSameSlopes.length, name).toBeGreaterThanOrEqual(Math.round(sameSlopes * alike.length));
    }
  }, 60_000);
});
