import { scratch, succeed } from "./cli.js";

/** The rows of a CSV of numbers, with null for an empty cell. */
export function numberRows(csv: string) {
  const [names, ...rows] = csv
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, c) => [name, cells[c] ? Number(cells[c]) : null])));
}

/** Replays a record with no zero-offset correction, and exports its dives in another tool's style. */
export function styledDives(record: string, style: string, flags = "") {
  const db = scratch()("dives.db");
  succeed("replay", record, "--db", db, "--zoc", "none", ...flags.split(" ").filter(Boolean));
  return numberRows(succeed("export", db, "--table", "dives", "--style", style));
}
