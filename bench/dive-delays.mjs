// A simulated seal whose dives are sent one at a time, to time how long a station takes to commit each.
import { on } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { simulate } from "./rig.mjs";

const THRESHOLD_M = 4;

/** Long enough for the station to have read the rest of the dive. */
const PAUSE_MS = 30;

/** The record's lines, cut after each that closes a dive: the first that is no longer below the threshold. */
export function simulatedDives(days) {
  const lines = simulate("--format", "csv", "--duration", String(days * 86_400));
  const isDeep = (i) => Number(lines[i]?.split(",")[1]) > THRESHOLD_M;
  const ends = [...lines.keys()].filter((i) => isDeep(i - 1) && !isDeep(i));
  return ends.slice(0, -1).map((end, n) => lines.slice(n === 0 ? 0 : ends[n - 1] + 1, end + 1));
}

/** Yields the milliseconds from writing each dive's last line until the station, run with --json, prints that dive. */
export async function* diveDelays(station, device, tag, dives) {
  const printed = on(createInterface(station.child.stdout), "line");
  for (const [n, lines] of dives.entries()) {
    await device.send(lines.slice(0, -1));
    await sleep(PAUSE_MS);
    const sentMs = performance.now();
    device.send(lines.slice(-1));
    for (let event; event?.tag !== tag || event.number !== n + 1; ) event = JSON.parse((await printed.next()).value[0]);
    yield performance.now() - sentMs;
  }
}
