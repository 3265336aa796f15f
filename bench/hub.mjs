// Times a hub catching up with many stations' backlogs through Mosquitto on loopback. Fails below 2,000 dives a second.
// After npm run build: node bench/hub.mjs [STATIONS]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { firstValueFrom } from "rxjs";
import { publishSettingsSchema } from "../dist/lib/model/broker-settings.js";
import { brokerAccess } from "../dist/lib/outputs/mqtt/broker-access.js";
import { Publisher } from "../dist/lib/outputs/mqtt/publisher.js";
import { openDatabase } from "../dist/lib/store/database.js";

const STATIONS = Number(process.argv[2] ?? 200);
const DIVES = 1000;
const LEAST_DIVES_A_SECOND = 2000;
const BIN = "dist/bin/divestream.js";

const folder = mkdtempSync(join(tmpdir(), "divestream-hub-"));
const path = (name) => join(folder, name);
const children = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});

const divestream = (...args) => execFileSync(process.execPath, [BIN, ...args], { stdio: "ignore" });
const single = (db, query) => db.prepare(query).pluck().get();

/** A simulated seal's record, cut at the end of its thousandth dive. Every station publishes this one file. */
function makeBacklog() {
  divestream("simulate", "--out", path("seal.log"), "--duration", `${DIVES * 400}`, "--noise", "0.05");
  divestream("replay", path("seal.log"), "--db", path("whole.db"));
  const cut = single(openDatabase(path("whole.db")), `SELECT end_time FROM dives WHERE number = ${DIVES}`);
  divestream("replay", path("seal.log"), "--db", path("station.db"), "--to", cut);
  return path("station.db");
}

function start(program, args, ready) {
  const child = spawn(program, args, { env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` } });
  children.push(child);
  return new Promise((done, fail) => {
    child.stderr.on("data", (text) => ready.test(text) && done());
    child.on("error", fail).on("exit", (code) => fail(new Error(`${program} exited with ${code}`)));
  });
}

async function startBroker() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  chmodSync(folder, 0o755);
  writeFileSync(path("broker.conf"), `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  await start("mosquitto", ["-c", path("broker.conf")], /running/);
  return `mqtt://127.0.0.1:${port}`;
}

const backlog = makeBacklog();
const broker = await startBroker();
await start(process.execPath, [BIN, "hub", "--broker", broker, "--db", path("hub.db")], /connected/);

const settings = publishSettingsSchema.parse({ broker });
const tell = (message) => message.startsWith("warning") && console.error(message);
const startMs = performance.now();
const publishers = Array.from({ length: STATIONS }, (_, i) => {
  const name = `station-${i + 1}`;
  return new Publisher(openDatabase(backlog), { name, settings, access: brokerAccess(settings, name), tell });
});
await Promise.all(publishers.map(({ upToDate$ }) => firstValueFrom(upToDate$)));
const seconds = (performance.now() - startMs) / 1000;
await Promise.all(publishers.map((publisher) => publisher.close()));

const hub = openDatabase(path("hub.db"));
const dives = single(hub, "SELECT count(*) FROM dives");
const bytes = single(hub, "SELECT sum(bytes) FROM stations");
console.log(
  `${STATIONS} stations, ${dives} dives in ${seconds.toFixed(1)} s: ${Math.round(dives / seconds)} dives a second, ${Math.round(bytes / dives)} bytes a dive`,
);
process.exit(dives === STATIONS * DIVES && dives / seconds >= LEAST_DIVES_A_SECOND ? 0 : 1);
