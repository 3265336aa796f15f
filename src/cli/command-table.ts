import type { Command } from "commander";

/** Each command's line in the help. Its file in commands/ gives it its arguments, flags and action. */
export const COMMANDS = {
  replay: "Find the dives in recorded files",
  listen: "Record from serial ports, and store each dive as it closes",
  export: "Write a table of a database as CSV, JSON Lines or NetCDF",
  inspect: "Say what is recognised in a file, and store nothing",
  reprocess: "Find the dives again from stored samples, with new settings",
  runs: "List each deployment's runs and their settings, or choose the active one",
  analyze: "Analyse stored dives: bouts, clusters, time budget and more",
  plot: "Draw a figure as SVG or PNG",
  report: "Write a self-contained HTML report",
  serve: "Show a database in the dashboard",
  status: "Show the state of each tag and of the station",
  alerts: "List or acknowledge alerts",
  ports: "List serial devices",
  check: "Check a tag on the bench before release",
  simulate: "Write the lines of a simulated tag",
  backup: "Copy a database, even while it is being written",
  end: "Close a live deployment",
  redate: "Correct the dates of samples recorded under a wrong clock",
  publish: "Send a database's changes to an MQTT broker",
  hub: "Gather the records of many stations from an MQTT broker",
};

export type LoadCommand = (name: string) => Promise<{ define(command: Command): void }>;
