import { UsageError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import { parseIsoTime } from "../../model/iso-time.js";
import type { ClockAnchor } from "../../model/source-events.js";
import type { StreamReading } from "./stream-format.js";

/** When a line arrived. */
export interface HostTime {
  /** A steady clock, which never steps. */
  timeMs: number;
  /** How that clock relates to UTC. Default: it is UTC, unverified. */
  clock?: ClockAnchor;
}

const UTC: ClockAnchor = { utcOffsetMs: 0, verified: true };
const UNVERIFIED: ClockAnchor = { utcOffsetMs: 0, verified: false };
/** Lines that arrive together still need times in order. */
const LEAST_STEP_MS = 1;
/** Stands for the unknown time that a tag was off, in a log with no receive times. */
const REBOOT_MS = 1000;

/** Every assumption about one tag's time: it stamps lines that have none, and relates elapsed times to UTC. */
export class TagClock {
  /** Of the last reading. */
  timeMs = Number.NEGATIVE_INFINITY;
  restart = false;
  /** Set when the last reading's relation to UTC is not that of the one before. */
  newAnchor: ClockAnchor | undefined;
  private anchor = UTC;
  private count = 0;
  /** The host's time when the tag's was 0, while the anchor rests on the host's clock; else NaN. */
  private originMs = Number.NaN;
  private readonly startMs: number;

  constructor(private readonly settings: InputSettings) {
    this.startMs = parseIsoTime(settings.start ?? "");
  }

  advance(reading: StreamReading, host: HostTime | undefined): void {
    const timeMs = reading.timeMs ?? this.stamp(host);
    const elapsed = reading.elapsed === true;
    this.restart = reading.restart === true || (elapsed && timeMs < this.timeMs);
    this.newAnchor = undefined;
    if (elapsed) this.followElapsed(reading, timeMs, host);
    else if (reading.timeMs === undefined && host) this.followHost(0, host);
    // After a reboot the stored anchor may be that of a clock that did not know the date.
    else if (this.restart || this.anchor !== UTC) this.setAnchor(UTC);
    this.timeMs = timeMs;
    this.count++;
  }

  private stamp(host: HostTime | undefined): number {
    if (host) return Math.max(host.timeMs, this.timeMs + LEAST_STEP_MS);
    const timeMs = this.startMs + this.count * (this.settings.interval ?? Number.NaN) * 1000;
    if (!Number.isNaN(timeMs)) return timeMs;
    throw new UsageError("these lines have no times; give --start and --interval, or replay the station's capture");
  }

  private followElapsed(reading: StreamReading, timeMs: number, host: HostTime | undefined): void {
    if (reading.resumed) return;
    if (this.count === 0 || this.restart || this.anchor === UTC) {
      this.originMs = reading.originMs ?? (host?.timeMs ?? Number.NaN) - timeMs;
      if (Number.isNaN(this.originMs)) this.setAnchor(this.guessAnchor(timeMs, host));
    }
    if (host && !Number.isNaN(this.originMs)) this.followHost(this.originMs, host);
  }

  private followHost(originMs: number, { clock = UNVERIFIED }: HostTime): void {
    const utcOffsetMs = originMs + clock.utcOffsetMs;
    const same =
      this.anchor !== UTC && this.anchor.utcOffsetMs === utcOffsetMs && this.anchor.verified === clock.verified;
    if (!same) this.setAnchor({ utcOffsetMs, verified: clock.verified });
  }

  /** With nothing to date the tag's clock by: just after the last sample, else --start, else now, else 1970. */
  private guessAnchor(timeMs: number, host: HostTime | undefined): ClockAnchor {
    const guess = (utcMs: number): ClockAnchor => ({ utcOffsetMs: utcMs - timeMs, verified: false });
    if (this.count > 0) return guess(this.timeMs + this.anchor.utcOffsetMs + REBOOT_MS);
    if (!Number.isNaN(this.startMs)) return { utcOffsetMs: this.startMs - timeMs, verified: true };
    return host ? guess(host.timeMs + (host.clock?.utcOffsetMs ?? 0)) : UNVERIFIED;
  }

  private setAnchor(anchor: ClockAnchor): void {
    this.anchor = anchor;
    this.newAnchor = anchor;
  }
}
