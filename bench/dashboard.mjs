// Stores 10 million simulated samples, and times every kind of view of them over HTTP. Fails if one takes 300 ms.
// Give it a database's name to keep the samples for another run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SAMPLES = 10_000_000;
const MOST_MS = 300;
const REPEATS = 5;
const CHANNELS = ["temperature", "speed"];

const divestream = (args, stdio) => spawn(process.execPath, ["dist/bin/divestream.js", ...args], { stdio });

async function store(database) {
  const sensor = ["--noise", "0.05", "--drift", "0.05", "--haul-out", "20000", "--channels", CHANNELS.join()];
  const tag = divestream(["simulate", "--duration", `${SAMPLES}`, "--format", "csv", ...sensor], ["ignore", "pipe", 2]);
  const [code] = await once(divestream(["replay", "-", "--db", database], [tag.stdout, "ignore", 2]), "exit");
  tag.stdout.destroy();
  if (code !== 0) throw new Error("the samples could not be stored");
}

async function timed(url) {
  const startMs = performance.now();
  const response = await fetch(url);
  const body = await response.json();
  if (!response.ok) throw new Error(`${url}: ${body.error}`);
  return { body, ms: performance.now() - startMs };
}

async function viewsOf(api) {
  const [{ id, startMs, endMs, dives, lastDive }] = (await timed(`${api}/overview`)).body.records;
  const record = `deployments/${id}`;
  const trace = (seconds) => {
    const fromMs = (startMs + endMs) / 2 - seconds * 500;
    const channels = CHANNELS.map((name) => `&channel=${name}`).join("");
    return [
      `${seconds} samples`,
      `${record}/trace?from=${fromMs}&to=${fromMs + seconds * 1000}&points=1500${channels}`,
    ];
  };
  return [
    ["overview", "overview"],
    ["summary", record],
    // 65,000 is about the most that are read one by one.
    ...[SAMPLES, 1_000_000, 100_000, 65_000, 3600, 10].map(trace),
    ["dives by depth", `${record}/dives?sort=max_depth_m&order=descending`],
    ["last dives by post-dive time", `${record}/dives?sort=postdive_duration_s&skip=${dives - 50}`],
    ["one dive", `${record}/dives/${lastDive.key}`],
  ];
}

const folder = mkdtempSync(join(tmpdir(), "divestream-bench-"));
const database = process.argv[2] ?? join(folder, "dives.db");
let server;
try {
  if (!existsSync(database)) await store(database);
  server = divestream(["serve", database, "--port", "0"], "pipe");
  const printed = String(await once(server.stderr, "data"));
  if (!printed.includes("http://")) throw new Error(printed);
  const api = `${/http:\S+/.exec(printed)}api`;
  for (const [name, path] of await viewsOf(api)) {
    const times = [];
    for (let i = 0; i < REPEATS; i++) times.push(Math.round((await timed(`${api}/${path}`)).ms));
    times.sort((a, b) => a - b);
    console.log(`${name.padEnd(30)} median ${times[REPEATS >> 1]} ms, slowest ${times.at(-1)} ms`);
    if (times.at(-1) >= MOST_MS) process.exitCode = 1;
  }
} finally {
  server?.kill();
  rmSync(folder, { recursive: true, force: true });
}
