/** The latest state of the station and of each of its tags and ports, as JSON, for other processes to read. */
export const STATION_TABLES = `
CREATE TABLE health_rows (
  station TEXT NOT NULL DEFAULT '',
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  state TEXT NOT NULL,
  PRIMARY KEY (station, kind, name)
) WITHOUT ROWID;
`;
