// Replays real records, and has diveMove do the same work. RSCRIPT names an Rscript that is not on the PATH.
// Usage: npm run bench -- divemove [CASE]
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { at, median, report, skip } from "../rig.mjs";
import { timeReplay } from "../timing.mjs";

const SHARED = "../shared";
const RSCRIPT = process.env.RSCRIPT ?? "Rscript";
const TIMES_FASTER = { "grey-seal-unimodal": 100, "fur-seal-filter": 200, "grey-seal-spline": 10 };

if (spawnSync(RSCRIPT, ["-e", "library(diveMove)"]).status !== 0) {
  skip("needs diveMove; run: micromamba create -y -p DIR -c conda-forge r-divemove, and set RSCRIPT=DIR/bin/Rscript");
}
if (!existsSync(`${SHARED}/reference`)) skip(`needs the reference records in ${SHARED}, which are not ours to ship`);

const cases = JSON.parse(readFileSync(`${SHARED}/reference/cases.json`, "utf8"));
for (const [name, least] of Object.entries(TIMES_FASTER)) {
  if (!name.includes(process.argv[2] ?? "")) continue;
  const { record, flags } = cases.find((known) => known.name === name);
  const [file, settings] = [`${SHARED}/records/${record}`, flags.split(" ")];
  // diveMove takes long enough for the machine's speed to change, so ours is timed on both sides of it.
  const timeOurs = () => Array.from({ length: 7 }, () => timeReplay(file, "--preset", "divemove", ...settings).seconds);
  const before = timeOurs();
  const theirs = JSON.parse(execFileSync(RSCRIPT, [`${SHARED}/reference/divemove.R`, file, at(name), ...settings]));
  const seconds = median([...before, ...timeOurs()]);
  const ratio = theirs.seconds / seconds;
  const figure = `${seconds.toFixed(2)} s, diveMove ${theirs.seconds.toFixed(1)} s: ${ratio.toFixed(0)}× faster`;
  report(name, figure, `at least ${least}×`, ratio >= least);
}
