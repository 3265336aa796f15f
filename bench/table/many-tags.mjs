// Sends 16 tags at 25 Hz, each on its own PTY, to a station with its dashboard open in Chromium, and at the same time to
// a process that only reads the lines. Usage: npm run bench -- many-tags [SECONDS]
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { at, listen, needProgram, plugIn, procFigure, query, report, simulate, start } from "../rig.mjs";

const SECONDS = Number(process.argv[2] ?? 60);
const [TAGS, HZ, WARM_UP_S] = [16, 25, 20];
const READ_LINES = fileURLToPath(new URL("../baselines/read-lines.mjs", import.meta.url));
const ALL_OPEN = new RegExp(`(listening to[^]*){${TAGS}}`);

const executablePath = needProgram("chromium");

/** Each tag starts with a different backlog, so that their dives close at different times. */
const backlogS = (tag) => 300 + 20 * tag;
const logs = Array.from({ length: TAGS }, (_, tag) => {
  const seconds = backlogS(tag) + WARM_UP_S + SECONDS;
  return simulate("--seed", `${tag}`, "--interval", `${1 / HZ}`, "--duration", `${seconds}`, "--noise", "0.05");
});
const ports = (name) => logs.map((_, tag) => at(`${name}-${tag}`));
const devices = await Promise.all([...ports("ours"), ...ports("floor")].map(plugIn));
const sendToBoth = (tag, lines) => Promise.all([devices[tag].send(lines), devices[TAGS + tag].send(lines)]);

async function sendFor(seconds) {
  const startMs = performance.now();
  for (let tick = 1; tick <= seconds * HZ; tick++) {
    for (const [tag, log] of logs.entries()) sendToBoth(tag, log.splice(0, 1));
    await sleep(startMs + (tick * 1000) / HZ - performance.now());
  }
}

/** User and system time of all a process's threads, which /proc counts in hundredths of a second. */
function cpuSeconds({ child }) {
  const fields = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

const station = listen(...ports("ours"), "--db", at("dives.db"), "--serve", "--port", "0");
const floor = start(process.execPath, [READ_LINES, ...ports("floor")]);
const [said] = await Promise.all([station.says(ALL_OPEN), floor.says(ALL_OPEN)]);
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
const page = await browser.newPage();
await page.goto(/http:\S+/.exec(said)[0]);
for (const [tag, log] of logs.entries()) await sendToBoth(tag, log.splice(0, backlogS(tag) * HZ));
await page
  .getByText(`seal-${TAGS - 1}`)
  .first()
  .waitFor();

await sendFor(WARM_UP_S);
const before = [station, floor].map(cpuSeconds);
await sendFor(SECONDS);
const [ours, theirs] = [station, floor].map((running, i) => (100 * (cpuSeconds(running) - before[i])) / SECONDS);
const megabytes = (procFigure(station, "status", "VmHWM") * 1024) / 1e6;
await browser.close();
await station.stop();

const [{ samples }] = query(at("dives.db"), "SELECT sum(samples) AS samples FROM progress_rows");
if (samples < TAGS * HZ * (backlogS(0) + WARM_UP_S + SECONDS)) throw new Error(`only ${samples} samples were stored`);
const figure = `${ours.toFixed(1)}% of a core, only reading ${theirs.toFixed(1)}%: ${(ours / theirs).toFixed(1)}×`;
report(`${TAGS} tags at ${HZ} Hz`, figure, "at most 2×", ours <= 2 * theirs);
report("peak memory", `${megabytes.toFixed(0)} MB`, "under 150 MB", megabytes < 150);
process.exit();
