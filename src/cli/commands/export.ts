import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import * as z from "zod";
import { applyStyle } from "../../formats/styles/apply-style.js";
import { STYLES } from "../../formats/styles/styles.js";
import { jsonLinesText } from "../../formats/writers/json-lines.js";
import { csvText } from "../../model/csv-text.js";
import { codeOf, UsageError } from "../../model/errors.js";
import { setting } from "../../model/setting-types.js";
import type { Table } from "../../model/table.js";
import { saveFile } from "../../outputs/atomic-file.js";
import { channelsOf } from "../../store/channels.js";
import { chooseDeployments, chooseRun } from "../../store/choose-run.js";
import { withDatabase } from "../../store/database.js";
import { readCorrected } from "../../store/read-corrected.js";
import { selectTable } from "../../store/select-table.js";
import type { Database } from "../../store/sql.js";
import { choiceSchema } from "../choice-flags.js";
import { addFlags, parseFlags } from "../flags.js";

const VIEWS = ["dives", "samples", "phases", "offsets", "faults", "rejections", "runs", "deployments"] as const;

const schema = z.object({
  table: setting(z.enum(VIEWS).default("dives"), "NAME", "What to export"),
  style: setting(z.enum(Object.keys(STYLES)).optional(), "TOOL", "Give this tool's columns"),
  format: setting(z.enum(["csv", "jsonl"]).default("csv"), "NAME", "File format"),
  out: setting(z.string().optional(), "FILE", "Write here, not to stdout"),
  force: setting(z.boolean().default(false), "", "Replace the file if it exists"),
  ...choiceSchema.shape,
});

function chosenTable(db: Database, flags: z.output<typeof schema>): Table {
  const { table, style } = flags;
  if (!style)
    return selectTable(
      db,
      table,
      chooseDeployments(db, flags).map(({ id }) => id),
    );
  if (!STYLES[style][table])
    throw new UsageError(`--style ${style} has only: ${Object.keys(STYLES[style]).join(", ")}`);
  const { deployment, run } = chooseRun(db, flags);
  const channels = channelsOf(db, deployment.id).map(({ name }) => name);
  const startMs = readCorrected(db, run, 1, 1).timeMs[0];
  const context = { settings: run.settings, channels, startMs, samples: deployment.samples };
  return applyStyle(selectTable(db, table, [deployment.id]), STYLES[style][table](context));
}

export function define(command: Command): void {
  addFlags(command.argument("<db>", "The database"), schema).action((path: string) => {
    const flags = parseFlags(command, schema);
    return withDatabase(path, async (db) => {
      const text = (flags.format === "csv" ? csvText : jsonLinesText)(chosenTable(db, flags));
      if (flags.out) return saveFile(flags.out, text, { force: flags.force, inputs: [path] });
      await pipeline(Readable.from(text), process.stdout, { end: false }).catch((error) => {
        if (codeOf(error) !== "EPIPE") throw error;
      });
    });
  });
}
