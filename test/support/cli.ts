import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const BIN = resolve("dist/bin/divestream.js");

/** A folder that is removed when the test ends. Returns a function from a file name to its path there. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "divestream-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "") => join(folder, name);
}

/** Runs the built command to its end. */
export function divestream(args: string[], options = {}) {
  return spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** Runs the built command and returns its standard output; throws if it fails. */
export function succeed(...args: string[]) {
  const { status, stdout, stderr } = divestream(args);
  if (status !== 0) throw new Error(`divestream ${args.join(" ")} exited ${status}: ${stderr}`);
  return stdout;
}

/** Starts a program that is killed when the test ends. `until` waits for its output to match. */
export function start(program: string, args: string[], options = {}) {
  const child = spawn(program, args, options);
  const output = { stdout: "", stderr: "" };
  const exited = new Promise<number | null>((done) => child.on("close", done));
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (chunk) => {
      output[name] += chunk;
      child.emit("output");
    });
  }
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  const until = (wanted: RegExp | (() => boolean)) =>
    new Promise<void>((done, fail) => {
      const check = () => {
        if (!(wanted instanceof RegExp ? wanted.test(output.stdout + output.stderr) : wanted())) return;
        child.off("output", check);
        done();
      };
      child.on("output", check);
      check();
      exited.then((code) => fail(new Error(`${program} exited ${code} before ${wanted}: ${output.stderr}`)));
    });
  return { child, output, exited, until };
}

/** Starts the built command. */
export const startDivestream = (args: string[], options = {}) => start(process.execPath, [BIN, ...args], options);
