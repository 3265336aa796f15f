import { depthsBetween, type Readings } from "./readings.js";
import { levelOf, noiseOf } from "./surface-level.js";

/** A stay at one level that might be the surface: a shallow turning point, or a few minutes of a rest. */
export interface Visit {
  levelM: number;
  /** The position of its shallowest reading. */
  at: number;
  samples: number;
  /** On the record's own clock, which stands still in gaps. */
  startS: number;
  endS: number;
  /** How far below it the animal had been since the last turning point; 0 if it came from above. */
  diveM: number;
  /** Whether it began with coming up from that dive, and whether it ended with going down. */
  arrived: boolean;
  departed: boolean;
}

/** The stay in progress, and what is remembered from earlier ones. */
export interface Stay {
  from: number;
  startS: number;
  firstM: number;
  leastM: number;
  at: number;
  /** The deepest reading since the last turning point. */
  deepestM: number;
  /** The `diveM` of the visit that this stay continues. */
  carriedDiveM: number;
  /** Whether it is the first since the start of the record, or a break in it. */
  opening: boolean;
  noiseM: number;
  /** The change of depth that ends a stay. */
  bandM: number;
}

/** Wider than waves and the steps of a coarse sensor. */
const BAND_M = 2;
/** A stay this long is a visit even if it is no turning point. */
const REST_S = 60;
/** A longer stay is cut into visits, so that drift is followed through it. */
export const LONGEST_STAY_S = 300;
/** Fewer readings say too little about noise. */
const NOISE_SAMPLES = 12;
/** Swimming that is sampled more slowly looks like noise, so then only long stays count. */
const NOISE_INTERVAL_S = 1.5;
/** Waves and swimming can only add to the zigzag, so the estimate falls faster than it rises. */
const NOISE_RISE = 0.05;
const NOISE_FALL = 0.5;
const MOST_NOISE_M = 0.6;

/** Whether the visit is a turning point that came most of the way up to `levelM`, and so no wiggle within a dive. */
export function headsFor(visit: Visit, levelM: number): boolean {
  return visit.arrived && visit.diveM >= visit.levelM - levelM;
}

export function shallowest(visits: Visit[]): Visit | undefined {
  return visits.reduce((best, visit) => (visit.levelM < best.levelM ? visit : best), visits[0]);
}

/** The state before any reading. */
export function noStay(): Stay {
  const empty = { from: 0, startS: 0, firstM: Infinity, leastM: Infinity, at: 0 };
  return { ...empty, deepestM: -Infinity, carriedDiveM: 0, opening: true, noiseM: Number.NaN, bandM: BAND_M };
}

export function beginStay(stay: Stay, position: number, nowS: number, depthM: number): void {
  stay.from = position;
  stay.at = position;
  stay.startS = nowS;
  stay.firstM = depthM;
  stay.leastM = depthM;
}

function learnNoise(stay: Stay, depthsM: Float64Array, lengthS: number): void {
  const telling = lengthS >= LONGEST_STAY_S || lengthS < depthsM.length * NOISE_INTERVAL_S;
  if (depthsM.length < NOISE_SAMPLES || !telling) return;
  const noiseM = Math.min(noiseOf(depthsM), MOST_NOISE_M);
  if (Number.isNaN(stay.noiseM)) stay.noiseM = noiseM;
  else stay.noiseM += (noiseM - stay.noiseM) * (noiseM > stay.noiseM ? NOISE_RISE : NOISE_FALL);
  stay.bandM = BAND_M + 2 * stay.noiseM;
}

/** Whether the stay is more than a step on the way down. The first after a break in the record always is. */
export function isVisit(stay: Stay, nowS: number): boolean {
  if (stay.leastM === Infinity) return false;
  const turned = stay.deepestM - stay.leastM > stay.bandM;
  return turned || stay.carriedDiveM > 0 || nowS - stay.startS >= REST_S || stay.opening;
}

/** The stay as a visit, now that it has ended just before `position`. */
export function visitOf(stay: Stay, readings: Readings, position: number, nowS: number, departed: boolean): Visit {
  const { leastM, at, startS } = stay;
  const depthsM = depthsBetween(readings, stay.from, position);
  const arrived = stay.deepestM - leastM > stay.bandM;
  const diveM = arrived ? stay.deepestM - leastM : stay.carriedDiveM;
  learnNoise(stay, depthsM, nowS - startS);
  const levelM = stay.noiseM > 0 ? levelOf(depthsM, leastM, stay.noiseM) : leastM;
  return { levelM, at, samples: position - stay.from, startS, endS: nowS, diveM, arrived, departed };
}
