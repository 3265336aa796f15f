import { Mark } from "../../../model/frame.js";
import { numberQueue } from "../number-queue.js";
import { type Doubt, SAME_LEVEL_M, showsDeeperSurface, suggestsDeeperSurface } from "./deeper-surface.js";
import { holdTo, jumpBefore, moveTo, type OffsetLine } from "./offset-line.js";
import type { Visit } from "./visits.js";

/** Decides which visits were surfacings, and draws the offset through them. */
export interface SurfaceTracker {
  line: OffsetLine;
  /** Visits since the last surfacing, all deeper than the offset: either parts of dives, or the surface has moved. */
  deeper: Visit[];
  /** A visit too brief to move the offset alone, which waits for a second. */
  glimpse: Visit | undefined;
  /** When the surface was last seen; NaN if never. */
  seenS: number;
  /** How many surfacings have borne out the offset since the start, a break or a sudden change. */
  support: number;
  /** The running share of turning points that fell short of the surface. */
  missShare: number;
}

/** The surface reads no deeper than this, or than this below an offset already found. */
const REACH_M = 17;
/** How fast the offset may sink with no more evidence than one surfacing, and how far. */
const SINK_M_PER_S = 2 / 3600;
const MOST_SINK_M = 1;
/** A change of more than this, beyond sinking, is a jump. */
const JUMP_M = 2;
const GLIMPSE_SAMPLES = 2;
const FIRM_SUPPORT = 4;
const MISS_MEMORY = 1 / 32;
/** An animal that falls short more often than this is seldom at the surface, if ever. */
const MOST_MISS_SHARE = 0.85;
/** Longer than nearly any air-breather's dive. */
const STALE_S = 2 * 3600;
const MOST_DEEPER_VISITS = 128;

export function surfaceTracker(): SurfaceTracker {
  const line = { readings: { depthsM: numberQueue(), first: 0 }, offsetM: 0, pieces: [] };
  return { line, deeper: [], glimpse: undefined, seenS: Number.NaN, support: 0, missShare: 0.2 };
}

export function hasSeenSurface({ seenS }: SurfaceTracker): boolean {
  return !Number.isNaN(seenS);
}

/** Whether there is no recent surfacing to trust the offset by. */
export function isAdrift(tracker: SurfaceTracker, nowS: number): boolean {
  return !(nowS - tracker.seenS < STALE_S) || tracker.missShare > MOST_MISS_SHARE;
}

/** Whether the surface could read this deep. */
export function isWithinReach({ line }: SurfaceTracker, depthM: number): boolean {
  return depthM <= Math.max(line.offsetM, 0) + REACH_M;
}

function countTurn(tracker: SurfaceTracker, visit: Visit, missed: boolean): void {
  if (visit.arrived) tracker.missShare += (Number(missed) - tracker.missShare) * MISS_MEMORY;
}

function dismissBefore(tracker: SurfaceTracker, position: number): void {
  const { deeper } = tracker;
  while (deeper.length > 0 && deeper[0].at < position) countTurn(tracker, deeper.splice(0, 1)[0], true);
}

function surfaceAt(tracker: SurfaceTracker, visit: Visit, offsetM: number, mark = 0): void {
  const { line } = tracker;
  dismissBefore(tracker, visit.at);
  if (tracker.deeper[0] === visit) tracker.deeper.shift();
  countTurn(tracker, visit, false);
  tracker.support = Math.abs(offsetM - line.offsetM) > JUMP_M ? 1 : tracker.support + 1;
  if (hasSeenSurface(tracker)) {
    const driftM = JUMP_M + SINK_M_PER_S * (visit.startS - tracker.seenS);
    moveTo(line, visit.at, offsetM, driftM, tracker.missShare > MOST_MISS_SHARE ? Mark.offsetUncertain : mark);
  } else {
    line.offsetM = offsetM;
    holdTo(line, visit.at, mark || Mark.offsetWarmingUp);
  }
  tracker.seenS = visit.endS;
}

/** Takes as surfacings those of the deeper visits that no later one rises above, down to `levelM`. */
function sinkTo(tracker: SurfaceTracker, levelM: number, mark = 0): void {
  const visits = [...tracker.deeper];
  visits.forEach((visit, index) => {
    const ceilingM = Math.min(...visits.slice(index).map((later) => later.levelM));
    if (visit.levelM <= Math.min(ceilingM, levelM) + SAME_LEVEL_M) surfaceAt(tracker, visit, ceilingM, mark);
  });
}

function doubtOf(tracker: SurfaceTracker): Doubt {
  const { line, deeper, missShare } = tracker;
  return {
    visits: deeper,
    offsetM: line.offsetM,
    seenS: hasSeenSurface(tracker) ? tracker.seenS : deeper[0].startS,
    weak: tracker.support < FIRM_SUPPORT,
    missShare,
    jumpedTo: (visit) => jumpBefore(line, visit.at, visit.levelM) >= 0,
  };
}

/** Whether the visit is so brief, and so far above what is known, that it could be a spike. */
function isGlimpse(tracker: SurfaceTracker, visit: Visit): boolean {
  if (visit.samples > GLIMPSE_SAMPLES) return false;
  return !hasSeenSurface(tracker) || visit.levelM < tracker.line.offsetM - JUMP_M;
}

/** Takes in the next visit. One at or above the offset is a surfacing at once; a deeper one waits for others. */
export function noteVisit(tracker: SurfaceTracker, visit: Visit): void {
  const { line, deeper, glimpse } = tracker;
  const unseenS = hasSeenSurface(tracker) ? visit.endS - tracker.seenS : 0;
  const sinkM = Math.min(SINK_M_PER_S * unseenS, MOST_SINK_M) * (1 - tracker.missShare);
  if (visit.levelM > line.offsetM + SAME_LEVEL_M + sinkM) {
    deeper.push(visit);
    if (deeper.length > MOST_DEEPER_VISITS) dismissBefore(tracker, deeper[1].at);
    if (showsDeeperSurface(visit, doubtOf(tracker))) sinkTo(tracker, visit.levelM);
    return;
  }
  const seconds = glimpse !== undefined && Math.abs(glimpse.levelM - visit.levelM) < JUMP_M;
  tracker.glimpse = !seconds && isGlimpse(tracker, visit) ? visit : undefined;
  if (tracker.glimpse) return;
  const offsetM = hasSeenSurface(tracker) ? Math.min(visit.levelM, line.offsetM + sinkM) : visit.levelM;
  if (seconds) surfaceAt(tracker, glimpse, offsetM);
  surfaceAt(tracker, visit, offsetM);
}

/** Gives up waiting for the samples before `position`, which keep the offset as it is. */
export function giveUpTo(tracker: SurfaceTracker, position: number, mark: number): void {
  dismissBefore(tracker, position);
  holdTo(tracker.line, position, mark);
}

/** Settles the samples before `position` on the evidence so far. */
export function conclude(tracker: SurfaceTracker, position: number, nowS: number): void {
  const { deeper } = tracker;
  const neverSeen = !hasSeenSurface(tracker);
  if (deeper.length > 0 && tracker.missShare < 0.5) {
    const top = deeper.reduce((best, visit) => (visit.levelM < best.levelM ? visit : best));
    if (suggestsDeeperSurface(top, doubtOf(tracker), neverSeen)) sinkTo(tracker, top.levelM, Mark.offsetWarmingUp);
  }
  giveUpTo(tracker, position, isAdrift(tracker, nowS) ? Mark.offsetUncertain : 0);
}
