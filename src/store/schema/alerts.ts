import { isoTimeSql } from "../sql.js";

export const ALERT_TABLES = `
CREATE TABLE alert_rows (
  id INTEGER PRIMARY KEY,
  station TEXT NOT NULL DEFAULT '',
  tag TEXT NOT NULL DEFAULT '', -- empty for an alert about the station itself
  kind TEXT NOT NULL,
  message TEXT NOT NULL,
  raised_ms INTEGER NOT NULL,
  cleared_ms INTEGER,
  acknowledged_ms INTEGER
);
CREATE INDEX open_alerts ON alert_rows (station, tag, kind) WHERE cleared_ms IS NULL;
`;

export const ALERT_VIEWS = {
  alerts: `SELECT id, nullif(station, '') AS station, nullif(tag, '') AS tag, kind, message,
      ${isoTimeSql("raised_ms")} AS raised_time, ${isoTimeSql("cleared_ms")} AS cleared_time,
      ${isoTimeSql("acknowledged_ms")} AS acknowledged_time
    FROM alert_rows`,
};
