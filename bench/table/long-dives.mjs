// A 3-hour dive at 50 Hz, and a sensor stuck at depth for a month at 1 Hz. Each is replayed whole and at a quarter of
// its length, and then sent to a station while another tag's dives are timed.
// Usage: npm run bench -- long-dives [SETTINGS]
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { diveDelays, simulatedDives } from "../dive-delays.mjs";
import { at, listen, plugIn, query, report } from "../rig.mjs";
import { takeTurns, timeReplay } from "../timing.mjs";

const SETTINGS = process.argv.slice(2);
const SURFACE_SAMPLES = 3000;

/** Live, the record comes at 50,000 lines a second. */
const [LINES_AT_ONCE, EVERY_MS] = [1000, 20];

const RECORDS = [
  {
    name: "3-hour dive at 50 Hz",
    samples: 3 * 3600 * 50,
    stepMs: 20,
    depthAt: (share) => Math.min(4000 * share, 4000 * (1 - share), 1000 + 30 * Math.sin(200 * share)),
  },
  { name: "sensor stuck for a month", samples: 30 * 86_400, stepMs: 1000, depthAt: () => 37.5 },
];

function linesOf({ stepMs, depthAt }, samples) {
  const line = (_, i) => {
    const share = (i - SURFACE_SAMPLES) / samples;
    const depthM = share > 0 && share < 1 ? depthAt(share) : 0;
    return `${new Date(Date.UTC(2025, 2, 3) + i * stepMs).toISOString()},${depthM.toFixed(2)},12\n`;
  };
  return ["time,depth,temperature\n", ...Array.from({ length: samples + 2 * SURFACE_SAMPLES }, line)];
}

function reportGrowth(record, lines) {
  writeFileSync(at("quarter.csv"), linesOf(record, record.samples / 4).join(""));
  writeFileSync(at("whole.csv"), lines.join(""));
  const jobs = ["quarter.csv", "whole.csv"].map((file) => () => timeReplay(at(file), ...SETTINGS));
  const [quarter, whole] = takeTurns(3, jobs).map(({ seconds }) => seconds);
  const figure = `${whole.toFixed(2)} s, a quarter of it ${quarter.toFixed(2)} s`;
  report(`${record.name}, replayed`, figure, "at most 4×", whole <= 4 * quarter);
}

async function sendAll(device, lines, db) {
  for (let from = 0; from < lines.length; from += LINES_AT_ONCE) {
    await Promise.all([device.send(lines.slice(from, from + LINES_AT_ONCE)), sleep(EVERY_MS)]);
  }
  const stored = "SELECT samples FROM progress_rows JOIN deployment_rows ON id = deployment_id WHERE tag = 'long'";
  while (query(db, stored)[0].samples < lines.length - 1) await sleep(200);
}

async function reportDelay({ name, samples }, lines, dives) {
  const db = at(`${samples}.db`);
  const [long, other] = await Promise.all([plugIn(at("long")), plugIn(at("other"))]);
  const station = listen(at("long"), at("other"), "--db", db, "--json", ...SETTINGS);
  await station.says(/listening to[\s\S]*listening to/);
  let sent = false;
  sendAll(long, lines, db).then(() => {
    sent = true;
  });
  const delays = [];
  for await (const ms of diveDelays(station, other, "other", dives)) {
    delays.push(ms);
    if (sent) break;
  }
  if (!sent) throw new Error("the other tag ran out of dives");
  const worstMs = Math.max(...delays);
  const figure = `the slowest of another tag's ${delays.length} dives took ${worstMs.toFixed(0)} ms`;
  report(`${name}, live`, figure, "at most 250 ms", worstMs <= 250);
  await station.stop();
  await Promise.all([long.stop(), other.stop()]);
}

const dives = simulatedDives(10);
for (const record of RECORDS) {
  const lines = linesOf(record, record.samples);
  reportGrowth(record, lines);
  await reportDelay(record, lines, dives);
}
