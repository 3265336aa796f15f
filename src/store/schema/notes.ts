import { isoTimeSql } from "../sql.js";
import { OWNER_COLUMNS } from "./view-parts.js";

/** What people wrote about a moment of a deployment. Its time is UTC, as they gave it. */
export const NOTE_TABLES = `
CREATE TABLE note_rows (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  time_ms INTEGER NOT NULL,
  text TEXT NOT NULL
);
`;

export const NOTE_VIEWS = {
  notes: `SELECT ${OWNER_COLUMNS}, n.id AS note, ${isoTimeSql("n.time_ms")} AS time, n.text
    FROM deployment_rows d JOIN note_rows n ON n.deployment_id = d.id ORDER BY d.id, n.time_ms`,
};
