import { DivestreamError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import { startMsOf } from "../table/row-times.js";
import { orderOfPattern } from "../time/date-format.js";
import { createTimeParser } from "../time/time-parser.js";
import { localToUtc } from "../time/time-zone.js";
import type { Dataset, Variable } from "./dataset.js";

/** When a variable's samples were taken. */
export interface Timing {
  /** Unix milliseconds. */
  timeAt(sample: number): number;
  intervalS?: number;
  /** Variables with the same description have the same times. */
  description: string;
}

const UNIT_MS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(us|microseconds?)$/, 1e-3],
  [/^(ns|nanoseconds?)$/, 1e-6],
  [/^(mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];
/** What NetCDF leaves in floats and doubles that were never written. */
const DEFAULT_FILL = 9.96e36;
const START_ATTRIBUTES = [
  "dephist_device_datetime_start",
  "deploy_device_time_on",
  "dephist_deploy_datetime_start",
  "time_coverage_start",
];

const unitMsOf = (unit: string): number => UNIT_MS.find(([name]) => name.test(unit.toLowerCase()))?.[1] ?? Number.NaN;

/** The axis that runs through time: the longest. tagtools puts a sensor's axes first. */
const timeAxis = ({ shape }: Variable): number => shape.indexOf(Math.max(...shape));
export const sampleCount = (variable: Variable): number => variable.shape[timeAxis(variable)];
export const isTime = ({ attributes }: Variable): boolean => / since /.test(attributes.units ?? "");
export const isIrregular = ({ attributes }: Variable): boolean => attributes.sampling === "irregular";

/** Reads a variable, and gives a function from a sample and a column to its value: unpacked, or NaN if missing. */
export function valuesOf(variable: Variable): (sample: number, column?: number) => number {
  const { scale_factor = 1, add_offset = 0, _FillValue, missing_value } = variable.attributes;
  const [scale, offset, fill, missing] = [
    scale_factor,
    add_offset,
    _FillValue || undefined,
    missing_value || undefined,
  ].map(Number);
  const values = variable.read();
  const count = sampleCount(variable);
  const [sampleStep, columnStep] = timeAxis(variable) === 0 ? [values.length / count, 1] : [1, count];
  return (sample, column = 0) => {
    const stored = values[sample * sampleStep + column * columnStep];
    return stored === fill || stored === missing || !(Math.abs(stored) < DEFAULT_FILL)
      ? Number.NaN
      : stored * scale + offset;
  };
}

/** The CF time variable along the same dimension, if there is one. */
function timeVariableOf(variable: Variable, { variables }: Dataset, wanted?: string): Variable | undefined {
  const dimension = variable.dimensions[timeAxis(variable)];
  const times = variables.filter(
    (other) =>
      isTime(other) &&
      other.shape.length === 1 &&
      other.shape[0] === sampleCount(variable) &&
      other.dimensions[0] === dimension,
  );
  return (
    times.find(({ name }) => name === wanted) ??
    times.find(({ name }) => name === dimension || name === "time") ??
    times[0]
  );
}

/** Times from a variable whose unit is such as `seconds since 2002-01-05T11:32:00`. By CF, no zone means UTC. */
function cfTiming(time: Variable, settings: InputSettings): Timing {
  const { units, calendar = "standard" } = time.attributes;
  const [unit, since] = units.split(" since ").map((part) => part.trim());
  const originMs = createTimeParser("ymd")(since.replace(/\b(\d)(?=:)|(?<=:)(\d)\b/g, "0$1$2"));
  const unitMs = unitMsOf(unit);
  if (Number.isNaN(originMs + unitMs) || !/standard|gregorian/i.test(calendar)) {
    throw new DivestreamError(
      `the times of ${time.name} (${units.slice(0, 60)}, ${calendar.slice(0, 20)} calendar) cannot be read`,
    );
  }
  const toUtc = localToUtc(/(Z|UTC|:\d\d(\.\d+)? ?[+-][\d:]+)$/i.test(since) ? "UTC" : settings.timeZone);
  const valueAt = valuesOf(time);
  // A double that counts days or seconds from 1970 is not exact to the microsecond.
  const timeAt = (sample: number): number => toUtc(Math.round((originMs + valueAt(sample) * unitMs) * 100) / 100);
  return { timeAt, description: `${time.name} (${units})` };
}

function recordStartMs({ attributes }: Dataset, settings: InputSettings): number {
  const order = orderOfPattern(settings.dateFormat ?? attributes.dephist_device_regset ?? "");
  const parse = createTimeParser(order, localToUtc(settings.timeZone));
  return START_ATTRIBUTES.map((name) => parse(attributes[name] ?? "")).find(Number.isFinite) ?? Number.NaN;
}

function declaredIntervalS({ attributes }: Variable): number {
  const unit = attributes.sampling_rate_unit ?? attributes.sampling_rate_units ?? "Hz";
  const rate = Number(attributes.sampling_rate);
  return /^hz$/i.test(unit) ? 1 / rate : (rate * unitMsOf(unit)) / 1000;
}

const offsetMsOf = ({ attributes }: Variable): number =>
  Number(attributes.start_offset ?? 0) * unitMsOf(attributes.start_offset_units ?? "s") || 0;

/**
 * Times as tagtools gives them: from the record's start, the variable's offset, and its rate or its first column.
 * Undefined if the file and the settings do not give them. `--start` and `--interval` speak of `depth`.
 */
function sensorTiming(
  variable: Variable,
  depth: Variable,
  dataset: Dataset,
  settings: InputSettings,
): Timing | undefined {
  const givenMs = startMsOf(settings);
  const startMs =
    (givenMs === undefined ? recordStartMs(dataset, settings) : givenMs - offsetMsOf(depth)) + offsetMsOf(variable);
  if (Number.isNaN(startMs)) return undefined;
  if (isIrregular(variable)) {
    const valueAt = valuesOf(variable);
    const unitMs = unitMsOf(variable.attributes.sampling_time_unit ?? "s");
    return {
      timeAt: (sample) => startMs + valueAt(sample) * unitMs,
      description: `the first column of ${variable.name}`,
    };
  }
  const likeDepth = sampleCount(variable) === sampleCount(depth);
  const intervalS = (likeDepth ? settings.interval : undefined) ?? declaredIntervalS(variable);
  if (!(intervalS > 0 && Number.isFinite(intervalS))) return undefined;
  const description = `counted, every ${intervalS} s from ${offsetMsOf(variable) / 1000} s after the start`;
  return { timeAt: (sample) => startMs + sample * (intervalS * 1000), intervalS, description };
}

/** A function from each of a dataset's variables to its times, if it has any. */
export function timingsIn(
  dataset: Dataset,
  depth: Variable,
  settings: InputSettings,
): (variable: Variable) => Timing | undefined {
  const { timeColumn } = settings;
  if (timeColumn !== undefined && timeVariableOf(depth, dataset, timeColumn)?.name !== timeColumn) {
    throw new DivestreamError(`there is no time variable named ${timeColumn} along ${depth.name}`);
  }
  const known = new Map<Variable, Timing>();
  return (variable) => {
    const time = timeVariableOf(variable, dataset, timeColumn);
    if (!time) return sensorTiming(variable, depth, dataset, settings);
    if (!known.has(time)) known.set(time, cfTiming(time, settings));
    return known.get(time);
  };
}
