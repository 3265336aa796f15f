// Kills a station with SIGKILL at seeded moments while a tag that resends talks to it over a PTY, and compares every
// sample, dive and phase with an unbroken replay. Usage: npm run bench -- kill-points [KILLS]
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { at, divestream, listen, plugIn, query, report, simulate } from "../rig.mjs";

const KILLS = Number(process.argv[2] ?? 200);
const KILLS_A_RECORD = 20;
const SAMPLES_A_LIFE = 1500;
const SETTINGS = [[], ["--zoc", "filter", "--zoc-windows", "3,600"], ["--zoc", "none", "--detector", "surface"]];

let seed = 1;
function random() {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

/** One life of the station: the tag sends on from its last acknowledgement, up to sample `lastSeq`. */
async function live(tag, db, flags, lastSeq, end) {
  const device = await plugIn(at("tty"));
  const acknowledgements = createInterface({ input: device.child.stdout });
  acknowledgements.on("line", (line) => {
    tag.next = Number(/^\$DSA,.*,(\d+)\*/.exec(line)?.[1] ?? tag.next);
  });
  const station = listen(at("tty"), "--db", db, "--commit-interval", "0.05", ...flags);
  const sending = station
    .says(/listening to/)
    .then(() => device.send([tag.hello, ...tag.samples.slice(tag.next, lastSeq)]));
  await end(station, sending);
  await device.stop();
}

/** One kill in eight comes during start-up; the others while lines are read, processed and committed. */
async function kill(station, sending) {
  if (random() < 1 / 8) await sleep(random() * 400);
  else await sending.then(() => sleep(random() * 250));
  await station.stop("SIGKILL");
}

function contents(db) {
  const withoutRun = ({ run, ...row }) => row;
  return ["dives", "phases", "samples"].map((view) => query(db, `SELECT * FROM ${view}`).map(withoutRun));
}

async function record(number, kills) {
  const duration = String(SAMPLES_A_LIFE * (kills + 1));
  const lines = simulate(
    "--resend",
    "--seed",
    String(number),
    "--duration",
    duration,
    "--noise",
    "0.1",
    "--drift",
    "2",
  );
  const tag = { hello: lines[0], samples: lines.filter((line) => line.startsWith("$DSS")), next: 0 };
  const flags = SETTINGS[number % SETTINGS.length];
  const [db, whole, log] = ["db", "whole.db", "log"].map((ending) => at(`${number}.${ending}`));
  let lost = 0;
  for (let life = 1; life <= kills; life++) {
    await live(tag, db, flags, life * SAMPLES_A_LIFE, kill);
    if (tag.next > 0) lost += Math.max(0, tag.next - query(db, "SELECT samples FROM deployments")[0].samples);
  }
  await live(tag, db, flags, tag.samples.length, async (station) => {
    while (tag.next < tag.samples.length) await sleep(20);
    await station.stop();
  });
  divestream("end", db);
  writeFileSync(log, [tag.hello, ...tag.samples].join(""));
  divestream("replay", log, "--db", whole, ...flags);
  const found = contents(db);
  return { lost, dives: found[0].length, same: isDeepStrictEqual(found, contents(whole)) };
}

const results = [];
for (let done = 0; done < KILLS; done += KILLS_A_RECORD) {
  results.push(await record(results.length, Math.min(KILLS_A_RECORD, KILLS - done)));
}
const total = (name) => results.reduce((sum, result) => sum + result[name], 0);
report(`acknowledged samples lost in ${KILLS} kills`, total("lost"), "none", total("lost") === 0);
const same = `${total("same")} of ${results.length}, with ${total("dives")} dives`;
report("records equal to an unbroken replay", same, "all", total("same") === results.length && total("dives") > 0);
