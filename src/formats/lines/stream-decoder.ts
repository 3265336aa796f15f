import { UsageError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import type { DecoderSettings, LineSettings } from "../../model/line-settings.js";
import { printable } from "../../model/printable.js";
import type { RecordInfo, SourceEvent } from "../../model/source-events.js";
import { EventQueue } from "./event-queue.js";
import { formatGuesser, signedFormatOf } from "./format-guesser.js";
import { layoutLines } from "./layout-lines.js";
import { LINE_FORMATS, MAX_LINE_LENGTH } from "./line-formats.js";
import { perTagDecoder } from "./per-tag-decoder.js";
import { protocolLines } from "./protocol/protocol-lines.js";
import type { StreamContext, StreamFormat, StreamLineDecoder, StreamReading } from "./stream-format.js";
import type { HostTime } from "./tag-clock.js";

export { acknowledgement } from "./protocol/position.js";
export type { HostTime };

export interface StreamOptions extends LineSettings {
  /** The `position` last committed for a tag, so that what it sends again after a restart is not stored twice. */
  storedPosition?(tag: string | undefined): string | undefined;
  /** The input settings in which a tag differs from its port. */
  overrides?(tag: string): Partial<InputSettings> | undefined;
}

/** Turns the lines of a port, a log or a capture into events. Live and replay both use it, and so agree. */
export interface StreamDecoder {
  /** Takes one line. It throws a `UsageError` for a fault in the settings, and never for a bad line. */
  push(line: string, host?: HostTime): void;
  /**
   * The events of the lines pushed since the last call. When it is called changes only where batches are cut.
   * A batch is empty if its tag only repeated stored samples: its `position` must then be acknowledged again.
   */
  drain(): SourceEvent[];
  /** The connection dropped: forgets a half-gathered sample, and counts lines from 1 again. */
  interrupt(): void;
  /** The log is over: releases the samples that wait for a resend. A station that is only stopping must not call it. */
  end(): void;
}

interface Line {
  text: string;
  number: number;
  host?: HostTime;
}

/** A format in use. */
interface Reader {
  format: StreamFormat;
  decode: StreamLineDecoder;
  info: RecordInfo;
  /** It has given a depth or a time, so it was not chosen by a banner that only looked like a header. */
  proven: boolean;
}

/** Lines kept until the format is known, such as a banner. Older ones are rejected. */
const MAX_UNRECOGNISED = 16;
/** A banner has words, so this many lines without any are data that needs a flag. */
const WORDLESS_LINES = 3;
/** After so many rejected lines in a row, another instrument may have been plugged in. */
const REJECTIONS_BEFORE_SWITCH = 8;
const SHOWN_CHARACTERS = 200;
const NO_KNOWN_FORMAT = "lines are in no known format; check --baud, or give --format or --columns";

const holdsSomething = ({ timeMs, depthM }: StreamReading): boolean => timeMs !== undefined || !Number.isNaN(depthM);

function namedFormat({ format, layout }: DecoderSettings): StreamFormat | undefined {
  if (format === "auto") return layout && layoutLines;
  const found = LINE_FORMATS.find(({ name }) => name === format);
  if (found) return found;
  const names = LINE_FORMATS.map(({ name }) => name).join(", ");
  throw new UsageError(`--format ${printable(format, 40)} is not a format of lines; use auto, ${names}`);
}

class LineStream implements StreamDecoder {
  private readonly queue = new EventQueue(
    (tag) => this.settingsFor(tag),
    (tag) => this.options.storedPosition?.(tag),
  );
  private readonly context: StreamContext;
  /** Undefined if the format was named. */
  private readonly guess: ReturnType<typeof formatGuesser> | undefined;
  private readonly unrecognised: Line[] = [];
  /** Kept after a change of format, so that a tag that comes back is not stored twice. */
  private readonly readers = new Map<StreamFormat, Reader>();
  private chosen: Reader | undefined;
  private current: Line = { text: "", number: 0 };
  private lineCount = 0;
  private rejectedInARow = 0;

  constructor(
    private readonly settings: DecoderSettings,
    private readonly options: StreamOptions,
  ) {
    this.context = {
      storedPosition: (tag) => options.storedPosition?.(tag),
      settingsFor: (tag) => this.settingsFor(tag),
      hostMs: () => this.current.host?.timeMs ?? Number.NaN,
      reject: (reason, text, tag) => this.reject({ text, number: this.current.number }, reason, tag),
      warn: (message) => this.queue.warnOnce(message),
    };
    const format = namedFormat(settings);
    if (format) this.choose(format);
    else this.guess = formatGuesser(settings);
  }

  push(raw: string, host?: HostTime): void {
    const line = { text: raw.trim(), number: ++this.lineCount, host };
    if (line.text === "") return;
    if (line.text.length > MAX_LINE_LENGTH) this.reject(line, "line too long");
    else if (this.chosen) this.decode(line, this.chosen);
    else this.recognise(line);
  }

  drain(): SourceEvent[] {
    return this.queue.drain();
  }

  interrupt(): void {
    this.rejectUnrecognised(0);
    for (const { decode } of this.readers.values()) decode.interrupt?.();
    this.lineCount = 0;
  }

  end(): void {
    this.rejectUnrecognised(0);
    for (const { decode, info } of this.readers.values()) this.accept(decode.end?.() ?? [], info);
  }

  private settingsFor(tag: string | undefined): InputSettings {
    const own = tag === undefined ? {} : (this.options.overrides?.(tag) ?? {});
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    return given.length === 0 ? this.settings : { ...this.settings, ...Object.fromEntries(given) };
  }

  private choose(format: StreamFormat): Reader {
    this.chosen = this.readers.get(format) ?? {
      format,
      decode: perTagDecoder(format, this.settings, this.context),
      info: { format: format.name, units: {}, reading: {}, metadata: {} },
      proven: false,
    };
    this.readers.set(format, this.chosen);
    this.rejectedInARow = 0;
    return this.chosen;
  }

  private recognise(line: Line): void {
    this.unrecognised.push(line);
    const format = this.guess?.(line.text);
    if (format) {
      const reader = this.choose(format);
      for (const held of this.unrecognised.splice(0)) this.decode(held, reader);
    }
    const wordless = this.unrecognised.filter(({ text }) => !/[a-z]{2}/i.test(text)).length;
    if (this.unrecognised.length > MAX_UNRECOGNISED || wordless >= WORDLESS_LINES) this.queue.warnOnce(NO_KNOWN_FORMAT);
    this.rejectUnrecognised(MAX_UNRECOGNISED);
  }

  private rejectUnrecognised(keep: number): void {
    const lines = this.unrecognised.splice(0, this.unrecognised.length - keep);
    for (const line of lines) this.reject(line, "unrecognised format");
  }

  private decode(line: Line, reader: Reader): void {
    this.current = line;
    const decoded = reader.decode(line.text);
    const rejected = "rejected" in decoded;
    this.rejectedInARow = rejected ? this.rejectedInARow + 1 : 0;
    reader.proven ||= !rejected && decoded.readings.some(holdsSomething);
    const better = this.guess && (rejected || !reader.proven) ? this.betterFormat(line, reader) : undefined;
    if (better) this.decode(line, this.choose(better));
    else if (rejected) this.reject(line, decoded.rejected, decoded.tag);
    else {
      reader.info = decoded.info ?? reader.info;
      if (decoded.position) this.queue.of(decoded.tag)?.repeat(decoded.position);
      this.accept(decoded.readings, reader.info, decoded.tag);
    }
  }

  /** Our protocol takes over at once: what else its tag prints is for debugging. */
  private betterFormat(line: Line, { format, proven }: Reader): StreamFormat | undefined {
    const other = signedFormatOf(line.text);
    if (!other || other === format) return undefined;
    if (proven && other !== protocolLines && this.rejectedInARow <= REJECTIONS_BEFORE_SWITCH) return undefined;
    if (proven) this.queue.warnOnce(`the lines have changed from the format ${format.name} to ${other.name}`);
    return other;
  }

  private accept(readings: StreamReading[], info: RecordInfo, lineTag?: string): void {
    for (const reading of readings) {
      const events = this.queue.of(reading.tag ?? lineTag);
      if (events) events.add(reading, reading.info ?? info, this.current.host);
      else this.reject(this.current, "too many tags");
    }
  }

  private reject({ text, number }: Line, reason: string, tag?: string): void {
    this.queue.add({ kind: "rejected", tag, line: number, reason, text: text.slice(0, SHOWN_CHARACTERS) });
  }
}

/** Throws a `UsageError` if `settings.format` names no format of lines. */
export function createStreamDecoder(settings: InputSettings, options: StreamOptions = {}): StreamDecoder {
  return new LineStream({ ...settings, transmitters: options.transmitters, layout: options.layout }, options);
}
