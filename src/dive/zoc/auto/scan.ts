import { type Frame, Mark } from "../../../model/frame.js";
import { pushNumbers } from "../number-queue.js";
import { depthsBetween } from "./readings.js";
import {
  conclude,
  giveUpTo,
  isWithinReach,
  noteVisit,
  type SurfaceTracker,
  surfaceTracker,
} from "./surface-tracker.js";
import { hasSeenSurface, STALE_S } from "./track-record.js";
import { beginStay, isVisit, LONGEST_STAY_S, noStay, type Stay, visitOf } from "./visits.js";

/** The pass over the samples that finds visits for the tracker. */
export interface Scan {
  tracker: SurfaceTracker;
  stay: Stay;
  /** The position of the next sample, and the time that the record has covered. */
  position: number;
  nowS: number;
  /** The last reading that was believed, when it came, and the step that led to it. */
  lastM: number;
  lastS: number;
  lastStepM: number;
  /** How many readings since then have been set aside as a spike. */
  spikeSamples: number;
  /** The shallowest reading believed so far. */
  shallowestM: number;
}

const SPIKE_M = 2;
/** A spike starts with a step this many times the one before. */
const SPIKE_ABRUPTNESS = 3;
const LONGEST_SPIKE_SAMPLES = 5;
/** With no depth for this long the animal is ashore, and no surfacing is worth waiting for. */
const ASHORE_S = 600;
/** How long a sample may wait for its offset, within these numbers of samples. */
const LONGEST_WAIT_S = 2.5 * 3600;
const FEWEST_WAITING = 32;
const MOST_WAITING = 2 ** 18;

export function startScan(): Scan {
  const last = { lastM: Number.NaN, lastS: 0, lastStepM: 0, spikeSamples: 0 };
  return { tracker: surfaceTracker(), stay: noStay(), position: 0, nowS: 0, ...last, shallowestM: Infinity };
}

/** Whether the record is young and the surface still to be found. */
export function isWarmingUp({ tracker, nowS }: Scan): boolean {
  return !hasSeenSurface(tracker.record) && nowS < STALE_S;
}

/** The best guess at the offset now. While warming up, that is the shallowest reading that could be the surface. */
export function guessOffsetM(scan: Scan): number {
  const { tracker, shallowestM } = scan;
  return isWarmingUp(scan) && isWithinReach(tracker, shallowestM) ? shallowestM : tracker.line.offsetM;
}

function endStay(scan: Scan, departed: boolean): void {
  const { stay, tracker, position, nowS } = scan;
  if (isVisit(stay, nowS) && isWithinReach(tracker, stay.leastM)) {
    const visit = visitOf(stay, tracker.line.readings, position, nowS, departed);
    noteVisit(tracker, visit);
    stay.deepestM = stay.leastM;
    stay.carriedDiveM = departed ? 0 : visit.diveM;
  } else stay.carriedDiveM = 0;
  stay.opening = false;
  beginStay(stay, position, nowS, Infinity);
}

/** After a gap or a dry spell the animal may be anywhere, and the sensor may have changed. */
function breakRecord(scan: Scan): void {
  endStay(scan, false);
  scan.stay.deepestM = -Infinity;
  scan.stay.opening = true;
  scan.tracker.record.support = 0;
  scan.lastM = Number.NaN;
  scan.spikeSamples = 0;
}

/** Whether the reading is one of a few that leap above the surface. Once they have passed they are forgotten. */
function isSpike(scan: Scan, depthM: number): boolean {
  const riseM = scan.lastM - depthM;
  const { spikeSamples, position } = scan;
  if (riseM > SPIKE_M) {
    const leaps =
      spikeSamples > 0 || (riseM > SPIKE_ABRUPTNESS * scan.lastStepM && depthM < guessOffsetM(scan) - SPIKE_M);
    if (leaps && ++scan.spikeSamples <= LONGEST_SPIKE_SAMPLES) return true;
  } else if (spikeSamples > 0) {
    depthsBetween(scan.tracker.line.readings, position - spikeSamples, position).fill(Number.NaN);
  }
  scan.spikeSamples = 0;
  return false;
}

function follow(scan: Scan, depthM: number): void {
  const { stay } = scan;
  if (depthM > stay.leastM + stay.bandM) endStay(scan, true);
  else if (depthM >= stay.firstM - stay.bandM && scan.nowS - stay.startS >= LONGEST_STAY_S) endStay(scan, false);
  if (depthM < stay.firstM - stay.bandM) beginStay(stay, scan.position, scan.nowS, depthM);
  else if (depthM < stay.leastM) {
    stay.leastM = depthM;
    stay.at = scan.position;
  }
  if (depthM > stay.deepestM) stay.deepestM = depthM;
  if (depthM < scan.shallowestM) scan.shallowestM = depthM;
  scan.lastStepM = Math.abs(depthM - scan.lastM) || 0;
  scan.lastM = depthM;
  scan.lastS = scan.nowS;
}

/** Settles every sample so far, as if the record ended here. */
export function endScan(scan: Scan): void {
  breakRecord(scan);
  conclude(scan.tracker, scan.position, scan.nowS);
}

function passMissing(scan: Scan): void {
  if (scan.nowS - scan.lastS < ASHORE_S) return;
  endScan(scan);
  // Time ashore before the first reading does not age the record.
  if (scan.shallowestM === Infinity) scan.nowS = 0;
  scan.lastS = scan.nowS;
}

/** Takes in the frame's samples. The offsets that they settle are added to the tracker's line. */
export function scanFrame(scan: Scan, { depthM, intervalS, marks }: Frame): void {
  const { tracker } = scan;
  const { readings } = tracker.line;
  pushNumbers(readings.depthsM, depthM);
  for (let i = 0; i < depthM.length; i++) {
    if (marks[i] & Mark.segmentStart) breakRecord(scan);
    if (Number.isNaN(depthM[i])) passMissing(scan);
    else if (!isSpike(scan, depthM[i])) follow(scan, depthM[i]);
    scan.nowS += intervalS[i];
    const waiting = ++scan.position - readings.first;
    if (waiting >= MOST_WAITING || (waiting * intervalS[i] > LONGEST_WAIT_S && waiting > FEWEST_WAITING)) {
      giveUpTo(tracker, readings.first + (waiting >> 3), Mark.offsetUncertain);
    }
  }
}
