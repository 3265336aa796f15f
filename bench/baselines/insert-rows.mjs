// The floor for a replay: only inserts the sample rows of the database FROM into a new one, TO. They are in memory, in
// their stored form, before the clock starts. Writes the seconds taken to descriptor 3.
import { rmSync, writeSync } from "node:fs";
import Database from "better-sqlite3";

const [from, to, way] = process.argv.slice(2);
const ROWS_AT_ONCE = 250;
const ROWS_A_COMMIT = 1_000_000;

/** `fastest` is the quickest that was found, and a crash would ruin its file. The others journal as a replay does. */
const PRAGMAS =
  way === "fastest"
    ? ["page_size = 16384", "journal_mode = OFF", "synchronous = OFF", "locking_mode = EXCLUSIVE"]
    : ["journal_mode = WAL", "synchronous = NORMAL"];

function readRows() {
  const source = new Database(from, { readonly: true });
  const one = (query) => source.prepare(query).pluck().get();
  const column = (name) => Int32Array.from(source.prepare(`SELECT ${name} FROM sample_rows`).pluck().all());
  return {
    table: one("SELECT sql FROM sqlite_master WHERE name = 'sample_rows'"),
    startMs: one("SELECT time_ms FROM sample_rows WHERE id = 1"),
    depths: column("depth"),
    temperatures: column("c1"),
  };
}

function oneAtATime(db, { startMs, depths, temperatures }) {
  const insert = db.prepare("INSERT INTO sample_rows VALUES (NULL, 1, ?, ?, ?, ?)");
  return (first, end) => {
    for (let i = first; i < end; i++) insert.run(i + 1, startMs + 1000 * i, depths[i], temperatures[i]);
  };
}

/** Binds only the readings, and leaves SQLite to work out each number and time. */
function manyAtOnce(db, { startMs, depths, temperatures }) {
  const rows = Array.from({ length: ROWS_AT_ONCE }, (_, i) => `(NULL, 1, @seq + ${i}, @ms + ${1000 * i}, ?, ?)`);
  const insert = db.prepare(`INSERT OR FAIL INTO sample_rows VALUES ${rows}`);
  const values = [];
  return (first, end) => {
    for (let i = first; i < end; ) {
      values[0] = { seq: BigInt(i + 1), ms: BigInt(startMs + 1000 * i) };
      for (let place = 1; place < 2 * ROWS_AT_ONCE; i++) {
        values[place++] = depths[i];
        values[place++] = temperatures[i];
      }
      insert.run(...values);
    }
  };
}

const rows = readRows();
const startMs = performance.now();
const db = new Database(to);
for (const pragma of PRAGMAS) db.pragma(pragma);
db.exec(rows.table);
const insert = db.transaction((way === "plain" ? oneAtATime : manyAtOnce)(db, rows));
for (let first = 0; first < rows.depths.length; first += ROWS_A_COMMIT) insert(first, first + ROWS_A_COMMIT);
db.close();
writeSync(3, String((performance.now() - startMs) / 1000));
rmSync(to);
