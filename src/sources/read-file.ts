import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { csvLines } from "../formats/table/csv-lines.js";
import { DivestreamError, messageOf } from "../model/errors.js";
import type { InputSettings } from "../model/input-settings.js";
import type { Reading } from "../model/lines.js";
import type { SourceEvent } from "../model/source-events.js";

const BATCH_ROWS = 8192;

function samplesOf(readings: Reading[]): SourceEvent {
  const column = (pick: (reading: Reading) => number): Float64Array => Float64Array.from(readings, pick);
  const channels = Object.keys(readings[0].channels).map((name) => [name, column((r) => r.channels[name])]);
  const timeMs = column((r) => r.timeMs ?? 0);
  return {
    kind: "samples",
    batch: { timeMs, depthM: column((r) => r.depthM), channels: Object.fromEntries(channels) },
  };
}

async function* eventsOf(lines: string[], settings: InputSettings): AsyncGenerator<SourceEvent> {
  yield { kind: "described", info: { format: "csv", units: {}, reading: {}, metadata: {} } };
  const decode = csvLines.decoder(settings);
  const readings: Reading[] = [];
  for (const [index, text] of lines.entries()) {
    const decoded = decode(text);
    if ("rejected" in decoded) yield { kind: "rejected", line: index + 1, reason: decoded.rejected, text };
    else readings.push(...decoded.readings);
    if (readings.length === BATCH_ROWS) yield samplesOf(readings.splice(0));
  }
  if (readings.length > 0) yield samplesOf(readings);
}

/** Recognises a file, or stdin for `-`, and returns its events. Whatever refuses the file is thrown from here. */
export async function openFile(
  path: string,
  settings: InputSettings,
  onBytes?: (chunk: Uint8Array) => void,
): Promise<AsyncIterable<SourceEvent>> {
  const bytes = await (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => {
    throw new DivestreamError(`cannot read ${path}: ${messageOf(error)}`);
  });
  if (path === "-") onBytes?.(bytes);
  return eventsOf(bytes.toString().trim().split(/\r?\n/), settings);
}
