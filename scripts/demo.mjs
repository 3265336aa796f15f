// Runs three simulated tags into a station, and serves its dashboard, until Ctrl-C. Any flags go to `serve`.
// The tags write to logs that the station follows, so that no serial port or other program is needed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const BIN = resolve("dist/bin/divestream.js");
const PAST_S = 2 * 3600;
const FUTURE_S = 8 * 3600;
const SENSOR = "--noise 0.05 --offset 0.8 --drift 2 --channels temperature,speed,battery".split(" ");

const folder = mkdtempSync(join(tmpdir(), "divestream-demo-"));
const database = join(folder, "demo.db");
const startMs = (Math.floor(Date.now() / 1000) - PAST_S) * 1000;

/** A tag with a sample each second. `send` adds to its log those that are due by now. */
function simulatedTag(species) {
  const record = ["--start", new Date(startMs).toISOString(), "--duration", `${PAST_S + FUTURE_S}`, "--interval", "1"];
  const args = [BIN, "simulate", "--species", species, ...record, ...SENSOR];
  const lines = execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 26 }).split(/(?<=\n)/);
  const log = `${species}.log`;
  let [sentLines, sentSamples] = [0, 0];
  function send() {
    const from = sentLines;
    while (sentLines < lines.length && startMs + sentSamples * 1000 <= Date.now()) {
      if (lines[sentLines++].startsWith("$DSS")) sentSamples++;
    }
    appendFileSync(join(folder, log), lines.slice(from, sentLines).join(""));
  }
  send();
  return { log, send };
}

const children = [];
const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());

/** The demo ends when any of its commands does. Each has its own process group, so that Ctrl-C reaches it only once. */
function run(args, stdout) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd: folder,
    stdio: ["ignore", stdout, "inherit"],
    detached: true,
  });
  const exited = once(child, "exit").then(([code]) => {
    process.exitCode ||= code ?? 0;
    stopping.abort();
  });
  children.push({ child, exited });
}

const tags = ["seal", "penguin", "whale"].map(simulatedTag);
const logs = tags.flatMap(({ log }) => ["--follow", log]);
run(["listen", ...logs, "--db", database, "--commit-interval", "1", "--no-capture"], "ignore");
for (let serving = false; !stopping.signal.aborted; await sleep(250)) {
  for (const { send } of tags) send();
  if (serving || !existsSync(`${database}-health`)) continue;
  serving = true;
  console.error("Three simulated tags are diving. Open the address below; press Ctrl-C to stop.");
  run(["serve", database, ...process.argv.slice(2)], "inherit");
}
for (const { child } of children) child.kill();
await Promise.all(children.map(({ exited }) => exited));
rmSync(folder, { recursive: true, force: true });
