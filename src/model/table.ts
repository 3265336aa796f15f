/** A value as SQLite holds it. */
export type Cell = number | string | null;

/** Rows to write out, which may be read only once. */
export interface Table {
  columns: string[];
  rows: Iterable<Cell[]>;
}
