// Times a hub catching up with many stations' backlogs through Mosquitto on loopback. Fails below 2,000 dives a second.
// Usage: npm run bench -- hub [STATIONS]
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { build } from "esbuild";
import { firstValueFrom } from "rxjs";
import { at, divestream, needProgram, report, start, startDivestream } from "../rig.mjs";

const STATIONS = Number(process.argv[2] ?? 200);
const DIVES = 1000;
const LEAST_DIVES_A_SECOND = 2000;

// The stations share this process, and the library does not export the publisher.
const PARTS = ["model/broker-settings", "outputs/mqtt/broker-access", "outputs/mqtt/publisher", "store/database"];
await build({
  stdin: { contents: PARTS.map((part) => `export * from "./src/${part}.ts";`).join(""), resolveDir: "." },
  outfile: "node_modules/.cache/divestream-publisher.mjs",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
const { brokerAccess, openDatabase, Publisher, publishSettingsSchema } = await import(
  "../../node_modules/.cache/divestream-publisher.mjs"
);

const single = (db, query) => db.prepare(query).pluck().get();

/** A simulated seal's record, cut at the end of its thousandth dive. Every station publishes this one file. */
function makeBacklog() {
  divestream("simulate", "--out", at("seal.log"), "--duration", `${DIVES * 400}`, "--noise", "0.05");
  divestream("replay", at("seal.log"), "--db", at("whole.db"));
  const cut = single(openDatabase(at("whole.db")), `SELECT end_time FROM dives WHERE number = ${DIVES}`);
  divestream("replay", at("seal.log"), "--db", at("station.db"), "--to", cut);
  return at("station.db");
}

async function startBroker() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  writeFileSync(at("broker.conf"), `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  await start(needProgram("mosquitto"), ["-c", at("broker.conf")]).says(/running/);
  return `mqtt://127.0.0.1:${port}`;
}

const backlog = makeBacklog();
const broker = await startBroker();
await startDivestream("hub", "--broker", broker, "--db", at("hub.db")).says(/connected/);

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

const hub = openDatabase(at("hub.db"));
const dives = single(hub, "SELECT count(*) FROM dives");
const bytes = single(hub, "SELECT sum(bytes) FROM stations");
const rate = Math.round(dives / seconds);
report(
  `${STATIONS} stations, ${dives} dives in ${seconds.toFixed(1)} s`,
  `${rate} dives a second, ${Math.round(bytes / dives)} bytes a dive`,
  `every dive, and at least ${LEAST_DIVES_A_SECOND} a second`,
  dives === STATIONS * DIVES && rate >= LEAST_DIVES_A_SECOND,
);
process.exit();
