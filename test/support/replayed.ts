import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { succeed } from "./cli.js";
import { recordOf, squareDives, writeRecord } from "./records.js";

/** A name that is a formula in a spreadsheet, and markup in a page. */
export const ODD_TAG = `=1+1 <img src=x onerror="document.title='ran'"> &`;

/**
 * A database for a whole test file. Deployment 1, `seal`, has four square dives read 2 m too deep, the second with a
 * spike, and temperature. Deployment 2, `ODD_TAG`, has one dive, battery voltage, and --zoc filter.
 */
export function twoTagDatabase() {
  const folder = mkdtempSync(join(tmpdir(), "divestream-"));
  const db = join(folder, "dives.db");
  const replay = (depths, channels, ...flags) =>
    succeed(
      "replay",
      writeRecord(join(folder, "tag.csv"), recordOf(depths, undefined, channels)),
      "--db",
      db,
      ...flags,
    );
  beforeAll(() => {
    const depths = squareDives(4).map((depth, i) => (i === 420 ? 300 : depth + 2));
    replay(depths, { temperature: depths.map(() => 7.5) }, "--tag", "seal", "--zoc", "offset", "--offset", "2");
    const short = squareDives(1);
    replay(short, { battery: short.map(() => 3.61) }, "--tag", ODD_TAG, "--zoc", "filter");
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return db;
}
