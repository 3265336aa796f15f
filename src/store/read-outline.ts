// Reads that let a long stretch of a record be drawn without reading its samples. All times are UTC.
import { BLOCK_SAMPLES, blockOf } from "./blocks.js";
import { type ClockSpan, clockSpans } from "./clocks.js";
import { type Run, readSettled } from "./runs.js";
import { joinClock, utcMsSql } from "./schema/view-parts.js";
import { type Database, sql } from "./sql.js";

export interface Period {
  fromMs: number;
  toMs: number;
}

/** A block's raw depths are null if all are missing; its end is null until it is full. */
export type Block = [block: number, startMs: number, endMs: number | null, minM: number | null, maxM: number | null];

function shiftToUtc(blocks: Block[], spans: ClockSpan[]): void {
  let at = 0;
  const correctionAt = (seq: number): number => {
    while (spans[at + 1]?.firstSeq <= seq) at++;
    return spans[at]?.correctionMs ?? 0;
  };
  for (const block of blocks) {
    block[1] += correctionAt(block[0] * BLOCK_SAMPLES + 1);
    if (block[2] !== null) block[2] += correctionAt((block[0] + 1) * BLOCK_SAMPLES);
  }
}

/** The blocks that reach into a period, in the order received. A clock that went back may leave holes among them. */
export function blocksIn(db: Database, deploymentId: number, { fromMs, toMs }: Period): Block[] {
  const correction = (end: string): string =>
    `(SELECT ${end}(correction_ms) FROM clock_rows WHERE deployment_id = @deploymentId)`;
  const query = `SELECT block, start_ms, end_ms, min_m, max_m FROM block_rows WHERE deployment_id = @deploymentId
    AND min(start_ms, coalesce(end_ms, start_ms)) <= @toMs - ${correction("min")}
    AND (end_ms IS NULL OR max(start_ms, end_ms) >= @fromMs - ${correction("max")}) ORDER BY block`;
  const blocks = sql<Block>(db, query).raw().all({ deploymentId, fromMs, toMs });
  shiftToUtc(blocks, clockSpans(db, deploymentId));
  return blocks.filter(
    ([, startMs, endMs]) =>
      Math.min(startMs, endMs ?? startMs) <= toMs && (endMs === null || Math.max(startMs, endMs) >= fromMs),
  );
}

export function hasSamples(db: Database, deploymentId: number): boolean {
  return sql(db, "SELECT 1 FROM block_rows WHERE deployment_id = ?").get(deploymentId) !== undefined;
}

/** The least and greatest value of some channels, in pairs, for each block from `first` to `last`; NaN if it has none. */
export function channelRanges(
  db: Database,
  deploymentId: number,
  [first, last]: [number, number],
  slots: number[],
): Float32Array {
  const ranges = new Float32Array((last - first + 1) * slots.length * 2).fill(Number.NaN);
  if (slots.length === 0) return ranges;
  // As text, since making a Buffer for each block takes longer than all the rest of a view.
  const query = "SELECT block, hex(channel_ranges) FROM block_rows WHERE deployment_id = ? AND block BETWEEN ? AND ?";
  const bytes = Buffer.alloc(12_000);
  for (const [block, hex] of sql<[number, string]>(db, query).raw().all(deploymentId, first, last)) {
    const length = bytes.write(hex, "hex");
    for (let at = 0; at < length; at += 12) {
      const channel = slots.indexOf(bytes.readFloatLE(at));
      if (channel < 0) continue;
      const place = ((block - first) * slots.length + channel) * 2;
      ranges[place] = bytes.readFloatLE(at + 4);
      ranges[place + 1] = bytes.readFloatLE(at + 8);
    }
  }
  return ranges;
}

/** The blocks that hold a spike, whose raw extremes therefore say nothing of the animal. */
export function spikedBlocks(db: Database, runId: number): Set<number> {
  const query = "SELECT first_seq, last_seq FROM fault_rows WHERE run_id = ? AND fault = 'spike'";
  return new Set(sql<number[]>(db, query).raw().all(runId).flat().map(blockOf));
}

/** A function from a sample's number to the active run's offset there. */
export function offsetLookup(db: Database, run: Run): (seq: number) => number {
  const settled = readSettled(db, run.deploymentId);
  const query = sql<number>(
    db,
    `SELECT offset_m + slope_m * (@seq - first_seq) FROM offset_rows WHERE run_id = @runId AND first_seq <= @seq
     ORDER BY first_seq DESC LIMIT 1`,
  ).pluck();
  return (seq) =>
    (run.finished || seq <= settled.seq ? query.get({ seq, runId: run.id }) : undefined) ?? settled.offsetM;
}

const ofRun = (table: string): string =>
  `FROM deployment_rows d JOIN ${table} t ON t.run_id = @runId AND d.id = @deploymentId ${joinClock("t.first_seq")}`;

/** The dry spells in a period that last `leastMs` or more. */
export function drySpells(db: Database, run: Run, period: Period, leastMs: number): Period[] {
  const query = `SELECT * FROM (SELECT ${utcMsSql("t.start_ms")} AS fromMs,
      ${utcMsSql("coalesce(t.end_ms, (SELECT last_ms FROM progress_rows WHERE deployment_id = d.id))")} AS toMs
    ${ofRun("phase_rows")} WHERE activity = 'L') WHERE toMs >= @fromMs AND fromMs <= @toMs AND toMs - fromMs >= @leastMs`;
  return sql<Period>(db, query).all({ runId: run.id, deploymentId: run.deploymentId, ...period, leastMs });
}

/** A dive as a trace marks it. Its phases' bounds count from its start, and are null if it has none. */
export interface MarkedDive extends Period {
  key: number;
  number: number;
  descentEndS: number | null;
  ascentStartS: number | null;
}

const DIVES_IN_PERIOD = `${ofRun("dive_rows")} WHERE status <> 'retracted'
  AND ${utcMsSql("t.end_ms")} >= @fromMs AND ${utcMsSql("t.start_ms")} <= @toMs`;

/** Up to `limit` of the dives in a period. `seqs` are samples that enclose it, and spare a search of the whole run. */
export function divesIn(db: Database, run: Run, period: Period, seqs: [number, number], limit: number): MarkedDive[] {
  const query = `SELECT deepest_seq AS key, number, ${utcMsSql("t.start_ms")} AS fromMs, ${utcMsSql("t.end_ms")} AS toMs,
      descent_end_s AS descentEndS, ascent_start_s AS ascentStartS ${DIVES_IN_PERIOD}
    AND t.first_seq BETWEEN coalesce((SELECT max(first_seq) FROM dive_rows
      WHERE run_id = @runId AND status <> 'retracted' AND first_seq <= @fromSeq), 0) AND @toSeq
    ORDER BY t.first_seq LIMIT @limit`;
  const [fromSeq, toSeq] = seqs;
  const values = { runId: run.id, deploymentId: run.deploymentId, ...period, fromSeq, toSeq, limit };
  return sql<MarkedDive>(db, query).all(values);
}

/** Calls `take` with each point of the broken-stick profiles in a period: all that a hub has, unless samples are sent. */
export function eachProfilePoint(
  db: Database,
  run: Run,
  period: Period,
  take: (timeMs: number, depthM: number) => void,
): void {
  const query = sql<[number, string]>(db, `SELECT ${utcMsSql("t.start_ms")}, broken_stick ${DIVES_IN_PERIOD}`).raw();
  for (const [startMs, json] of query.all({ runId: run.id, deploymentId: run.deploymentId, ...period })) {
    const points: [timeS: number, depthM: number][] = JSON.parse(json);
    take(startMs - 1, 0);
    for (const [timeS, depthM] of points) take(startMs + timeS * 1000, depthM);
    take(startMs + (points.at(-1)?.[0] ?? 0) * 1000 + 1, 0);
  }
}
