// Sends a station 30 days of a 1 Hz tag over a PTY that is unplugged 1,000 times, watching its memory and open files;
// then times restarts with that month stored and with one day. Usage: npm run bench -- soak [DAYS] [RECONNECTS]
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { at, listen, median, plugIn, procFigure, query, report, simulate } from "../rig.mjs";

const [DAYS, RECONNECTS] = [process.argv[2] ?? 30, process.argv[3] ?? 1000].map(Number);
const DAY_S = 86_400;
const RESTARTS = 9;
const FLAGS = [at("tty"), "--commit-interval", "0.05"];

const [header, ...lines] = simulate(
  "--format",
  "csv",
  "--noise",
  "0.05",
  "--duration",
  String(DAYS * DAY_S + RESTARTS),
);
const storedIn = (db) => query(db, "SELECT sum(samples) AS n FROM progress_rows")[0].n;

/** Records `samples` over `connections`, and gives the station's memory and open files at the end of each. */
async function soak(db, samples, connections) {
  const station = listen(...FLAGS, "--db", db);
  const readings = [];
  for (let connection = 0; connection < connections; connection++) {
    const [from, to] = [connection, connection + 1].map((n) => Math.round((n * samples) / connections));
    const listening = station.says(/listening to/);
    const device = await plugIn(at("tty"));
    await listening;
    await device.send([header, ...lines.slice(from, to)]);
    while (storedIn(db) < to) await sleep(20);
    const files = readdirSync(`/proc/${station.child.pid}/fd`).length;
    readings.push({ megabytes: procFigure(station, "status", "VmRSS") / 1024, files });
    await device.stop();
  }
  await station.stop();
  return readings;
}

/** From starting the process until it has committed a new sample. */
async function restartMs(db) {
  const device = await plugIn(at("tty"));

  const [stored, startMs] = [storedIn(db), performance.now()];
  const station = listen(...FLAGS, "--db", db);
  await station.says(/listening to/);

  await device.send([lines[stored]]);
  while (storedIn(db) === stored) await sleep(5);
  const tookMs = performance.now() - startMs;
  await station.stop("SIGKILL");
  await device.stop();
  return tookMs;
}

const readings = await soak(at("month.db"), DAYS * DAY_S, RECONNECTS + 1);
const fifth = (n, name) => median(readings.slice((n * RECONNECTS) / 5, ((n + 1) * RECONNECTS) / 5).map((r) => r[name]));
const [megabytes, files] = ["megabytes", "files"].map((name) => [0, 1, 2, 3, 4].map((n) => Math.round(fifth(n, name))));
report(
  "resident MB in each fifth",
  megabytes.join(" "),
  "last within 10% of second",
  megabytes[4] <= 1.1 * megabytes[1],
);
report("open files in each fifth", files.join(" "), "no more at the end", files[4] <= files[0]);

await soak(at("day.db"), DAY_S, 1);
const times = { day: [], month: [] };
for (let i = 0; i < RESTARTS; i++)
  for (const name of ["day", "month"]) times[name].push(await restartMs(at(`${name}.db`)));
const [dayMs, monthMs] = [median(times.day), median(times.month)].map(Math.round);
report(
  `restart with ${DAYS} days and with one`,
  `${monthMs} and ${dayMs} ms`,
  "at most 1.5 times",
  monthMs <= 1.5 * dayMs,
);
