import { loadCommand } from "./load-command.js";
import { runProgram } from "./program.js";

await runProgram(process.argv.slice(2), loadCommand);
