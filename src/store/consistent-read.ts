import type { Database } from "./sql.js";

/** Runs `work` on the database as it stands at its first read, whatever a station writes meanwhile. It blocks no writer. */
export async function withConsistentRead<Value>(db: Database, work: () => Value | Promise<Value>): Promise<Value> {
  if (db.inTransaction) return work();
  db.exec("BEGIN");
  try {
    return await work();
  } finally {
    if (db.inTransaction) db.exec("COMMIT");
  }
}
