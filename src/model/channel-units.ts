import type { RecordInfo } from "./source-events.js";

/** Channels whose names have a meaning are always stored in these units. */
const FIXED_UNITS = { temperature: "°C", speed: "m/s", battery: "V" };

/** The unit of each of a record's channels that has one. */
export function channelUnits(info: RecordInfo | undefined): Map<string, string> {
  return new Map(Object.entries({ ...FIXED_UNITS, ...info?.units }));
}
