import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { scratch, succeed } from "../support/cli.js";

const COLUMNS = ["number", "start_time", "end_time", "duration_s", "max_depth_m", "flags"];

const path = (name: string) => resolve("replay-logs", name);
const namesEndingIn = (ending: string, folder = "") =>
  readdirSync(path(folder)).flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : []));

function rowsOf(csv: string) {
  const [names, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

function replayed(name: string, replayFlags: string[] = [], exportFlags: string[] = []) {
  const db = scratch()("dives.db");
  const flags = existsSync(path(`${name}.flags`))
    ? readFileSync(path(`${name}.flags`), "utf8")
        .trim()
        .split(/\s+/)
    : [];
  succeed("replay", path(`${name}.log`), "--db", db, ...flags, ...replayFlags);
  return rowsOf(succeed("export", db, "--table", "dives", ...exportFlags));
}

it.each(namesEndingIn(".log"))("%s gives its expected dives", async (name) => {
  const dives = replayed(name).map((dive) => ({ ...dive, max_depth_m: Number(dive.max_depth_m).toFixed(3) }));
  const lines = [COLUMNS, ...dives.map((dive) => COLUMNS.map((column) => dive[column]))];
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(path(`${name}.expected.csv`));
});

it.each(namesEndingIn(".true.csv"))("%s gives the dives that the animal made", (name) => {
  const [found, made] = [replayed(name), rowsOf(readFileSync(path(`${name}.true.csv`), "utf8"))];
  expect(found).toHaveLength(made.length);
  for (const [i, dive] of made.entries()) {
    const times = [
      dive.start_time,
      found[i].start_time,
      dive.bottom_start_time,
      dive.bottom_end_time,
      found[i].end_time,
      dive.end_time,
    ];
    expect(times.map(Date.parse)).toEqual(times.map(Date.parse).toSorted());
    expect(found[i].max_depth_m / dive.max_depth_m).toBeCloseTo(1, 1);
  }
});

it.each(namesEndingIn(".csv", "divemove"))("%s gives diveMove's dives", (name) => {
  const comparable = (text: string) => (text.endsWith("Z") ? Date.parse(text) : Number(text || Number.NaN));
  const theirs = rowsOf(readFileSync(path(`divemove/${name}.csv`), "utf8"));
  const ours = replayed(name, ["--preset", "divemove"], ["--style", "divemove"]);
  expect(ours).toHaveLength(theirs.length);
  const differences = theirs.map((dive, i) =>
    Object.keys(dive).filter((column) => {
      const [mine, its] = [comparable(ours[i][column]), comparable(dive[column])];
      return !(Math.abs(mine - its) < 0.005 || Object.is(mine, its));
    }),
  );
  expect(differences.flat().filter((column) => /^(begdesc|maxdep|postdive)/.test(column))).toEqual([]);
  // Where the fitted curve is flat, rounding decides the sign of its slope, and so the end of a phase.
  expect(differences.filter((columns) => columns.length > 0).length).toBeLessThanOrEqual(0.1 * theirs.length);
});
