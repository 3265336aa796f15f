import { createStreamDecoder, type HostTime, type StreamDecoder } from "../../formats/lines/stream-decoder.js";
import { messageOf } from "../../model/errors.js";
import type { SourceEvent } from "../../model/source-events.js";
import { HeaderMemory } from "./header-memory.js";
import type { PortPlan } from "./port-plan.js";

/** Decodes one port's lines under its settings, and remembers their header. */
export class PortDecoder {
  /** The latest line that the settings do not fit, such as a header without the depth column. */
  settingsFault: unknown;
  private readonly decoder: StreamDecoder;
  private readonly memory = new HeaderMemory();
  private readonly refused: SourceEvent[] = [];

  constructor(plan: PortPlan, storedPosition?: (tag: string) => string | undefined) {
    this.decoder = createStreamDecoder(plan.inputFor(plan.tag), {
      ...plan.lines,
      storedPosition,
      overrides: plan.inputFor,
    });
  }

  get header(): string[] {
    return this.memory.lines;
  }

  /** Shows the decoder a header that was received, and counted, before this process began. */
  recall(header: string[]): void {
    for (const line of header) this.push(line);
    this.refused.length = 0;
    this.decoder.drain();
  }

  push(text: string, host?: HostTime): void {
    this.memory.seeLine(text);
    try {
      this.decoder.push(text, host);
    } catch (error) {
      if (messageOf(error) !== messageOf(this.settingsFault)) {
        this.refused.push({ kind: "warning", message: messageOf(error) });
      }
      this.settingsFault = error;
      this.reject("does not fit the settings", text);
    }
  }

  reject(reason: string, text: string): void {
    this.refused.push({ kind: "rejected", line: 0, reason, text });
  }

  interrupt(): void {
    this.decoder.interrupt();
  }

  drain(): SourceEvent[] {
    const events = this.decoder.drain();
    events.push(...this.refused.splice(0));
    for (const event of events) this.memory.seeEvent(event);
    return events;
  }
}
