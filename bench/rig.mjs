// Real devices and real processes for the benchmarks. Linux only: the figures come from /proc.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";

export const BIN = fileURLToPath(new URL("../dist/bin/divestream.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "divestream-bench-"));
const children = new Set();

process.on("SIGTERM", () => process.exit(1));
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});

export const at = (name) => join(folder, name);

export function divestream(...args) {
  return execFileSync(process.execPath, [BIN, ...args], { encoding: "latin1", maxBuffer: 2 ** 29, stdio: "pipe" });
}

/** A simulated tag's lines, each with its ending. */
export const simulate = (...flags) => divestream("simulate", ...flags).split(/(?<=\n)/);

/** Starts a program. `says` waits for a pattern in what it writes to stderr from now on, and gives that text. */
export function start(program, args) {
  const child = spawn(program, args);
  children.add(child);
  const exited = once(child, "close").then(() => children.delete(child));
  child.stdin.on("error", () => {});
  child.stdout.resume();
  child.stderr.resume();
  const says = (pattern) =>
    new Promise((resolve, reject) => {
      let text = "";
      const fail = (code) => code && reject(new Error(`${program} exited with ${code}: ${text}`));
      child.once("close", fail);
      child.stderr.on("data", function check(chunk) {
        text += chunk;
        if (!pattern.test(text)) return;
        child.stderr.off("data", check);
        child.off("close", fail);
        resolve(text);
      });
    });
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return exited;
  };
  return { child, says, stop };
}

export const startDivestream = (...args) => start(process.execPath, [BIN, ...args]);

export const listen = (...args) => startDivestream("listen", ...args);

/** The path of a system program. Without it the benchmark is skipped. */
export function needProgram(name) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  return path ?? skip(`needs ${name}; run: sudo apt-get install ${name}`);
}

/** A serial device at `path`. Its stdin and stdout are the tag's end of the wire. */
export async function plugIn(path) {
  const device = start(needProgram("socat"), ["-d", "-d", `PTY,link=${path},raw,echo=0`, "STDIO"]);
  await device.says(/starting data transfer loop/);
  return { ...device, send: (lines) => new Promise((sent) => device.child.stdin.write(lines.join(""), sent)) };
}

export function query(path, text) {
  const db = new Database(path, { fileMustExist: true });
  try {
    return db.prepare(text).all();
  } finally {
    db.close();
  }
}

/** A number from a process's file in /proc, such as `VmRSS` in `status`. */
export function procFigure({ child }, file, name) {
  return Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(readFileSync(`/proc/${child.pid}/${file}`, "utf8"))[1]);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Prints a figure beside its limit. A miss makes the exit code 1. */
export function report(what, figure, limit, met) {
  console.log(`${met ? "met   " : "MISSED"}  ${what}: ${figure} (${limit})`);
  if (!met) process.exitCode = 1;
}

/** Prints a figure that has no limit. */
export function note(what, figure) {
  console.log(`        ${what}: ${figure}`);
}

/** Ends a benchmark that cannot run here. That is no failure. */
export function skip(why) {
  console.log(`skipped: ${why}`);
  process.exit();
}
