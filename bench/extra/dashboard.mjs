// Stores 10 million simulated samples, and times every kind of view of them over HTTP. Fails if one takes 300 ms.
// Give it a database's name to keep the samples for another run.
import { existsSync } from "node:fs";
import { at, divestream, median, report, startDivestream } from "../rig.mjs";

const SAMPLES = 10_000_000;
const MOST_MS = 300;
const REPEATS = 5;
const CHANNELS = ["temperature", "speed"];

function store(database) {
  const sensor = ["--noise", "0.05", "--drift", "0.05", "--haul-out", "20000", "--channels", CHANNELS.join()];
  divestream("simulate", "--duration", `${SAMPLES}`, "--format", "csv", "--out", at("seal.csv"), ...sensor);
  divestream("replay", at("seal.csv"), "--db", database);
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

const database = process.argv[2] ?? at("dives.db");
if (!existsSync(database)) store(database);
const server = startDivestream("serve", database, "--port", "0");
const api = `${/http:\S+/.exec(await server.says(/http:\S+\s/))}api`;
for (const [name, path] of await viewsOf(api)) {
  const times = [];
  for (let i = 0; i < REPEATS; i++) times.push(Math.round((await timed(`${api}/${path}`)).ms));
  const slowest = Math.max(...times);
  report(name, `median ${median(times)} ms, slowest ${slowest} ms`, `under ${MOST_MS} ms`, slowest < MOST_MS);
}
await server.stop();
