import { DIVE_STATS } from "../../model/dive-stats.js";

const STAT_COLUMNS = Object.entries(DIVE_STATS).map(([name, { type }]) => `${name} ${type}`);
const RUN_ID = "run_id INTEGER NOT NULL REFERENCES run_rows ON DELETE CASCADE";
const STRETCH =
  "first_seq INTEGER NOT NULL, last_seq INTEGER NOT NULL, start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL";

/** What each processing of a deployment found. Labels are ranges and offsets are knots: there is no row for each sample. */
export const RUN_TABLES = `
CREATE TABLE run_rows (
  id INTEGER PRIMARY KEY,
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  settings TEXT NOT NULL,
  stage_settings TEXT NOT NULL, -- the same, with times moved from UTC to the stored clock
  version TEXT NOT NULL,
  algorithm INTEGER NOT NULL,
  created_ms INTEGER NOT NULL,
  finished INTEGER NOT NULL DEFAULT 0,
  least_m REAL,                 -- the settings that the samples view needs
  most_m REAL,
  temperature_a REAL,
  temperature_b REAL
);

CREATE TABLE snapshot_rows (run_id INTEGER PRIMARY KEY REFERENCES run_rows ON DELETE CASCADE, state BLOB NOT NULL);

CREATE TABLE dive_rows (
  id INTEGER PRIMARY KEY,
  ${RUN_ID},
  deepest_seq INTEGER NOT NULL,
  status TEXT NOT NULL,
  number INTEGER NOT NULL,
  ${STRETCH},
  duration_s REAL NOT NULL,
  max_depth_m REAL NOT NULL,
  flags TEXT NOT NULL,
  descent_end_seq INTEGER,
  ascent_start_seq INTEGER,
  broken_stick TEXT NOT NULL,
  channel_stats TEXT NOT NULL,
  ${STAT_COLUMNS.join(", ")},
  UNIQUE (run_id, deepest_seq)
);
CREATE INDEX dives_in_order ON dive_rows (run_id, first_seq) WHERE status <> 'retracted';
CREATE INDEX provisional_dives ON dive_rows (run_id) WHERE status = 'provisional';

CREATE TABLE post_dive_rows (
  ${RUN_ID},
  number INTEGER NOT NULL,
  ${STRETCH},
  duration_s REAL NOT NULL,
  dry_s REAL NOT NULL,
  travel_m REAL,
  speed_m_s REAL,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

-- The phase that is still going on has no end.
CREATE TABLE phase_rows (
  ${RUN_ID},
  first_seq INTEGER NOT NULL,
  last_seq INTEGER,
  start_ms INTEGER NOT NULL,
  end_ms INTEGER,
  status TEXT NOT NULL,
  number INTEGER NOT NULL,
  activity TEXT NOT NULL,
  trip INTEGER,
  duration_s REAL,
  PRIMARY KEY (run_id, first_seq)
) WITHOUT ROWID;
CREATE INDEX provisional_phases ON phase_rows (run_id) WHERE status = 'provisional';

CREATE TABLE offset_rows (
  ${RUN_ID},
  first_seq INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  offset_m REAL NOT NULL,
  slope_m REAL NOT NULL,
  state TEXT NOT NULL,
  PRIMARY KEY (run_id, first_seq)
) WITHOUT ROWID;

CREATE TABLE edit_rows (${RUN_ID}, seq INTEGER NOT NULL, depth_m REAL, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;

CREATE TABLE fault_rows (${RUN_ID}, fault TEXT NOT NULL, ${STRETCH}, PRIMARY KEY (run_id, fault, first_seq)) WITHOUT ROWID;

CREATE TABLE warning_rows (${RUN_ID}, code TEXT NOT NULL, message TEXT NOT NULL, PRIMARY KEY (run_id, code));
`;
