/** What was received. Samples are never edited. */
export const RECORD_TABLES = `
CREATE TABLE deployment_rows (
  id INTEGER PRIMARY KEY,
  station TEXT NOT NULL DEFAULT '', -- empty unless a hub gathered it
  key TEXT NOT NULL,                -- the first part of its dives' ids
  tag TEXT NOT NULL,
  source TEXT NOT NULL,
  live INTEGER NOT NULL,
  ended INTEGER NOT NULL DEFAULT 0,
  fingerprint TEXT,                 -- of a replay's bytes, how they were read, and which of their tags this is
  input_settings TEXT NOT NULL,
  given_settings TEXT NOT NULL,     -- the dive settings that the recording was last started with
  info TEXT,
  active_run INTEGER,
  created_ms INTEGER NOT NULL,
  UNIQUE (station, key)
);

-- All that changes at every commit, kept apart so that a commit rewrites one small page.
CREATE TABLE progress_rows (
  deployment_id INTEGER PRIMARY KEY REFERENCES deployment_rows ON DELETE CASCADE,
  samples INTEGER NOT NULL DEFAULT 0,
  last_id INTEGER,
  first_ms INTEGER,
  last_ms INTEGER,
  position TEXT,
  settled_seq INTEGER NOT NULL DEFAULT 0, -- the last sample to have passed every stage of the active run
  settled_ms INTEGER,
  offset_m REAL NOT NULL DEFAULT 0        -- the latest estimate, for the samples after it
);

-- In arrival order and with no index, so that a commit of many tags writes one page. Channel N is the added column cN.
CREATE TABLE sample_rows (
  id INTEGER PRIMARY KEY,
  deployment_id INTEGER NOT NULL,
  seq INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  depth NUMERIC
);

CREATE TABLE channel_slots (slot INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);

CREATE TABLE deployment_channels (
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  slot INTEGER NOT NULL,
  PRIMARY KEY (deployment_id, slot)
) WITHOUT ROWID;

-- The index of sample_rows, and an outline for drawing long records. The outline is filled in when the block is full.
CREATE TABLE block_rows (
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  block INTEGER NOT NULL,
  first_id INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  end_ms INTEGER,
  min_m REAL,
  max_m REAL,
  channel_ranges BLOB,
  PRIMARY KEY (deployment_id, block)
) WITHOUT ROWID;

-- From first_seq on: a stored time is the tag's time + base_ms, and UTC is the stored time + correction_ms.
CREATE TABLE clock_rows (
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  first_seq INTEGER NOT NULL,
  restart INTEGER NOT NULL,
  interval_s REAL,
  relayed INTEGER NOT NULL,
  base_ms INTEGER NOT NULL,
  correction_ms INTEGER NOT NULL,
  verified INTEGER NOT NULL,
  PRIMARY KEY (deployment_id, first_seq)
) WITHOUT ROWID;

CREATE TABLE rejection_rows (
  deployment_id INTEGER NOT NULL REFERENCES deployment_rows ON DELETE CASCADE,
  reason TEXT NOT NULL,
  count INTEGER NOT NULL,
  examples TEXT NOT NULL,
  PRIMARY KEY (deployment_id, reason)
);

CREATE TABLE changes (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  action TEXT NOT NULL,
  deployment_id INTEGER,
  run_id INTEGER,
  key INTEGER
);
`;
