import type { InputSettings } from "../../model/input-settings.js";
import { parseIsoTime, utcMs } from "../../model/iso-time.js";
import { type DateOrder, parseDateFormat, TIME_SCALES } from "../time/date-format.js";
import { createTimeParser } from "../time/time-parser.js";
import { splitTime } from "../time/time-text.js";
import { localToUtc, zoneOffsetMs } from "../time/time-zone.js";
import { parseNumber } from "./cell-numbers.js";
import { numberTimeParser, scaleOf } from "./number-times.js";
import type { TimeColumns } from "./time-columns.js";

/** How the rows of one table, given in order, get their times. */
export interface RowTimes {
  /** Milliseconds, or NaN. */
  read(cells: string[]): number;
  /** True when the times count from an unknown origin. */
  elapsed: boolean;
  /** Turns a written time that names no zone into UTC. */
  toUtc(localMs: number): number;
  /** The same in words. */
  reading: Record<string, string>;
}

const DAY_MS = 86_400_000;

/** Unix milliseconds of `--start`, which is in `--time-zone` unless it names its own. */
export function startMsOf({ start, timeZone }: Pick<InputSettings, "start" | "timeZone">): number | undefined {
  if (start === undefined) return undefined;
  return splitTime(start).zoneMs === undefined ? localToUtc(timeZone)(parseIsoTime(start)) : parseIsoTime(start);
}

/** A function from a row to its date and time as one text, if the table writes them out. */
export function timeTextOf({ form, columns: [first, second] }: TimeColumns): ((cells: string[]) => string) | undefined {
  if (form !== "text") return undefined;
  return second
    ? (cells) => (cells[second.index] ? `${cells[first.index]} ${cells[second.index]}` : "")
    : (cells) => cells[first.index] ?? "";
}

function clockMsIn(cell = ""): number {
  const { date, clockMs = Number.NaN } = splitTime(cell);
  return date === "" ? clockMs : Number.NaN;
}

/** Times of day alone, counted on through each midnight. */
function clockReader(index: number): RowTimes["read"] {
  let lastMs = 0;
  return (cells) => {
    const clockMs = clockMsIn(cells[index]);
    if (Number.isNaN(clockMs)) return clockMs;
    lastMs = clockMs + Math.max(0, Math.round((lastMs - clockMs) / DAY_MS)) * DAY_MS;
    return lastMs;
  };
}

function fromStart(read: RowTimes["read"], startMs: number): RowTimes["read"] {
  let firstMs = Number.NaN;
  return (cells) => {
    const elapsedMs = read(cells);
    if (Number.isNaN(firstMs)) firstMs = elapsedMs;
    return startMs + (elapsedMs - firstMs);
  };
}

function dateReader(time: TimeColumns, order: DateOrder | undefined, toUtc: RowTimes["toUtc"]): RowTimes["read"] {
  const textOf = timeTextOf(time);
  const parse = createTimeParser(order, toUtc);
  if (textOf) return (cells) => parse(textOf(cells));
  const [days, clock] = time.columns;
  if (time.form === "days") {
    const parseDays = numberTimeParser(days, "spreadsheet");
    const parseClock = clock.kind === "clock" ? clockMsIn : numberTimeParser(clock, "days");
    return (cells) => toUtc(withinCalendar(parseDays(cells[days.index]) + parseClock(cells[clock.index])));
  }
  return (cells) => {
    const [year, month, day, hour, minute, second] = time.columns.map(({ index }) => parseNumber(cells[index]));
    return toUtc(withinCalendar(utcMs(year < 69 ? year + 2000 : year, month, day, hour, minute, second)));
  };
}

const LAST_MS = Date.UTC(3000, 0);

/** A time that can be written as a date; else NaN. */
export const withinCalendar = (timeMs: number): number => (Math.abs(timeMs) < LAST_MS ? timeMs : Number.NaN);

/** The zone that the headings name, as in `Time (UTC)` or `Date Time, GMT+02:00`. */
function zoneInHeadings({ columns }: TimeColumns): string | undefined {
  const zones = columns.map(({ text }) => /(?<![a-z])(?:UTC|GMT)(?: ?[+-][\d:]+)?(?![a-z])/i.exec(text)?.[0] ?? "");
  return zones.find((zone) => !Number.isNaN(zoneOffsetMs(zone)));
}

/** Reads times from the chosen columns. `order` is that of day, month and year, if it is known. */
export function rowTimes(time: TimeColumns, settings: InputSettings, order?: DateOrder): RowTimes {
  const [first] = time.columns;
  const zone = zoneInHeadings(time) ?? settings.timeZone;
  const toUtc = localToUtc(zone);
  const names = time.columns.map(({ text, index }) => text || `column ${index + 1}`).join(" + ");
  const dated = (read: RowTimes["read"], description: string, zoneUsed = zone ?? "UTC (assumed)"): RowTimes => ({
    read,
    elapsed: false,
    toUtc,
    reading: { time: description, zone: zoneUsed },
  });
  const counted = (read: RowTimes["read"], description: string): RowTimes => {
    const startMs = startMsOf(settings);
    if (startMs !== undefined)
      return { ...dated(fromStart(read, startMs), description), reading: { time: description, start: "--start" } };
    return { read, elapsed: true, toUtc, reading: { time: description } };
  };

  if (time.form === "clock") return counted(clockReader(first.index), `${names} (time of day)`);
  if (time.form !== "number") {
    const ownZone = time.columns.some(({ cells }) => splitTime(cells[0] ?? "").zoneMs !== undefined);
    return dated(dateReader(time, order, toUtc), names, ownZone ? "as each time says" : undefined);
  }
  const scale = parseDateFormat(settings.dateFormat).scale ?? scaleOf(first);
  const parse = numberTimeParser(first, scale);
  const read: RowTimes["read"] = (cells) => withinCalendar(parse(cells[first.index]));
  const description = `${names} (${TIME_SCALES[scale].description})`;
  if (TIME_SCALES[scale].originMs === undefined) return counted(read, description);
  return scale.startsWith("unix") ? dated(read, description, "UTC") : dated((cells) => toUtc(read(cells)), description);
}
