import type { DecoderSettings } from "../model/line-settings.js";
import type { ClockAnchor, SourceEvent } from "../model/source-events.js";
import { type CaptureRecord, isCapture, readCaptureLine } from "./capture.js";
import type { FileFormat } from "./file-format.js";
import { type LogDecoder, openLog } from "./line-logs.js";
import { createStreamDecoder, type StreamDecoder } from "./lines/stream-decoder.js";

/** Plays a capture's records to the decoder that the station used, with the times at which it received them. */
class CaptureDecoder implements LogDecoder {
  private readonly decoder: StreamDecoder;
  private readonly events: SourceEvent[] = [];
  private clock?: ClockAnchor;
  private portTag?: string;
  private lineCount = 0;

  constructor(settings: DecoderSettings) {
    this.decoder = createStreamDecoder(
      settings.format === "capture" ? { ...settings, format: "auto" } : settings,
      settings,
    );
  }

  push(line: string): void {
    this.lineCount++;
    const record = readCaptureLine(line);
    if (record) this.play(record);
    else if (line.trim() !== "" && !isCapture(line)) {
      this.events.push({ kind: "rejected", line: this.lineCount, reason: "damaged record", text: line.slice(0, 200) });
    }
  }

  drain(): SourceEvent[] {
    const named = (event: SourceEvent): SourceEvent =>
      event.kind === "described"
        ? { ...event, info: { ...event.info, tag: event.info.tag ?? event.tag ?? this.portTag } }
        : event;
    return [...this.decoder.drain().map(named), ...this.events.splice(0)];
  }

  end(): void {
    this.decoder.end();
  }

  private play(record: CaptureRecord): void {
    if (record.kind === "port") this.portTag = record.tag;
    else if (record.kind === "clock") this.clock = { utcOffsetMs: record.utcOffsetMs, verified: record.verified };
    else if (record.kind === "break") this.decoder.interrupt();
    else if ("text" in record) this.decoder.push(record.text, { timeMs: record.timeMs, clock: this.clock });
  }
}

/** A station's raw capture of one port. `--format` may name the format of the lines in it. */
export const captureFile: FileFormat = {
  name: "capture",
  description: "A station's raw capture, with receive times",
  recognises: ({ lines }) => isCapture(lines[0] ?? ""),
  open: async (input, settings) => openLog(input, () => new CaptureDecoder(settings)),
};
