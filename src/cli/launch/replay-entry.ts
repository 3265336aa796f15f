import * as command from "../commands/replay.js";
import { runProgram } from "../program.js";

/** The program with `replay` as its only command, which is built as one script. */
export function replay(args: string[]): Promise<void> {
  return runProgram(args, async () => command);
}
