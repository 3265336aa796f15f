import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collect: ((options: { type: "minor" }) => void) | undefined;

/**
 * Frees short-lived objects now. Left alone, V8 lets them and their arrays pile up to some 60 MB over a long record.
 * Between batches, when next to nothing is in use, it takes a fraction of a millisecond.
 */
export function collectYoungGarbage(): void {
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc ?? (() => {})");
  }
  collect?.({ type: "minor" });
}
