// Replaying a few days takes about as long as loading and compiling the code that does it. So `replay` is also built as one
// script, beside the bytecode that V8 made of it in a rehearsal. Node 20 has no such cache for modules.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const BYTECODE = join(__dirname, "replay.bytecode");
const MODULES_URL = pathToFileURL(join(__dirname, "../cli/main.js")).href;

/** V8 refuses another version's bytecode, but would trust that of another build of its own version. */
const THIS_NODE = Buffer.from(JSON.stringify([process.platform, process.versions, process.config]));

export interface ReplayScript {
  replay(args: string[]): Promise<void>;
  /** Whether it was loaded from bytecode. Without any that suits this Node it is compiled, and works the same. */
  precompiled: boolean;
  /** Keeps all that has been compiled so far. */
  saveBytecode(): void;
}

/** Imports a package, or a file from among the program's modules. A script cannot do this for itself. */
export function importModule(specifier: string): Promise<unknown> {
  return import(specifier.startsWith(".") ? new URL(specifier, MODULES_URL).href : specifier);
}

function savedBytecode(): Buffer | undefined {
  try {
    const saved = readFileSync(BYTECODE);
    return THIS_NODE.equals(saved.subarray(0, THIS_NODE.length)) ? saved.subarray(THIS_NODE.length) : undefined;
  } catch {
    return undefined;
  }
}

export function loadReplayScript(): ReplayScript {
  const source = readFileSync(join(__dirname, "replay.js"), "utf8");
  const script = new Script(source, { filename: "divestream/dist/bin/replay.js", cachedData: savedBytecode() });
  return {
    replay: script.runInThisContext()(require, importModule, MODULES_URL).replay,
    precompiled: script.cachedDataRejected === false,
    saveBytecode: () => writeFileSync(BYTECODE, Buffer.concat([THIS_NODE, script.createCachedData()])),
  };
}
