import type { Cell, Table } from "../model/table.js";
import type { Database } from "./sql.js";

/** The rows of one of the public views for some deployments. */
export function selectTable(db: Database, view: string, deploymentIds: number[]): Table {
  const query = db.prepare<[], Cell[]>(`SELECT * FROM ${view} WHERE deployment IN (${deploymentIds.join()})`).raw();
  return { columns: query.columns().map(({ name }) => name), rows: { [Symbol.iterator]: () => query.iterate() } };
}
