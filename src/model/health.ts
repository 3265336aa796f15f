import type { LinkFault } from "./link-events.js";
import type { OffsetState } from "./results.js";

/** One tag as of its latest sample, from raw depth less the latest offset. Stored dives come from the stages instead. */
export interface TagHealth {
  tag: string;
  port: string;
  deployment: number | null;
  /** `no data` replaces any other state once the tag has been silent for 10 s, or five sampling steps if that is more. */
  state: "dry" | "surface" | "diving" | "no data";
  /** Seconds since its last sample arrived, whatever that sample's own time. */
  ageS: number;
  intervalS: number | null;
  depthM: number | null;
  /** The dive that was going on at the last sample, by the tag's clock. Silence does not lengthen it. */
  dive: { durationS: number; maxDepthM: number } | null;
  offsetM: number;
  offsetState: OffsetState;
  batteryV: number | null;
  temperatureC: number | null;
  /** Counts since the deployment began. A good line is one sample. */
  goodLines: number;
  badLines: number;
  restarts: number;
}

/** One port or followed file. Its counts run from the station's start. */
export interface PortHealth {
  port: string;
  state: "opening" | "open" | LinkFault;
  /** What is wrong, unless it is open. */
  message: string | null;
  device: string | null;
  baud: number | null;
  lines: number;
  badLines: number;
  reconnects: number;
}

export interface StationHealth {
  running: boolean;
  /** UTC when this was written, by the station's clock. */
  updatedMs: number;
  diskFreeBytes: number | null;
  /** Why commits are failing, or null. */
  storageFault: string | null;
  /** Samples received and not committed yet. */
  waitingSamples: number;
  clockVerified: boolean;
  /** Steps of the host's clock since the station started, and the size of the last. */
  clockSteps: number;
  lastClockStepS: number | null;
}

/** The live state of a base station. It is plain JSON. */
export interface Health {
  station: StationHealth;
  ports: PortHealth[];
  tags: TagHealth[];
}

/** The tag as it stands after `seconds` more with no sample. */
export function agedTag(tag: TagHealth, seconds: number): TagHealth {
  const ageS = Math.round((tag.ageS + Math.max(0, seconds)) * 10) / 10;
  return { ...tag, ageS, state: ageS > Math.max(10, 5 * (tag.intervalS ?? 0)) ? "no data" : tag.state };
}
