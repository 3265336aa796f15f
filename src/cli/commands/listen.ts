import type { Command } from "commander";
import * as z from "zod";
import { diveSettingsSchema } from "../../model/dive-settings.js";
import { inputSettingsSchema } from "../../model/input-settings.js";
import { parseSettings } from "../../model/resolve-settings.js";
import { optionsOf } from "../../model/station-config.js";
import { linkSettingsSchema, stationSettingsSchema } from "../../model/station-settings.js";
import { Printer } from "../../outputs/terminal/printer.js";
import { printSummary } from "../../outputs/terminal/summary.js";
import { planPorts } from "../../station/live/port-plan.js";
import { type Attach, runStation } from "../../station/live/run-station.js";
import { feedWatchdog } from "../../station/live/watchdog.js";
import { jsonSchema } from "../choice-flags.js";
import { configFlagSchema, readConfig } from "../config-file.js";
import { addFlags, givenFlags, parseFlags } from "../flags.js";
import { stopSignal } from "../stop-signal.js";

const ownFlags = z.object({ ...configFlagSchema.shape, ...jsonSchema.shape });

/** The flags that a config file can also give. */
const configurable = z.object({
  ...stationSettingsSchema.shape,
  ...linkSettingsSchema.shape,
  ...inputSettingsSchema.shape,
  ...diveSettingsSchema.shape,
});

/** Prints each dive once it is committed, and a summary for each tag at the end. */
function printing(printer: Printer): Attach {
  return (station) => {
    const { db, commits$ } = station;
    commits$.subscribe((changes) => printer.changes(db, changes));
    return () => {
      for (const { deployment } of station.health().tags) if (deployment) printSummary(db, deployment, printer);
    };
  };
}

async function listen(command: Command, paths: string[]): Promise<void> {
  const signal = stopSignal();
  const { config: configPath, json } = parseFlags(command, ownFlags);
  const config = await readConfig(configPath);
  const flags = givenFlags(command, configurable);
  const settings = parseSettings(
    stationSettingsSchema,
    optionsOf(stationSettingsSchema, { ...config.defaults, ...flags }),
  );
  const ports = planPorts(config, { paths, follow: command.getOptionValue("follow") ?? [], flags });
  const printer = new Printer(json);
  const tell = (message: string): void => printer.note(message);
  const stopFeeding = feedWatchdog(tell);
  await runStation({ settings, ports, tell }, [printing(printer)], signal).finally(stopFeeding);
}

export function define(command: Command): void {
  const collect = (file: string, earlier: string[] = []): string[] => [...earlier, file];
  command.argument("[ports...]", "Each a path, serial:NUMBER or usb:SOCKET. Default: those of --config");
  command.option("--follow <FILE>", "Read a growing or rotated log as if it were a port; may be repeated", collect);
  addFlags(addFlags(command, stationSettingsSchema), ownFlags);
  addFlags(command, linkSettingsSchema, "Serial ports:");
  addFlags(command, inputSettingsSchema, "Reading:");
  addFlags(command, diveSettingsSchema, "Finding dives:");
  command.action((paths: string[]) => listen(command, paths));
}
