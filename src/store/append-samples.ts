import { sliceBatch } from "../model/samples.js";
import { BLOCK_SAMPLES, blockOf, saveBlock } from "./blocks.js";
import { channelsOf, slotsFor } from "./channels.js";
import { type ClockedBatch, noteClock } from "./clocks.js";
import { pack } from "./packing.js";
import { readSamples } from "./read-samples.js";
import { type Database, sql } from "./sql.js";

/** Many rows to a statement is several times quicker than one. With 250 channels, 128 rows just fit SQLite's limit. */
const ROWS_AT_ONCE = [128, 8, 1];

function insertSql(slots: number[], rows: number): string {
  const values = ["time_ms", "depth", ...slots.map((slot) => `c${slot}`)];
  const row = (_: unknown, i: number): string => `(${i}${", ?".repeat(values.length)})`;
  return `INSERT INTO sample_rows (deployment_id, seq, ${values.join(", ")})
    SELECT ?, ? + column1, ${values.map((_, i) => `column${i + 2}`).join(", ")}
    FROM (VALUES ${Array.from({ length: rows }, row).join(", ")})`;
}

/** Returns the id of the last row. */
function insertRows(
  db: Database,
  deploymentId: number,
  firstSeq: number,
  batch: ClockedBatch,
  slots: number[],
): number {
  const { timeMs } = batch;
  const columns = [batch.depthM, ...Object.values(batch.channels ?? {})];
  let lastId = 0;
  let i = 0;
  for (const rows of ROWS_AT_ONCE) {
    if (i + rows > timeMs.length) continue;
    const insert = sql(db, insertSql(slots, rows));
    const values = [deploymentId];
    while (i + rows <= timeMs.length) {
      let at = 1;
      values[at++] = firstSeq + i;
      for (const end = i + rows; i < end; i++) {
        values[at++] = timeMs[i];
        for (let c = 0; c < columns.length; c++) values[at++] = pack(columns[c][i]);
      }
      lastId = Number(insert.run(...values).lastInsertRowid);
    }
  }
  return lastId;
}

function indexBlocks(db: Database, deploymentId: number, firstSeq: number, firstId: number, batch: ClockedBatch): void {
  const lastSeq = firstSeq + batch.timeMs.length - 1;
  const slots = new Map(channelsOf(db, deploymentId).map(({ name, slot }) => [name, slot]));
  for (let block = blockOf(firstSeq); block <= blockOf(lastSeq); block++) {
    const [fromSeq, toSeq] = [block * BLOCK_SAMPLES + 1, (block + 1) * BLOCK_SAMPLES];
    if (fromSeq >= firstSeq) {
      const samples = sliceBatch(batch, fromSeq - firstSeq, toSeq - firstSeq + 1);
      saveBlock(db, { deploymentId, block, firstId: firstId + fromSeq - firstSeq }, samples, slots);
    } else if (toSeq <= lastSeq) {
      saveBlock(db, { deploymentId, block, firstId: null }, readSamples(db, deploymentId, fromSeq, toSeq), slots);
    }
  }
}

/** Adds samples to the end of a deployment. Call it in a transaction. */
export function appendSamples(db: Database, deploymentId: number, batch: ClockedBatch): void {
  const { timeMs } = batch;
  if (timeMs.length === 0) return;
  const stored = sql<number>(db, "SELECT samples FROM progress_rows WHERE deployment_id = ?").pluck().get(deploymentId);
  const firstSeq = (stored ?? 0) + 1;
  noteClock(db, deploymentId, firstSeq, batch);
  const slots = slotsFor(db, deploymentId, Object.keys(batch.channels ?? {}));
  const lastId = insertRows(db, deploymentId, firstSeq, batch, slots);
  sql(
    db,
    `UPDATE progress_rows SET samples = samples + ?, last_id = ?, first_ms = coalesce(first_ms, ?), last_ms = ?
     WHERE deployment_id = ?`,
  ).run(timeMs.length, lastId, timeMs[0], timeMs[timeMs.length - 1], deploymentId);
  indexBlocks(db, deploymentId, firstSeq, lastId - timeMs.length + 1, batch);
}
