import { jumpBefore, type OffsetLine } from "./offset-line.js";
import { hasSeenSurface, isFirm, STALE_S, seldomSurfaces, type TrackRecord } from "./track-record.js";
import { headsFor, shallowest, type Visit } from "./visits.js";

/** What is known when every visit since the last surfacing has been deeper than the offset. */
interface Doubt {
  line: OffsetLine;
  record: TrackRecord;
  deeper: Visit[];
}

/** The visits around one, for as long as none is shallower than it. */
interface Run {
  /** How far below the offset its level is. */
  movedM: number;
  /** The visits at that level. */
  agreeing: Visit[];
  /** Their share of the turning points that head for it. */
  share: number;
  samples: number;
  /** The time spent at that level, and near it. */
  dwellS: number;
  nearS: number;
  /** The last visit that was shallower, if there has been one since the last surfacing. */
  after: Visit | undefined;
  /** The time since the animal was last shallower. */
  lengthS: number;
}

/** Visits this close are at one level. */
export const SAME_LEVEL_M = 0.6;
/** A resting animal stays within this of one level, even on a coarse sensor. */
const NEAR_LEVEL_M = 1.5;
const LEAST_SHARE = 0.4;
/** The accepted risk that a run of turning points all fell short of the surface by chance. */
const CHANCE = 0.002;
const FEWEST_RETURNS = 3;
const MOST_RETURNS = 8;
/** A return counts if the dive before it went as far below as the level moved, or this far. */
const CLEAR_DIVE_M = 6;
/**
 * A whale gives few returns, but long ones: after a dive this many times deeper than the level moved, each
 * `BREATHING_S` counts as another, provided that the animal seldom stops short of the surface.
 */
const DEEP_DIVE_RATIO = 5;
export const BREATHING_S = 120;
const RELIABLE_MISS_SHARE = 0.25;
const SHORTEST_RUN_S = 600;
/** Longer than nearly any seal rests on the seabed. */
const LONG_REST_S = 2400;
/** A rest less than this much deeper is more likely drift than the seabed. */
const DRIFT_M = 3;
/** The same, for a sensor that has just entered the water. */
const SETTLING_M = 7;
/** The least that counts as stopping at a level. */
const PAUSE_S = 10;
const PAUSE_SAMPLES = 4;
/** Slow sampling makes any step look sudden, so a jump must be followed by this many readings at its level. */
const AFTER_JUMP_SAMPLES = 30;

function timeIn(visits: Visit[]): number {
  return visits.reduce((sum, { startS, endS }) => sum + endS - startS, 0);
}

function runAround({ levelM }: Visit, { line, record, deeper }: Doubt): Run {
  const shallower = deeper.findLastIndex((visit) => visit.levelM < levelM - SAME_LEVEL_M);
  const after: Visit | undefined = deeper[shallower];
  const run = deeper.slice(shallower + 1);
  const agreeing = run.filter((visit) => visit.levelM <= levelM + SAME_LEVEL_M);
  const rivals = run.filter((visit) => visit.levelM > levelM + SAME_LEVEL_M && headsFor(visit, levelM));
  const sinceS = after?.endS ?? (hasSeenSurface(record) ? record.seenS : deeper[0].startS);
  return {
    movedM: levelM - line.offsetM,
    agreeing,
    share: agreeing.length / (agreeing.length + rivals.length),
    samples: agreeing.reduce((sum, visit) => sum + visit.samples, 0),
    dwellS: timeIn(agreeing),
    nearS: timeIn(run.filter((visit) => visit.levelM <= levelM + NEAR_LEVEL_M)),
    after,
    lengthS: agreeing[agreeing.length - 1].endS - sinceS,
  };
}

function returnsIn({ movedM, agreeing, nearS }: Run, { missShare }: TrackRecord): number {
  const returns = agreeing.filter(({ arrived, diveM }) => arrived && diveM >= Math.min(movedM, CLEAR_DIVE_M)).length;
  const breathing = missShare < RELIABLE_MISS_SHARE && agreeing.some(({ diveM }) => diveM >= DEEP_DIVE_RATIO * movedM);
  return returns + (breathing ? Math.floor(nearS / BREATHING_S) : 0);
}

function returnsNeeded({ missShare }: TrackRecord): number {
  return Math.min(Math.max(Math.log(CHANCE) / Math.log(missShare), FEWEST_RETURNS), MOST_RETURNS);
}

function beginsWithJump({ agreeing: [first], after }: Run, line: OffsetLine): boolean {
  return jumpBefore(line, first.at, first.levelM) > (after?.at ?? -1);
}

/** A rest that the animal swam down to, from a surface that is well known, is the seabed however long it lasts. */
function isSurfaceRest(run: Run, nowS: number, { line, record }: Doubt): boolean {
  const [first] = run.agreeing;
  if (run.nearS < LONG_REST_S * Math.sqrt(record.caution) || run.nearS < (nowS - first.startS) / 2) return false;
  if (record.support === 0) return true;
  if (seldomSurfaces(record)) return false;
  return run.movedM < (isFirm(record) ? DRIFT_M : SETTLING_M) || first.diveM > 0 || beginsWithJump(run, line);
}

/** The shallowest part of the stay that `visit` ended. A sensor that is warming up reads deeper in each later part. */
function topOfStay(visit: Visit, visits: Visit[]): Visit {
  const first = visits.findLastIndex(({ startS }, i) => visits[i - 1]?.endS !== startS || visits[i - 1].departed);
  return shallowest(visits.slice(first)) ?? visit;
}

function keepsReturning(run: Run, { line, record }: Doubt): boolean {
  if (run.share < LEAST_SHARE) return false;
  const returns = returnsIn(run, record);
  const shortestS = SHORTEST_RUN_S * record.caution * (run.after ? 2 : 1);
  if (run.lengthS >= shortestS && returns >= returnsNeeded(record)) return true;
  const stayed = run.dwellS >= PAUSE_S && (run.samples >= AFTER_JUMP_SAMPLES || returns >= FEWEST_RETURNS);
  return stayed && beginsWithJump(run, line);
}

/**
 * The visit at whose level the surface now reads, if the newest one shows that it has moved deeper: the animal has
 * rested there for longer than it could hold its breath, or keeps coming back there and no higher, or the sensor was
 * seen to jump there.
 */
export function findDeeperSurface(visit: Visit, doubt: Doubt): Visit | undefined {
  if (isSurfaceRest(runAround(visit, doubt), visit.endS, doubt)) return visit;
  if (!visit.departed) return undefined;
  const top = topOfStay(visit, doubt.deeper);
  return keepsReturning(runAround(top, doubt), doubt) ? top : undefined;
}

/** With no more evidence to come: whether the shallowest of the visits is more likely the surface than not. */
export function suggestsDeeperSurface(visit: Visit, doubt: Doubt, nowS: number): boolean {
  const { line, record } = doubt;
  const run = runAround(visit, doubt);
  const paused = run.dwellS >= PAUSE_S && run.samples >= PAUSE_SAMPLES;
  if (!paused || run.share < LEAST_SHARE || record.missShare > 1 - LEAST_SHARE || record.caution > 2) return false;
  if (!hasSeenSurface(record) && nowS < STALE_S) return true;
  const returns = returnsIn(run, record);
  return returns > returnsNeeded(record) / 2 || (returns > 0 && beginsWithJump(run, line));
}
