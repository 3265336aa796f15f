import { firstValueFrom, of, toArray } from "rxjs";
import { expect, it } from "vitest";
import { dropHeadlessLine } from "../../src/sources/serial/first-line.js";

it.each([
  [["9,1.5", "10,1.5"], true],
  [["0,1.5", "1000,1.5", "2000,1.5"], true],
  [["2025-03-03T00:00:00Z,1.5"], true],
  [["9,1.5", "20,1.5", "21,1.5"], false],
  [["0,1.5", "11,1.5", "12,1.5"], false],
  [["9.5", "10.5"], false],
])("on joining %j, keeps the first line: %s", async (lines, kept) => {
  const events$ = of({ kind: "lines", lines, monotonicMs: 0 }).pipe(dropHeadlessLine(() => true));
  const [first] = await firstValueFrom(events$.pipe(toArray()));
  expect(first.kind).toBe(kept ? "lines" : "discarded");
});
