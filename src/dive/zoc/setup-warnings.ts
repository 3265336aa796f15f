import type { Frame } from "../../model/frame.js";
import type { Warning } from "../../model/results.js";
import type { Emit } from "../stage.js";

/** A tally of the first uncorrected depths, enough to see that they are being read the wrong way. */
export interface DepthTally {
  readings: number;
  coveredS: number;
  nextCheckS: number;
  firstM: number;
  leastM: number;
  greatestM: number;
  /** Readings shallower than one atmosphere, and at it. */
  aboveAtmosphere: number;
  atAtmosphere: number;
  /** Readings clearly below the surface, clearly above it, and too far above it for any offset. */
  submerged: number;
  airborne: number;
  farAirborne: number;
  /** Trips from the surface to clearly above it. */
  flights: number;
  inFlight: boolean;
  warned: boolean;
}

/** The air's pressure as a depth, from a storm over sea water to a high over fresh water. */
const ATMOSPHERE_M = { from: 9, to: 11.2 };
const SURFACE_M = 3;
const AIRBORNE_M = -5;
const FAR_AIRBORNE_M = -30;
const FEWEST_READINGS = 30;
/** Shares of the readings: no more than spikes make up, too many for spikes, and the least spent at the surface. */
const STRAY_SHARE = 0.002;
const CLEAR_SHARE = 0.01;
const SURFACE_SHARE = 0.05;
const FEWEST_FLIGHTS = 3;
const LEAST_RANGE_M = 10;
const CHECK_EVERY_S = 3600;
/** Later than this, drift could give the same signs. */
const LAST_CHECK_S = 24 * 3600;

const ABSOLUTE_PRESSURE: Warning = {
  kind: "warning",
  code: "absolute-pressure",
  message: "the surface reads about 10 m, as it does when the air's pressure is included; try --pressure absolute",
};
const UPSIDE_DOWN: Warning = {
  kind: "warning",
  code: "upside-down",
  message: "depth looks upside down: it goes well below zero and hardly above; try --depth-scale -1",
};

export function depthTally(): DepthTally {
  const counts = { readings: 0, aboveAtmosphere: 0, atAtmosphere: 0, submerged: 0, airborne: 0, farAirborne: 0 };
  const range = { firstM: 0, leastM: Infinity, greatestM: -Infinity };
  return { ...counts, ...range, coveredS: 0, nextCheckS: CHECK_EVERY_S, flights: 0, inFlight: false, warned: false };
}

function count(tally: DepthTally, depthM: number): void {
  if (tally.readings++ === 0) tally.firstM = depthM;
  tally.leastM = Math.min(tally.leastM, depthM);
  tally.greatestM = Math.max(tally.greatestM, depthM);
  if (depthM < ATMOSPHERE_M.from) tally.aboveAtmosphere++;
  else if (depthM <= ATMOSPHERE_M.to) tally.atAtmosphere++;
  if (depthM > SURFACE_M) tally.submerged++;
  if (depthM < FAR_AIRBORNE_M) tally.farAirborne++;
  if (depthM < AIRBORNE_M) {
    tally.airborne++;
    if (!tally.inFlight) tally.flights++;
    tally.inFlight = true;
  } else if (depthM > -SURFACE_M / 2) tally.inFlight = false;
}

function warningFor(tally: DepthTally): Warning | undefined {
  const share = (readings: number): number => readings / tally.readings;
  if (share(tally.aboveAtmosphere) < STRAY_SHARE && share(tally.atAtmosphere) > SURFACE_SHARE) return ABSOLUTE_PRESSURE;
  if (share(tally.submerged) >= STRAY_SHARE || share(tally.airborne) < CLEAR_SHARE) return undefined;
  const leavesZero = Math.abs(tally.firstM) < SURFACE_M && tally.flights >= FEWEST_FLIGHTS;
  const roamsFar = share(tally.farAirborne) > CLEAR_SHARE && tally.greatestM - tally.leastM > LEAST_RANGE_M;
  return leavesZero || roamsFar ? UPSIDE_DOWN : undefined;
}

/** Warns, once, if the depths so far look like absolute pressure or are upside down. */
export function checkTally(tally: DepthTally, emit: Emit): void {
  const warning = tally.warned || tally.readings < FEWEST_READINGS ? undefined : warningFor(tally);
  if (!warning) return;
  tally.warned = true;
  emit(warning);
}

/** Adds the frame's depths to the tally, and checks it after each hour of the first day of readings. */
export function tallyDepths(tally: DepthTally, { depthM, intervalS }: Frame, emit: Emit): void {
  for (let i = 0; i < depthM.length && tally.coveredS < LAST_CHECK_S; i++) {
    if (Number.isNaN(depthM[i])) continue;
    count(tally, depthM[i]);
    tally.coveredS += intervalS[i];
    if (tally.coveredS < tally.nextCheckS) continue;
    tally.nextCheckS = tally.coveredS + CHECK_EVERY_S;
    checkTally(tally, emit);
  }
}
