import type { DiveSettings } from "../model/dive-settings.js";
import type { Frame } from "../model/frame.js";
import type { DiveDescription } from "../model/results.js";
import { brokenStick } from "./profiles/broken-stick.js";

/** What describing a dive takes beyond its own samples. */
export interface DiveContext {
  durationS: number;
  truncated: boolean;
  /** The sensor's step; 0 if unknown. */
  resolutionM: number;
  /** The samples from surface to surface, and the place of their first counted from the dive's: it may be negative. */
  profile: Frame;
  profileFrom: number;
}

/** Works out the figures of a dive from its samples, all of which have a depth. */
export function describeDive(dive: Frame, _context: DiveContext, _settings: DiveSettings): DiveDescription {
  return { stats: {}, brokenStick: brokenStick(dive), channels: {} };
}
