import type { Visit } from "./visits.js";

/** What is known when the latest visits have all been deeper than the offset. */
export interface Doubt {
  /** Those visits, oldest first. */
  visits: Visit[];
  offsetM: number;
  /** When the surface was last seen at that offset. */
  seenS: number;
  /** Whether the offset rests on little: the record has just begun, or has had a break. */
  weak: boolean;
  /** The share of this animal's turning points that fall short of the surface. */
  missShare: number;
  /** Whether the record shows the sensor jumping to this visit's level. */
  jumpedTo(visit: Visit): boolean;
}

/** The visits around one, for as long as none is shallower than it. */
interface Run {
  /** Those at its level. */
  agreeing: Visit[];
  /** Their share of the turning points. */
  share: number;
  /** The time spent in them, and the time since the animal was last shallower. */
  dwellS: number;
  lengthS: number;
  /** Whether it goes back to when the surface was last seen. */
  whole: boolean;
}

/** Visits this close are at one level. */
export const SAME_LEVEL_M = 0.6;
/** A turning point much deeper than a level says nothing against it. */
const RIVAL_RANGE_M = 12;
const LEAST_SHARE = 0.4;
/** The accepted risk that a run of turning points all fell short of the surface by chance. */
const CHANCE = 0.002;
const FEWEST_RETURNS = 3;
const MOST_RETURNS = 8;
/** A return counts if the dive before it went as far below as the level moved, or this far. */
const CLEAR_DIVE_M = 6;
/** After a dive this many times deeper than the level moved, each `BREATHING_S` spent there counts as a return. */
const DEEP_DIVE_RATIO = 5;
const BREATHING_S = 120;
const SHORTEST_RUN_S = 600;
/** Longer than nearly any seal rests on the seabed. */
const LONG_REST_S = 2400;
/** A level less than this much deeper is more likely drift than the seabed. */
const DRIFT_M = 3;
const PAUSE_S = 10;

function runAround(visit: Visit, { visits, seenS }: Doubt): Run {
  const shallower = visits.findLastIndex(({ levelM }) => levelM < visit.levelM - SAME_LEVEL_M);
  const near = visits.slice(shallower + 1).filter(({ levelM }) => levelM < visit.levelM + RIVAL_RANGE_M);
  const agreeing = near.filter(({ levelM }) => levelM <= visit.levelM + SAME_LEVEL_M);
  return {
    agreeing,
    share: agreeing.length / near.length,
    dwellS: agreeing.reduce((sum, { startS, endS }) => sum + endS - startS, 0),
    lengthS: agreeing[agreeing.length - 1].endS - (shallower < 0 ? seenS : visits[shallower].endS),
    whole: shallower < 0,
  };
}

function returnsIn({ agreeing }: Run, movedM: number): number {
  let returns = 0;
  for (const { arrived, diveM, startS, endS } of agreeing) {
    if (arrived && diveM >= Math.min(movedM, CLEAR_DIVE_M)) returns++;
    if (diveM >= DEEP_DIVE_RATIO * movedM) returns += Math.floor((endS - startS) / BREATHING_S);
  }
  return returns;
}

function returnsNeeded(missShare: number): number {
  return Math.min(Math.max(Math.log(CHANCE) / Math.log(missShare), FEWEST_RETURNS), MOST_RETURNS);
}

/**
 * Whether the newest visit shows that the surface now reads deeper: the sensor was seen to jump there, or the animal
 * keeps coming back there and no higher, or it has stayed there for longer than it could hold its breath.
 */
export function showsDeeperSurface(visit: Visit, doubt: Doubt): boolean {
  const run = runAround(visit, doubt);
  const [first] = run.agreeing;
  const movedM = visit.levelM - doubt.offsetM;
  if (run.dwellS >= LONG_REST_S && run.dwellS >= run.lengthS / 2) {
    return doubt.weak || movedM < DRIFT_M || first.diveM > 0 || returnsIn(run, movedM) > 0 || doubt.jumpedTo(first);
  }
  if (!visit.departed || run.share < LEAST_SHARE) return false;
  const longEnough = run.lengthS >= (run.whole ? SHORTEST_RUN_S : LONG_REST_S);
  if (longEnough && returnsIn(run, movedM) >= returnsNeeded(doubt.missShare)) return true;
  return run.whole && run.dwellS >= PAUSE_S && doubt.jumpedTo(first);
}

/** With no more evidence to come: whether the shallowest of the visits is more likely the surface than not. */
export function suggestsDeeperSurface(visit: Visit, doubt: Doubt, neverSeen: boolean): boolean {
  const run = runAround(visit, doubt);
  if (run.share < LEAST_SHARE || run.dwellS < PAUSE_S) return false;
  if (neverSeen) return run.dwellS >= run.lengthS / 20;
  const returns = returnsIn(run, visit.levelM - doubt.offsetM);
  return returns > returnsNeeded(doubt.missShare) / 2 || (returns > 0 && doubt.jumpedTo(run.agreeing[0]));
}
