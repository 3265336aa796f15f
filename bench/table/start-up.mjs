// Times --help, and status on a day's database, beside a Node that does nothing.
import { at, BIN, divestream, report } from "../rig.mjs";
import { takeTurns, timeNode, timeReplay } from "../timing.mjs";

divestream("simulate", "--duration", "86400", "--out", at("day.log"));
timeReplay(at("day.log"));
const [bare, help, status] = takeTurns(21, [
  () => timeNode("-e", "0"),
  () => timeNode(BIN, "--help"),
  () => timeNode(BIN, "status", at("replayed.db")),
]).map(({ seconds }) => 1000 * seconds);

for (const [name, ms, most] of [
  ["--help", help, 3],
  ["status", status, 5],
]) {
  const figure = `${ms.toFixed(0)} ms, node -e 0 ${bare.toFixed(0)} ms: ${(ms / bare).toFixed(1)}×`;
  report(name, figure, `at most ${most}×`, ms <= most * bare);
}
