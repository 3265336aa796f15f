import { Command, CommanderError } from "commander";
import { codeOf, messageOf, UsageError } from "../model/errors.js";
import { printable } from "../model/printable.js";
import { VERSION } from "../model/version.js";
import { COMMANDS, type LoadCommand } from "./command-table.js";

const FAILED = 1;
const WRONG_USAGE = 2;

async function run(args: string[], loadCommand: LoadCommand): Promise<void> {
  const program = new Command("divestream")
    .description("Dive analysis for time-depth recorders, as the samples arrive.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) =>
        write(
          `divestream: ${printable(
            text
              .trim()
              .replace(/^error: /, "")
              .replaceAll("\n", " "),
          )}\n`,
        ),
    });
  const chosen = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === chosen) (await loadCommand(name)).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    return;
  }
  console.error(process.env.DIVESTREAM_DEBUG ? error : `divestream: ${printable(messageOf(error))}`);
  process.exitCode = error instanceof UsageError ? WRONG_USAGE : FAILED;
}

/** Runs the command line, and sets the exit code. */
export async function runProgram(args: string[], loadCommand: LoadCommand): Promise<void> {
  // A reader that has seen enough, such as `head`, is not a failure, and must not stop a recording.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (codeOf(error) !== "EPIPE") process.exitCode = FAILED;
    });
  }
  await run(args, loadCommand).catch(fail);
}
