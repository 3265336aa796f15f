import { writeFileSync } from "node:fs";
import { isoTime } from "../../src/model/iso-time.js";
import { START_MS } from "./frames.js";

/** 1 Hz depths: dives of two minutes to 40 m, with two minutes at the surface around each. Each lasts 111 s below 4 m. */
export function squareDives(count = 3) {
  return Array.from({ length: count * 240 + 120 }, (_, t) => {
    const intoDive = (t % 240) - 120;
    return Math.max(0, Math.min(intoDive, 40, 120 - intoDive));
  });
}

/** A record for `findDives`. `seconds` gives each sample's time, by default 1 Hz. */
export function recordOf(depthM: number[], seconds = (i: number) => i, channels = {}) {
  return { timeMs: depthM.map((_, i) => START_MS + seconds(i) * 1000), depthM, channels };
}

/** Writes a record as a tidy CSV file, and returns its path. */
export function writeRecord(path: string, { timeMs, depthM, channels = {} }) {
  const columns = [depthM, ...Object.values(channels)];
  const rows = Array.from(timeMs, (ms, i) =>
    [isoTime(ms), ...columns.map((c) => (Number.isNaN(c[i]) ? "" : c[i]))].join(),
  );
  writeFileSync(path, `${["time", "depth", ...Object.keys(channels)].join()}\n${rows.join("\n")}\n`);
  return path;
}
