import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { describe, it } from "vitest";

/** The full path of a system program, if it is installed. */
export function findProgram(name: string) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

function missing(title: string, advice: string) {
  if (process.env.CI !== "true") {
    process.stderr.write(`Skipping "${title}": ${advice}\n`);
    return it.skip(`${title}: ${advice}`, () => {});
  }
  return it(title, () => {
    throw new Error(advice);
  });
}

/** A suite that needs system programs. Without one it is skipped with the line that installs it, or fails in CI. */
export function describeWith(programs: string[], title: string, suite: () => void) {
  const absent = programs.filter((name) => !findProgram(name));
  if (absent.length === 0) return describe(title, suite);
  const packages = absent.map((name) => (name === "systemd-analyze" ? "systemd" : name));
  return missing(title, `needs ${absent.join(" and ")}; run: sudo apt-get install ${packages.join(" ")}`);
}

/** The folder of other people's records and answers, which is not part of the project. */
export const SHARED = resolve("../shared");

/** A suite that reads that folder, and is skipped without it. */
export const describeWithShared = describe.skipIf(!existsSync(join(SHARED, "reference")));
