import { isoTimeSql } from "../sql.js";

/** What lets a hub follow this database. Publishing itself writes nothing. */
const FOLLOWING = `
-- A copy of the database has the same marks up to the moment of copying, and others after it.
ALTER TABLE changes ADD COLUMN mark INTEGER DEFAULT (random() & 2147483647);

-- A hub's cursor may rest on any change, so the changes of a discarded deployment are blanked, and keep their ids.
CREATE TRIGGER keep_changes BEFORE DELETE ON changes BEGIN
  UPDATE changes SET kind = 'deployment', action = 'discarded', deployment_id = NULL, run_id = NULL, key = NULL
  WHERE id = old.id;
  SELECT RAISE(IGNORE);
END;

CREATE TRIGGER note_discarding AFTER DELETE ON deployment_rows BEGIN
  INSERT INTO changes (kind, action) VALUES ('deployment', 'discarded');
END;
`;

/** What a hub keeps besides its stations' records. An `origin` is a row's id at its station. */
const GATHERING = `
-- One for each database heard from. The first under a name is the station NAME, and later ones are NAME~2, NAME~3.
CREATE TABLE source_rows (
  station TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  last_batch TEXT NOT NULL,
  cursor INTEGER NOT NULL,
  head_change INTEGER,
  head_mark INTEGER,
  heard_ms INTEGER NOT NULL,
  bytes INTEGER NOT NULL
);
CREATE INDEX sources_by_name ON source_rows (name);

-- The name is empty for senders that have stored nothing.
CREATE TABLE sender_rows (
  name TEXT PRIMARY KEY,
  online INTEGER NOT NULL DEFAULT 0,
  bad_messages INTEGER NOT NULL DEFAULT 0,
  last_problem TEXT
) WITHOUT ROWID;

CREATE TABLE gathered_deployments (
  deployment_id INTEGER PRIMARY KEY REFERENCES deployment_rows ON DELETE CASCADE,
  origin INTEGER NOT NULL,
  cursors TEXT NOT NULL DEFAULT '{}'
);

CREATE TABLE gathered_runs (
  deployment_id INTEGER NOT NULL,
  origin INTEGER NOT NULL,
  run_id INTEGER NOT NULL REFERENCES run_rows ON DELETE CASCADE,
  PRIMARY KEY (deployment_id, origin)
) WITHOUT ROWID;

CREATE TABLE gathered_alerts (
  station TEXT NOT NULL,
  origin INTEGER NOT NULL,
  alert_id INTEGER NOT NULL,
  PRIMARY KEY (station, origin)
) WITHOUT ROWID;

CREATE VIEW stations AS
SELECT station, online, ${isoTimeSql("heard_ms")} AS heard_time, coalesce(head_change, 0) - cursor AS changes_waiting,
  bytes, bad_messages, last_problem
FROM source_rows JOIN sender_rows USING (name) ORDER BY station;
`;

export const HUB_TABLES = FOLLOWING + GATHERING;
