/** What a base station keeps besides its records. */
export const STATION_TABLES = `
-- The latest state of a station and of each of its tags and ports, as JSON. The kind 'memory' is for its own next start.
CREATE TABLE health_rows (
  station TEXT NOT NULL DEFAULT '',
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  state TEXT NOT NULL,
  PRIMARY KEY (station, kind, name)
) WITHOUT ROWID;

-- From first_seq on, samples took their dates from the host's steady clock of this epoch, plus offset_ms.
CREATE TABLE host_dating_rows (
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  first_seq INTEGER NOT NULL,
  epoch TEXT,                -- null if the tag gave its own dates
  offset_ms INTEGER NOT NULL,
  true_offset_ms INTEGER,    -- what a later step of the host's clock showed the offset to be
  PRIMARY KEY (deployment_id, first_seq)
) WITHOUT ROWID;
`;
