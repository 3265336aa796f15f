/** The latest analysis of each kind on a run, and the labels that it gave to dives, such as bout or cluster numbers. */
export const ANALYSIS_TABLES = `
CREATE TABLE analysis_results (
  run_id INTEGER NOT NULL REFERENCES run_rows ON DELETE CASCADE,
  kind TEXT NOT NULL,
  settings TEXT NOT NULL,
  result TEXT NOT NULL,
  version TEXT NOT NULL,
  created_ms INTEGER NOT NULL,
  PRIMARY KEY (run_id, kind)
);

-- The dives view shows the labels of the kinds 'bouts' and 'clusters'.
CREATE TABLE dive_labels (
  run_id INTEGER NOT NULL REFERENCES run_rows ON DELETE CASCADE,
  kind TEXT NOT NULL,
  deepest_seq INTEGER NOT NULL,
  label INTEGER NOT NULL,
  PRIMARY KEY (run_id, kind, deepest_seq)
) WITHOUT ROWID;
`;
