import { calibratedSpeeds } from "../../model/calibration.js";
import { parseIsoTime } from "../../model/iso-time.js";
import { BLOCK_SAMPLES } from "../../store/blocks.js";
import { readCorrected } from "../../store/read-corrected.js";
import { type Block, channelRanges, offsetLookup, spikedBlocks } from "../../store/read-outline.js";
import type { Run } from "../../store/runs.js";
import type { ChannelSlot } from "../../store/schema/samples-view.js";
import type { Database } from "../../store/sql.js";
import type { Envelope } from "./envelope.js";

/** The places of a trace's series in its envelope. */
export const Series = { raw: 0, depth: 1, offset: 2, channels: 3 } as const;

/** How many blocks with faults one view may read sample by sample. */
const MOST_MENDED_A_VIEW = 150;

type Range = [lowM: number, highM: number];

/** The corrected range of each block with a fault, for the run last drawn. */
const mendedRanges = new WeakMap<Database, { runId: number; ranges: Map<number, Range> }>();

function mendedFor(db: Database, runId: number): Map<number, Range> {
  const kept = mendedRanges.get(db);
  const ranges = kept?.runId === runId ? kept.ranges : new Map();
  mendedRanges.set(db, { runId, ranges });
  return ranges;
}

function correctedRange(db: Database, run: Run, block: number): Range {
  const { depthM } = readCorrected(db, run, block * BLOCK_SAMPLES + 1, (block + 1) * BLOCK_SAMPLES, []);
  const present = depthM.filter((value) => !Number.isNaN(value));
  return [Math.min(...present), Math.max(...present)];
}

/** A block that straddles an edge of the period counts at that edge. */
function sliceOf([, startMs, endMs]: Block, envelope: Envelope): number {
  const { fromMs, toMs } = envelope.period;
  return envelope.enter(Math.min(Math.max((startMs + Number(endMs)) / 2, fromMs), toMs));
}

function addChannels(db: Database, run: Run, blocks: Block[], slots: ChannelSlot[], envelope: Envelope): void {
  const [first, last] = [blocks[0][0], blocks[blocks.length - 1][0]];
  const wanted = slots.map(({ slot }) => slot);
  const ranges = channelRanges(db, run.deploymentId, [first, last], wanted);
  for (const [channel, { name }] of slots.entries()) {
    const coefs = name === "speed" && run.settings.speedCoefs;
    const values = coefs ? calibratedSpeeds(coefs, Float64Array.from(ranges)) : ranges;
    for (const block of blocks) {
      const at = ((block[0] - first) * slots.length + channel) * 2;
      const [low, high] = [Math.min(values[at], values[at + 1]), Math.max(values[at], values[at + 1])];
      envelope.widen(Series.channels + channel, sliceOf(block, envelope), low, high);
    }
  }
}

/** Takes the offset off each slice's shallowest and deepest block, which spares a look-up for every block. */
function addCorrected(db: Database, run: Run, blocks: Block[], envelope: Envelope): void {
  const extremes = new Map<number, { low: Block; high: Block }>();
  for (const block of blocks) {
    const slice = sliceOf(block, envelope);
    const found = extremes.get(slice);
    if (!found) extremes.set(slice, { low: block, high: block });
    else if (Number(block[4]) > Number(found.high[4])) found.high = block;
    if (found && Number(block[3]) < Number(found.low[3])) found.low = block;
  }
  const offsetAt = offsetLookup(db, run);
  for (const [slice, { low, high }] of extremes) {
    for (const [block, , , minM, maxM] of new Set([low, high])) {
      const offsetM = offsetAt((block + 0.5) * BLOCK_SAMPLES);
      envelope.widen(Series.offset, slice, offsetM);
      envelope.widen(Series.depth, slice, Math.max(Number(minM) - offsetM, 0), Math.max(Number(maxM) - offsetM, 0));
    }
  }
}

/** Returns false if there were more blocks than one view may read. */
function addMended(db: Database, run: Run, blocks: Block[], envelope: Envelope): boolean {
  const mended = mendedFor(db, run.id);
  const unread = blocks.filter(([block]) => !mended.has(block));
  for (const [block] of unread.slice(0, MOST_MENDED_A_VIEW)) mended.set(block, correctedRange(db, run, block));
  for (const block of blocks) {
    const range = mended.get(block[0]);
    if (range) envelope.widen(Series.depth, sliceOf(block, envelope), ...range);
  }
  return unread.length <= MOST_MENDED_A_VIEW;
}

/**
 * Adds full blocks to an envelope from their stored outlines. Those with a spike or an error code are read instead, so
 * that neither passes for a dive. Returns false if some of these had to be left for a later view.
 */
export function addOutlines(db: Database, run: Run, all: Block[], slots: ChannelSlot[], envelope: Envelope): boolean {
  const { guards, depthRange, from, to } = run.settings;
  const [leastM, mostM] = guards ? depthRange : [-Infinity, Infinity];
  const [fromMs, toMs] = [from ? parseIsoTime(from) : -Infinity, to ? parseIsoTime(to) : Infinity];
  const spiked = spikedBlocks(db, run.id);
  const blocks = all.filter(([, , endMs]) => endMs !== null);
  const sound: Block[] = [];
  const faulty: Block[] = [];
  for (const block of blocks) {
    const [number, startMs, endMs, minM, maxM] = block;
    const slice = sliceOf(block, envelope);
    if (minM === null || maxM === null) continue;
    envelope.widen(Series.raw, slice, minM, maxM);
    if (Number(endMs) < fromMs || startMs > toMs) continue;
    (spiked.has(number) || minM < leastM || maxM > mostM ? faulty : sound).push(block);
  }
  if (blocks.length > 0) addChannels(db, run, blocks, slots, envelope);
  addCorrected(db, run, sound, envelope);
  return addMended(db, run, faulty, envelope);
}
