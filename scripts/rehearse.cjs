// Replays a simulated tag in the usual ways, and keeps the bytecode of every function that this took.
const { execFileSync } = require("node:child_process");
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { loadReplayScript } = require("../dist/bin/replay-script.js");

// Bytecode is accepted only under the engine flags that it was saved with, and the script is loaded before any is set.
require("node:v8").setFlagsFromString = () => {};

async function rehearse(folder) {
  const csv = join(folder, "seal.csv");
  execFileSync(process.execPath, ["dist/bin/divestream.js", "simulate", "--format", "csv", "--out", csv]);
  const script = loadReplayScript();
  const replays = [
    [csv],
    [csv, "--preset", "divemove", "--zoc", "filter", "--zoc-bounds", "-5,10", "--phase-model", "smooth-spline"],
    ["replay-logs/seal.log", "--offset", "0.5", "--json"],
  ];
  for (const [i, args] of replays.entries()) await script.replay(["replay", ...args, "--db", join(folder, `${i}.db`)]);
  script.saveBytecode();
}

const folder = mkdtempSync(join(tmpdir(), "divestream-"));
rehearse(folder).finally(() => rmSync(folder, { recursive: true }));
