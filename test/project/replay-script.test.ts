import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../support/cli.js";

const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });
const isPrecompiled = (dist) =>
  node("-p", "require(process.argv[1]).loadReplayScript().precompiled", `${dist}/bin/replay-script.js`).includes(
    "true",
  );

let databases = 0;
const replayWith = (program, file) =>
  node(program, "replay", "replay-logs/seal.log", "--json", "--db", file(`${databases++}.db`));

it("starts from bytecode, and gives what the modules give", () => {
  const file = scratch();
  expect(isPrecompiled(resolve("dist"))).toBe(true);
  const plain = replayWith("dist/cli/main.js", file);
  expect(plain).toContain('"event":"dive"');
  expect(replayWith("dist/bin/divestream.js", file)).toBe(plain);
});

it.each([
  [
    "from another Node",
    (path) => writeFileSync(path, readFileSync(path, "latin1").replace(process.platform, "other"), "latin1"),
  ],
  ["cut short", (path) => writeFileSync(path, readFileSync(path).subarray(0, 200_000))],
  ["missing", rmSync],
])("works the same when the bytecode is %s", (_, spoil) => {
  const file = scratch();
  cpSync("dist/bin", file("dist/bin"), { recursive: true });
  symlinkSync(resolve("node_modules"), file("node_modules"));
  spoil(file("dist/bin/replay.bytecode"));
  expect(isPrecompiled(file("dist"))).toBe(false);
  expect(replayWith(file("dist/bin/divestream.js"), file)).toBe(replayWith("dist/bin/divestream.js", file));
});

it("requires only packages that every Node 20 can require", () => {
  const required = readFileSync("dist/bin/replay.js", "utf8").matchAll(/require\("(?!node:)([^"/]+)/g);
  expect(new Set([...required].map((match) => match[1]))).toEqual(new Set(["better-sqlite3", "unbzip2-stream"]));
});
