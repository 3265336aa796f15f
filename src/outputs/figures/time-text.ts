import { isoTime } from "../../model/iso-time.js";
import type { TimeSpan } from "../../model/selection.js";

/** `2025-03-03 14:05`, in UTC. */
export function minuteText(timeMs: number): string {
  return isoTime(timeMs).slice(0, 16).replace("T", " ");
}

export function spanText({ startMs, endMs }: TimeSpan): string {
  return `${minuteText(startMs)} to ${minuteText(endMs)} UTC`;
}
