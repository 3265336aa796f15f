import { DIVE_STATS, type DiveStats } from "../model/dive-stats.js";
import type { Dive } from "../model/results.js";
import { recordChange } from "./changes.js";
import type { Run } from "./runs.js";
import { type Database, sql } from "./sql.js";

const STATS = Object.keys(DIVE_STATS) as (keyof DiveStats)[];
const COLUMNS = `run_id, deepest_seq, status, number, first_seq, last_seq, start_ms, end_ms, duration_s, max_depth_m, flags,
  descent_end_seq, ascent_start_seq, broken_stick, channel_stats, ${STATS.join(", ")}`;
const REPLACE = `INSERT OR REPLACE INTO dive_rows (${COLUMNS}) VALUES (${COLUMNS.replace(/\w+/g, "?")})`;

interface StoredDive {
  status: string;
  number: number;
  firstSeq: number;
  lastSeq: number;
  maxDepthM: number;
  flags: string;
}

/** JSON holds text, so each digit costs a byte; seven are more than any sensor gives. */
const compactJson = (value: unknown): string =>
  JSON.stringify(value, (_, item) =>
    typeof item === "number" && !Number.isInteger(item) ? Number(item.toPrecision(7)) : item,
  );

function stored(db: Database, run: Run, dive: Dive): StoredDive | undefined {
  const query = `SELECT status, number, first_seq AS firstSeq, last_seq AS lastSeq, max_depth_m AS maxDepthM, flags
    FROM dive_rows WHERE run_id = ? AND deepest_seq = ?`;
  return sql<StoredDive>(db, query).get(run.id, dive.deepestSeq);
}

function write(db: Database, run: Run, dive: Dive, action: "provisional" | "revised" | "final"): void {
  const { deepestSeq, descentEndSeq = null, ascentStartSeq = null } = dive;
  sql(db, REPLACE).run(
    [run.id, deepestSeq, action === "final" ? "final" : "provisional", dive.number],
    [dive.firstSeq, dive.lastSeq, dive.startMs, dive.endMs, dive.durationS, dive.maxDepthM, dive.flags.join(" ")],
    [descentEndSeq, ascentStartSeq, compactJson(dive.brokenStick), compactJson(dive.channels)],
    STATS.map((name) => dive.stats[name] ?? null),
  );
  recordChange(db, { kind: "dive", action, deploymentId: run.deploymentId, runId: run.id, key: deepestSeq });
}

/** A final dive never changes, so one that recovery finds again is left alone. */
export function saveFinalDive(db: Database, run: Run, dive: Dive): void {
  if (stored(db, run, dive)?.status !== "final") write(db, run, dive, "final");
}

/** Retracts the run's provisional dives that `isWrong` picks by their deepest sample. */
export function retractDives(db: Database, run: Run, isWrong: (deepestSeq: number) => boolean): void {
  const query =
    "SELECT deepest_seq FROM dive_rows INDEXED BY provisional_dives WHERE run_id = ? AND status = 'provisional'";
  for (const key of sql<number>(db, query).pluck().all(run.id).filter(isWrong)) {
    sql(db, "UPDATE dive_rows SET status = 'retracted' WHERE run_id = ? AND deepest_seq = ?").run(run.id, key);
    recordChange(db, { kind: "dive", action: "retracted", deploymentId: run.deploymentId, runId: run.id, key });
  }
}

/** A shift of a few centimetres is not worth a write, a message over a metered link and a line on the screen. */
function isRevised(before: StoredDive, dive: Dive): boolean {
  const moved = before.firstSeq !== dive.firstSeq || before.lastSeq !== dive.lastSeq || before.number !== dive.number;
  return moved || before.flags !== dive.flags.join(" ") || Math.abs(before.maxDepthM - dive.maxDepthM) >= 0.1;
}

/** Makes these the run's provisional dives: adds the new, revises the changed and retracts the rest. */
export function saveProvisionalDives(db: Database, run: Run, dives: Dive[]): void {
  const kept = new Set(dives.map((dive) => dive.deepestSeq));
  retractDives(db, run, (deepestSeq) => !kept.has(deepestSeq));
  for (const dive of dives) {
    const before = stored(db, run, dive);
    if (!before || before.status === "retracted") write(db, run, dive, "provisional");
    else if (before.status === "provisional" && isRevised(before, dive)) write(db, run, dive, "revised");
  }
}
