#!/usr/bin/env node
// The file that `divestream` runs. It is built as CommonJS, which Node starts sooner than it does a module.
import { importModule, loadReplayScript } from "./replay-script.js";

const args = process.argv.slice(2);
if (args[0] === "replay") void loadReplayScript().replay(args);
else void importModule("./main.js");
