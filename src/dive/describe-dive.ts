import type { DiveSettings } from "../model/dive-settings.js";
import type { Frame } from "../model/frame.js";
import type { DiveDescription } from "../model/results.js";
import { fitPhases } from "./phases/fit-phases.js";
import { phaseStats } from "./phases/phase-stats.js";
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

type Phases = Pick<DiveDescription, "descentEndSeq" | "ascentStartSeq" | "stats">;

function phasesOf(dive: Frame, { truncated }: DiveContext, settings: DiveSettings): Phases {
  if (truncated && settings.guards) return { stats: { phase_error: "the dive is truncated" } };
  if (settings.detector === "excursion")
    return { stats: { phase_error: "an excursion does not start at the surface" } };
  const fit = fitPhases(dive, settings);
  if ("error" in fit) return { stats: { phase_error: fit.error } };
  return {
    descentEndSeq: dive.seq[fit.descentEnd],
    ascentStartSeq: dive.seq[fit.ascentStart],
    stats: phaseStats(dive, fit),
  };
}

/** Works out the figures of a dive from its samples, all of which have a depth. */
export function describeDive(dive: Frame, context: DiveContext, settings: DiveSettings): DiveDescription {
  return { ...phasesOf(dive, context, settings), brokenStick: brokenStick(dive), channels: {} };
}
