// Times a live dive from its last line to its commit, beside a bare commit of one row with the same durability.
import Database from "better-sqlite3";
import { diveDelays, simulatedDives } from "../dive-delays.mjs";
import { at, listen, median, plugIn, report } from "../rig.mjs";

const bare = new Database(at("bare.db"));
bare.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE marks (ms)");
const mark = bare.prepare("INSERT INTO marks VALUES (?)");

const dives = simulatedDives(1.5);
const device = await plugIn(at("seal"));
const station = listen(at("seal"), "--db", at("dives.db"), "--json");
await station.says(/listening to/);

const [delays, commits] = [[], []];
for await (const ms of diveDelays(station, device, "seal", dives)) {
  delays.push(ms);
  const startMs = performance.now();
  mark.run(startMs);
  commits.push(performance.now() - startMs);
}

const slow = delays.toSorted((a, b) => a - b)[Math.ceil(0.99 * delays.length) - 1];
const figure = `median ${median(delays).toFixed(1)} ms, 99% by ${slow.toFixed(1)} ms, a bare commit ${median(commits).toFixed(1)} ms`;
report(`${delays.length} dives, last line to commit`, figure, "99% within 50 ms of it", slow - median(commits) <= 50);
process.exit();
