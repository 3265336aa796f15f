// Runs two stations in real time with default settings, one tag and ten at 1 Hz, each tag on its own PTY, and scales
// what the kernel says that they wrote to a day. Usage: npm run bench -- disk-writes [SECONDS]
import { setTimeout as sleep } from "node:timers/promises";
import { at, listen, plugIn, procFigure, report, simulate } from "../rig.mjs";

const SECONDS = Number(process.argv[2] ?? 600);
const WARM_UP_S = 10;

async function station(tags, limitMb) {
  const ports = Array.from({ length: tags }, (_, i) => at(`tty-${tags}-${i}`));
  const logs = ports.map((_, i) => simulate("--seed", String(i), "--duration", String(WARM_UP_S + SECONDS)));
  const devices = await Promise.all(ports.map(plugIn));
  const running = listen(...ports, "--db", at(`${tags}.db`));
  await running.says(new RegExp(`(listening to[^]*){${tags}}`));
  const sendSecond = () => {
    for (const [i, log] of logs.entries())
      devices[i].send(log.splice(0, log.findIndex((line) => line.startsWith("$DSS")) + 1));
  };
  return { tags, limitMb, sendSecond, written: () => procFigure(running, "io", "write_bytes") };
}

async function run(stations, seconds) {
  const startMs = performance.now();
  for (let second = 1; second <= seconds; second++) {
    for (const { sendSecond } of stations) sendSecond();
    await sleep(startMs + second * 1000 - performance.now());
  }
}

const stations = [await station(1, 250), await station(10, 500)];
await run(stations, WARM_UP_S);
const before = stations.map(({ written }) => written());
await run(stations, SECONDS);
for (const [i, { tags, limitMb, written }] of stations.entries()) {
  const megabytes = Math.round((((written() - before[i]) / SECONDS) * 86_400) / 1e6);
  report(`MB written a day, ${tags} at 1 Hz`, megabytes, `under ${limitMb}`, megabytes > 0 && megabytes < limitMb);
}
process.exit();
