import { isoTimeSql } from "../sql.js";
import { joinClock, OWNER_COLUMNS, utcMsSql } from "./view-parts.js";

/** A table's rows, as `t`, for each deployment's active run, with the clock at their first sample. */
const activeRows = (table: string): string =>
  `deployment_rows d JOIN ${table} t ON t.run_id = d.active_run ${joinClock("t.first_seq")}`;

const utc = (storedMs: string): string => isoTimeSql(utcMsSql(storedMs));

export const RECORD_VIEWS = {
  deployments: `SELECT ${OWNER_COLUMNS}, d.source, d.live, d.ended, g.samples,
      (SELECT ${utc("g.first_ms")} FROM clock_rows c WHERE deployment_id = d.id AND first_seq = 1) AS start_time,
      ${utc("g.last_ms")} AS end_time, d.active_run, d.input_settings, d.info
    FROM deployment_rows d JOIN progress_rows g ON g.deployment_id = d.id ${joinClock("g.samples")}`,
  runs: `SELECT ${OWNER_COLUMNS}, r.id AS run, r.id IS d.active_run AS active, r.finished,
      (SELECT count(*) FROM dive_rows WHERE run_id = r.id AND status <> 'retracted') AS dives,
      ${isoTimeSql("r.created_ms")} AS created_time, r.version, d.source, r.settings
    FROM deployment_rows d JOIN run_rows r ON r.deployment_id = d.id`,
  phases: `SELECT ${OWNER_COLUMNS}, t.number, t.status, t.activity, t.trip,
      ${utc("t.start_ms")} AS start_time, ${utc("coalesce(t.end_ms, g.settled_ms)")} AS end_time,
      coalesce(t.duration_s, (g.settled_ms - t.start_ms) / 1000.0) AS duration_s,
      t.first_seq, coalesce(t.last_seq, g.settled_seq) AS last_seq
    FROM ${activeRows("phase_rows")} JOIN progress_rows g ON g.deployment_id = d.id ORDER BY d.id, t.first_seq`,
  offsets: `SELECT ${OWNER_COLUMNS}, t.first_seq, ${utc("t.start_ms")} AS start_time, t.offset_m,
      t.slope_m AS change_per_sample_m, t.state
    FROM ${activeRows("offset_rows")} ORDER BY d.id, t.first_seq`,
  faults: `SELECT ${OWNER_COLUMNS}, t.fault, ${utc("t.start_ms")} AS start_time, ${utc("t.end_ms")} AS end_time,
      (t.end_ms - t.start_ms) / 1000.0 AS duration_s, t.first_seq, t.last_seq
    FROM ${activeRows("fault_rows")} ORDER BY d.id, t.first_seq`,
  warnings: `SELECT ${OWNER_COLUMNS}, t.code, t.message
    FROM deployment_rows d JOIN warning_rows t ON t.run_id = d.active_run`,
  rejections: `SELECT ${OWNER_COLUMNS}, t.reason, t.count, t.examples
    FROM deployment_rows d JOIN rejection_rows t ON t.deployment_id = d.id`,
};
