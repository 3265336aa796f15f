import type { Command } from "commander";

/** A command's file gives it its arguments, flags and action. It is loaded only when that command runs. */
export interface CommandEntry {
  summary: string;
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Record<string, CommandEntry> = {};
