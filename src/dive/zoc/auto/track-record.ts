import { headsFor, type Visit } from "./visits.js";

/** What the surfacings so far say about this animal and this sensor. */
export interface TrackRecord {
  /** When the surface was last seen; NaN if never. */
  seenS: number;
  /** How many surfacings have borne out the offset since the start, a break or a jump. */
  support: number;
  /** The last offset that had firm support. */
  firmM: number;
  /** How far the offset drifted in about the last `TREND_S`. */
  trendM: number;
  /** The running share of turning points that headed for the surface and fell short. */
  missShare: number;
  /** Halfway down to the last deeper surface that was believed, and when. A surfacing above there refutes it. */
  claimM: number;
  claimS: number;
  /** 1 at best. It doubles with each refutation, and wears off with time. */
  caution: number;
}

/** A sudden change of more than this is a jump, not drift. */
export const JUMP_M = 2;
const FIRM_SUPPORT = 4;
const TREND_S = 2 * 3600;
/** How fast, beyond its trend, and how far the offset may sink on the word of one surfacing. */
const SINK_M_PER_S = 2 / 3600;
const MOST_SINK_M = 1;
const FIRST_MISS_SHARE = 0.2;
const MISS_MEMORY = 1 / 32;
/** After this long, a return to the old level is taken for a second fault of the sensor. */
const CLAIM_S = 12 * 3600;
const CAUTION_HALF_LIFE_S = 3 * 86_400;
const MOST_CAUTION = 10;
/** Past either of these the animal is seldom at the surface, if ever. */
const FISH_MISS_SHARE = 0.85;
const FISH_CAUTION = 4;
/** Longer than nearly any air-breather's dive. */
export const STALE_S = 2 * 3600;

export function blankRecord(): TrackRecord {
  const claim = { claimM: -Infinity, claimS: 0, caution: 1 };
  return { seenS: Number.NaN, support: 0, firmM: 0, trendM: 0, missShare: FIRST_MISS_SHARE, ...claim };
}

export function hasSeenSurface({ seenS }: TrackRecord): boolean {
  return !Number.isNaN(seenS);
}

export function isFirm({ support }: TrackRecord): boolean {
  return support >= FIRM_SUPPORT;
}

export function seldomSurfaces({ missShare, caution }: TrackRecord): boolean {
  return missShare > FISH_MISS_SHARE || caution > FISH_CAUTION;
}

/** Whether there is no recent surfacing to trust the offset by. */
export function isAdrift(record: TrackRecord, nowS: number): boolean {
  return !(nowS - record.seenS < STALE_S) || seldomSurfaces(record);
}

/** How much deeper than the offset a lone surfacing at `nowS` may move it. */
export function allowedSinkM(record: TrackRecord, nowS: number): number {
  if (!hasSeenSurface(record)) return MOST_SINK_M;
  if (record.caution > FISH_CAUTION) return 0;
  const rate = SINK_M_PER_S * (1 - record.missShare) + Math.max(record.trendM, 0) / TREND_S;
  return Math.min(rate * (nowS - record.seenS), MOST_SINK_M);
}

/** The most that drift alone could have moved the offset by `nowS`. Across a break, any clear change is a jump. */
export function allowedDriftM({ support, seenS }: TrackRecord, nowS: number): number {
  return support === 0 ? MOST_SINK_M : JUMP_M + SINK_M_PER_S * (nowS - seenS);
}

/** Records a visit that turned out to be part of a dive. */
export function recordMiss(record: TrackRecord, visit: Visit, offsetM: number): void {
  if (headsFor(visit, offsetM)) record.missShare += (1 - record.missShare) * MISS_MEMORY;
}

/** Records a surfacing that moved the offset between two levels; `jumped` if the sensor was seen to jump. */
export function recordSurfacing(record: TrackRecord, visit: Visit, fromM: number, toM: number, jumped: boolean): void {
  const elapsedS = hasSeenSurface(record) ? visit.endS - record.seenS : 0;
  const drifted = Math.abs(toM - fromM) <= JUMP_M;
  if (visit.arrived) record.missShare *= 1 - MISS_MEMORY;
  record.support = drifted ? record.support + 1 : 1;
  if (isFirm(record)) record.firmM = toM;
  record.trendM = record.trendM * Math.exp(-elapsedS / TREND_S) + (drifted && elapsedS > 0 ? toM - fromM : 0);
  record.caution = Math.max(record.caution * 0.5 ** (elapsedS / CAUTION_HALF_LIFE_S), 1);
  if (toM < record.claimM) {
    if (!jumped && visit.startS - record.claimS < CLAIM_S) record.caution = Math.min(2 * record.caution, MOST_CAUTION);
    record.claimM = -Infinity;
  }
  record.seenS = visit.endS;
}

/** Records that a run of deeper visits has just been believed. */
export function recordClaim(record: TrackRecord, fromM: number, toM: number): void {
  if (toM - fromM <= MOST_SINK_M) return;
  record.claimM = (fromM + toM) / 2;
  record.claimS = record.seenS;
}
