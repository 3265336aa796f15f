// Replays 10 million and 1 million samples of the default simulated seal, beside the floor: only inserting the rows.
// Usage: npm run bench -- replay [ROUNDS]
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { at, divestream, note, report } from "../rig.mjs";
import { takeTurns, timeNode, timeReplay } from "../timing.mjs";

const [SHORT, LONG] = [1_000_000, 10_000_000];
const ROUNDS = Number(process.argv[2] ?? 3);
const INSERT_ROWS = fileURLToPath(new URL("../baselines/insert-rows.mjs", import.meta.url));

const floor = (way) => () => ({ seconds: Number(timeNode(INSERT_ROWS, at("replayed.db"), at("floor.db"), way).told) });

for (const samples of [SHORT, LONG]) {
  divestream("simulate", "--duration", String(samples), "--format", "csv", "--out", at(`${samples}.csv`));
}
const [short, long, fastest, journalled, plain] = takeTurns(ROUNDS, [
  () => timeReplay(at(`${SHORT}.csv`)),
  () => timeReplay(at(`${LONG}.csv`)),
  floor("fastest"),
  floor("journalled"),
  floor("plain"),
]);

const against = ({ seconds }) =>
  `${long.seconds.toFixed(1)} s against ${seconds.toFixed(1)} s: ${(long.seconds / seconds).toFixed(1)}×`;
report("10 million samples, against the floor", against(fastest), "at most 2×", long.seconds <= 2 * fastest.seconds);
note("against the floor with our journal", against(journalled));
note("against one insert a row", against(plain));
report("time, against 1 million", against(short), "at most 11×", long.seconds <= 11 * short.seconds);

const growth = long.megabytes / short.megabytes;
const memory = `${long.megabytes.toFixed(0)} MB against ${short.megabytes.toFixed(0)} MB: ${growth.toFixed(2)}×`;
report("memory, against 1 million", memory, "at most 1.2×, and under 150 MB", growth <= 1.2 && long.megabytes < 150);

const bytes = statSync(at("replayed.db")).size / LONG;
report("database, with depth and temperature", `${bytes.toFixed(1)} bytes a sample`, "at most 40", bytes <= 40);
