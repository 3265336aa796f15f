/** The columns that say whose a row is, from `deployment_rows d`. */
export const OWNER_COLUMNS = "d.tag, d.id AS deployment, nullif(d.station, '') AS station";

/** Joins, as `c`, the clock in force at a sample of the deployment `d`. */
export function joinClock(seq: string): string {
  return `LEFT JOIN clock_rows c ON c.deployment_id = d.id AND c.first_seq =
    (SELECT max(first_seq) FROM clock_rows WHERE deployment_id = d.id AND first_seq <= ${seq})`;
}

/** Joins, as `alias`, the row of a run's table that starts last at or before a sample. */
export function joinLatest(table: string, alias: string, run: string, seq: string): string {
  return `LEFT JOIN ${table} ${alias} ON ${alias}.run_id = ${run} AND ${alias}.first_seq =
    (SELECT max(first_seq) FROM ${table} WHERE run_id = ${run} AND first_seq <= ${seq})`;
}

/** A stored time as UTC milliseconds, by the clock `c`. */
export function utcMsSql(storedMs: string): string {
  return `${storedMs} + coalesce(c.correction_ms, 0)`;
}
