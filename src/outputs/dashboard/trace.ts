import { BLOCK_SAMPLES } from "../../store/blocks.js";
import { channelsOf } from "../../store/channels.js";
import { readCorrected } from "../../store/read-corrected.js";
import {
  type Block,
  blocksIn,
  divesIn,
  drySpells,
  eachProfilePoint,
  hasSamples,
  type MarkedDive,
  type Period,
} from "../../store/read-outline.js";
import type { Run } from "../../store/runs.js";
import type { Database } from "../../store/sql.js";
import { addOutlines, Series } from "./block-outlines.js";
import { type Band, Envelope } from "./envelope.js";

export const MOST_CHANNELS = 4;

/** A view of more samples than these blocks hold is drawn from the blocks' outlines. */
const MOST_BLOCKS_READ = 256;
const BLOCKS_A_PAGE = 8;

/** With more dives in view, their phases would be under a pixel or two wide. */
const MOST_MARKED_DIVES = 150;

export interface TraceRequest extends Period {
  points: number;
  channels: string[];
  mostBlocksRead?: number;
}

/** A period of a record, ready to draw. */
export interface Trace {
  /** What it was drawn from: a hub may have only the dives' broken-stick profiles. */
  source: "samples" | "outlines" | "profiles";
  /** False if some blocks with faults are left out for now; asking again adds more of them. */
  complete: boolean;
  intervalMs: number;
  timesMs: number[];
  raw: Band;
  depth: Band;
  offset: Band;
  channels: (Band & { name: string })[];
  dry: Period[];
  /** Empty if there are too many to tell apart. */
  dives: MarkedDive[];
}

/** The median block's step, which gaps do not sway; else the mean step of the samples in the first. */
function usualIntervalMs(db: Database, run: Run, blocks: Block[]): number {
  const full = blocks.filter(([, , endMs]) => endMs !== null);
  const spansMs = Float64Array.from(full, ([, startMs, endMs]) => Math.abs(Number(endMs) - startMs)).sort();
  if (spansMs.length > 2) return spansMs[spansMs.length >> 1] / (BLOCK_SAMPLES - 1);
  const firstSeq = Math.max((blocks[0]?.[0] ?? 0) - 1, 0) * BLOCK_SAMPLES + 1;
  const { timeMs } = readCorrected(db, run, firstSeq, firstSeq + BLOCK_SAMPLES, []);
  const stepsMs = timeMs.map((ms, i) => Math.abs(ms - timeMs[Math.max(i - 1, 0)])).sort();
  return stepsMs[stepsMs.length >> 1] || 1000;
}

/** Runs of blocks that follow one another, short enough to read at once. */
function pagesOf(blocks: Block[]): [first: number, last: number][] {
  const pages: [number, number][] = [];
  for (const [block] of blocks) {
    const page = pages.at(-1);
    if (page && page[1] === block - 1 && block - page[0] < BLOCKS_A_PAGE) page[1] = block;
    else pages.push([block, block]);
  }
  return pages;
}

function addSamples(db: Database, run: Run, blocks: Block[], channels: string[], envelope: Envelope): void {
  for (const [first, last] of pagesOf(blocks)) {
    const samples = readCorrected(db, run, first * BLOCK_SAMPLES + 1, (last + 1) * BLOCK_SAMPLES, channels);
    const columns = [samples.rawM, samples.depthM, samples.offsetM, ...channels.map((name) => samples.channels[name])];
    for (let i = 0; i < samples.timeMs.length; i++) {
      const slice = envelope.enter(samples.timeMs[i]);
      if (slice < 0) continue;
      for (let series = 0; series < columns.length; series++) envelope.widen(series, slice, columns[series][i]);
    }
  }
}

function addProfiles(db: Database, run: Run, envelope: Envelope): void {
  eachProfilePoint(db, run, envelope.period, (timeMs, depthM) => {
    const slice = envelope.enter(timeMs);
    if (slice >= 0) envelope.widen(Series.depth, slice, depthM);
  });
}

function markedDives(db: Database, run: Run, period: Period, blocks: Block[]): MarkedDive[] {
  const [first, last] = [blocks[0]?.[0] ?? 0, blocks.at(-1)?.[0] ?? Infinity];
  const dives = divesIn(db, run, period, [first * BLOCK_SAMPLES, (last + 1) * BLOCK_SAMPLES], MOST_MARKED_DIVES + 1);
  return dives.length > MOST_MARKED_DIVES ? [] : dives;
}

/** A period of a run's record in at most `points` slices. Its cost does not grow with the samples in the period. */
export function readTrace(db: Database, run: Run, request: TraceRequest): Trace {
  const { fromMs, toMs, points, mostBlocksRead = MOST_BLOCKS_READ } = request;
  const period = { fromMs, toMs };
  const slots = channelsOf(db, run.deploymentId).filter(({ name }) => request.channels.includes(name));
  const names = slots.map(({ name }) => name);
  const blocks = blocksIn(db, run.deploymentId, period);
  const intervalMs = usualIntervalMs(db, run, blocks);
  const envelope = new Envelope(period, points, Series.channels + slots.length);

  let source: Trace["source"] = "samples";
  let complete = true;
  let gapMs = Math.max((run.settings.maxGap ?? 60) * 1000, 10 * intervalMs);
  if (!hasSamples(db, run.deploymentId)) {
    [source, gapMs] = ["profiles", Infinity];
    addProfiles(db, run, envelope);
  } else if (blocks.length > mostBlocksRead) {
    [source, gapMs] = ["outlines", gapMs + 2 * BLOCK_SAMPLES * intervalMs];
    complete = addOutlines(db, run, blocks, slots, envelope);
    const unfinished = blocks.filter(([, , endMs]) => endMs === null);
    addSamples(db, run, unfinished, names, envelope);
  } else addSamples(db, run, blocks, names, envelope);

  const { timesMs, bands } = envelope.read(gapMs);
  const [raw, depth, offset] = bands;
  const channels = names.map((name, i) => ({ name, ...bands[Series.channels + i] }));
  const dry = drySpells(db, run, period, envelope.sliceMs / 2);
  const dives = markedDives(db, run, period, blocks);
  return { source, complete, intervalMs, timesMs, raw, depth, offset, channels, dry, dives };
}
