import { Mark } from "../../../model/frame.js";
import { numberQueue } from "../number-queue.js";
import { BREATHING_S, findDeeperSurface, SAME_LEVEL_M, suggestsDeeperSurface } from "./deeper-surface.js";
import { holdTo, moveTo, type OffsetLine, startAt } from "./offset-line.js";
import { depthsBetween } from "./readings.js";
import { findJump } from "./sensor-jump.js";
import {
  allowedDriftM,
  allowedSinkM,
  blankRecord,
  hasSeenSurface,
  isAdrift,
  JUMP_M,
  recordClaim,
  recordMiss,
  recordSurfacing,
  seldomSurfaces,
  type TrackRecord,
} from "./track-record.js";
import { shallowest, type Visit } from "./visits.js";

/** Decides which visits were surfacings, and draws the offset through them. */
export interface SurfaceTracker {
  line: OffsetLine;
  record: TrackRecord;
  /** Visits since the last surfacing, all deeper than the offset: either parts of dives, or the surface has moved. */
  deeper: Visit[];
  /** A visit too brief to move the offset alone, which waits for a second. */
  glimpse: Visit | undefined;
}

/** The surface reads no more than this below the offset, which starts at 0. */
const REACH_M = 17;
const GLIMPSE_SAMPLES = 2;
/** A long pause before a dive this many times deeper than the pause was at the surface, not on the seabed. */
const LONG_DIVE_RATIO = 20;
const MOST_DEEPER_VISITS = 128;

export function surfaceTracker(): SurfaceTracker {
  const line = { readings: { depthsM: numberQueue(), first: 0 }, offsetM: 0, pieces: [] };
  return { line, record: blankRecord(), deeper: [], glimpse: undefined };
}

/** Whether the surface could read this deep. */
export function isWithinReach({ line, record }: SurfaceTracker, depthM: number): boolean {
  return depthM <= Math.max(line.offsetM, record.firmM) + REACH_M;
}

function dismissBefore({ line, record, deeper }: SurfaceTracker, position: number): void {
  while (deeper.length > 0 && deeper[0].at < position) recordMiss(record, deeper.splice(0, 1)[0], line.offsetM);
}

/** The first offset found holds back to the start, unless the record shows an earlier surface at another level. */
function lookBehindFirst(tracker: SurfaceTracker, visit: Visit, offsetM: number): void {
  const top = shallowest(tracker.deeper.filter(({ at }) => at < visit.at));
  if (!top) return;
  const jumpM = offsetM - top.levelM;
  const breathed = top.departed && top.endS - top.startS >= BREATHING_S && visit.diveM >= LONG_DIVE_RATIO * -jumpM;
  if (breathed || findJump(depthsBetween(tracker.line.readings, top.at, visit.at + 2), jumpM) >= 0) {
    surfaceAt(tracker, top, top.levelM);
  }
}

function surfaceAt(tracker: SurfaceTracker, visit: Visit, offsetM: number): void {
  const { line, record, deeper } = tracker;
  if (!hasSeenSurface(record)) lookBehindFirst(tracker, visit, offsetM);
  dismissBefore(tracker, visit.at);
  if (deeper[0] === visit) deeper.shift();
  if (!hasSeenSurface(record)) startAt(line, visit.at, offsetM);
  const fromM = line.offsetM;
  const mark = seldomSurfaces(record) ? Mark.offsetUncertain : 0;
  const jumped = moveTo(line, visit.at, offsetM, allowedDriftM(record, visit.startS), mark);
  recordSurfacing(record, visit, fromM, offsetM, jumped);
}

/** Takes as surfacings those of the deeper visits that no later one rises above, down to `levelM`. */
function sinkTo(tracker: SurfaceTracker, levelM: number): void {
  const visits = [...tracker.deeper];
  const fromM = tracker.line.offsetM;
  visits.forEach((visit, index) => {
    const ceilingM = Math.min(...visits.slice(index).map((later) => later.levelM));
    if (visit.levelM <= Math.min(ceilingM, levelM) + SAME_LEVEL_M) surfaceAt(tracker, visit, ceilingM);
  });
  recordClaim(tracker.record, fromM, levelM);
}

/** Whether the visit is so brief, and so far above what is known, that it could be a spike. */
function isGlimpse({ line, record }: SurfaceTracker, visit: Visit): boolean {
  return visit.samples <= GLIMPSE_SAMPLES && (!hasSeenSurface(record) || visit.levelM < line.offsetM - JUMP_M);
}

/** Takes in the next visit. One at or above the offset is a surfacing at once; a deeper one waits for others. */
export function noteVisit(tracker: SurfaceTracker, visit: Visit): void {
  const { line, record, deeper, glimpse } = tracker;
  const lowestM = line.offsetM + allowedSinkM(record, visit.endS);
  if (visit.levelM > lowestM + SAME_LEVEL_M) {
    deeper.push(visit);
    if (deeper.length > MOST_DEEPER_VISITS) dismissBefore(tracker, deeper[1].at);
    const top = findDeeperSurface(visit, tracker);
    if (top) sinkTo(tracker, top.levelM);
    return;
  }
  const seconds = glimpse !== undefined && Math.abs(glimpse.levelM - visit.levelM) < JUMP_M;
  tracker.glimpse = !seconds && isGlimpse(tracker, visit) ? visit : undefined;
  if (tracker.glimpse) return;
  const offsetM = hasSeenSurface(record) ? Math.min(visit.levelM, lowestM) : visit.levelM;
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
  let top = shallowest(tracker.deeper);
  while (top && suggestsDeeperSurface(top, tracker, nowS)) {
    sinkTo(tracker, top.levelM);
    top = shallowest(tracker.deeper);
  }
  giveUpTo(tracker, position, isAdrift(tracker.record, nowS) ? Mark.offsetUncertain : 0);
}
