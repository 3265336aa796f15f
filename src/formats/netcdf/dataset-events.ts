import { DivestreamError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import type { RecordInfo, SourceEvent } from "../../model/source-events.js";
import { RowBuffer } from "../row-buffer.js";
import { nameChannels, unitsOf } from "../table/channel-names.js";
import { type ColumnLabel, parseLabel } from "../table/column-label.js";
import { chooseDepthColumn, depthConversion, namesDepth } from "../table/depth-column.js";
import { withinCalendar } from "../table/row-times.js";
import { type Dataset, type Variable, valueCount } from "./dataset.js";
import {
  cfTiming,
  isIrregular,
  isTime,
  sampleCount,
  sensorTiming,
  type Timing,
  timeVariableOf,
  valuesOf,
} from "./variable-series.js";

/** They are held in memory, at up to 8 bytes each. */
export const MAX_NETCDF_VALUES = 100_000_000;
const MAX_AXES = 16;

/** One column of a variable, with its values at the depth's samples. */
interface Series {
  label: ColumnLabel;
  valueAt(depthSample: number, timeMs: number): number;
}

const columnCount = (variable: Variable): number => valueCount(variable) / sampleCount(variable);

function labelOf({ name, attributes }: Variable): ColumnLabel {
  const own = parseLabel(name);
  // tagtools' names are letters: P, T, A.
  const spelt = own.name.length <= 2 && /^(depth|pressure|temperature|speed)$/i.exec(attributes.full_name ?? "")?.[0];
  const standard =
    !namesDepth(own) && /^(depth|sea_water_pressure)/.test(attributes.standard_name ?? "") && attributes.standard_name;
  return {
    text: name,
    name: (spelt || standard || own.name).toLowerCase(),
    unit: attributes.units || attributes.unit || own.unit,
  };
}

function checkSize(variables: Variable[]): void {
  const values = variables.reduce((sum, variable) => sum + valueCount(variable), 0);
  if (values <= MAX_NETCDF_VALUES) return;
  throw new DivestreamError(
    `it has ${values} values, and the limit is ${MAX_NETCDF_VALUES}; save the depth in a file of its own`,
  );
}

/** For times in order: the sample of a sensor that lies within half a step of each, or -1. */
function nearestSample({ timeAt }: Timing, count: number, stepMs: number): (timeMs: number) => number {
  let at = 0;
  return (timeMs) => {
    while (at + 1 < count && !(Math.abs(timeAt(at + 1) - timeMs) > Math.abs(timeAt(at) - timeMs))) at++;
    const lateMs = timeAt(at) - timeMs;
    return lateMs >= -stepMs / 2 && lateMs < stepMs / 2 ? at : -1;
  };
}

function seriesOf(variable: Variable, sampleFor: (depthSample: number, timeMs: number) => number): Series[] {
  const valueAt = valuesOf(variable);
  const label = labelOf(variable);
  const names = variable.attributes.column_name?.split(",") ?? [];
  const columns = Array.from({ length: columnCount(variable) }, (_, column) => column).slice(+isIrregular(variable));
  return columns.map((column) => {
    const text = `${variable.name} ${names[column] ?? column + 1}`;
    return {
      label: columns.length === 1 ? label : { ...parseLabel(`${text} []`), text, unit: label.unit },
      valueAt: (depthSample, timeMs) => {
        const sample = sampleFor(depthSample, timeMs);
        return sample < 0 ? Number.NaN : valueAt(sample, column);
      },
    };
  });
}

async function* eventsOf(
  info: RecordInfo,
  warnings: string[],
  buffer: RowBuffer,
  timing: Timing,
  count: number,
  columns: Series["valueAt"][],
): AsyncGenerator<SourceEvent> {
  yield { kind: "described", info };
  for (const message of warnings) yield { kind: "warning", message };
  const row = new Float64Array(buffer.columns.length);
  for (let sample = 0; sample < count; sample++) {
    row[0] = withinCalendar(timing.timeAt(sample));
    for (let i = 0; i < columns.length; i++) row[i + 1] = columns[i](sample, row[0]);
    if (Number.isNaN(row[0])) yield { kind: "rejected", line: sample + 1, reason: "unreadable time", text: "" };
    else buffer.push(row);
    if (!buffer.full && (sample < count - 1 || buffer.length === 0)) continue;
    yield { kind: "samples", batch: { ...buffer.take(), intervalS: timing.intervalS } };
    yield { kind: "progress", fraction: (sample + 1) / count };
  }
}

function chooseDepth(sensors: Variable[], settings: InputSettings): Variable {
  if (sensors.length === 0) throw new DivestreamError("it has no variable that is a series of samples");
  const depth = sensors[chooseDepthColumn(sensors.map(labelOf), settings.depthColumn, "variable")];
  if (columnCount(depth) === 1 + +isIrregular(depth)) return depth;
  throw new DivestreamError(
    `${depth.name} has ${columnCount(depth)} values at each time; give --depth-column a variable with one`,
  );
}

function zoneWarnings({ attributes }: Dataset, settings: InputSettings): string[] {
  const hours = Number(attributes.dephist_device_tzone ?? attributes.dep_device_tzone);
  if (!hours || settings.timeZone !== undefined) return [];
  return [
    `times are read as UTC, though the file gives the tag's zone as ${hours} h; give --time-zone if they are local`,
  ];
}

/** Reads a dataset's depth, and its other sensors at the depth's times. The file is not needed once this returns. */
export function datasetEvents(dataset: Dataset, settings: InputSettings): AsyncIterable<SourceEvent> {
  const isSeries = (variable: Variable): boolean =>
    variable.shape.length > 0 && variable.shape.length <= 2 && valueCount(variable) > 0;
  const sensors = dataset.variables.filter(
    (variable) => isSeries(variable) && !isTime(variable) && columnCount(variable) <= MAX_AXES,
  );
  const depth = chooseDepth(sensors, settings);
  checkSize([...sensors, ...dataset.variables.filter(isTime)]);
  const { toMetres, reading } = depthConversion(labelOf(depth), settings);
  const sign = depth.attributes.positive === "up" && settings.depthScale === undefined ? -1 : 1;

  const time = timeVariableOf(depth, dataset, settings.timeColumn);
  if (settings.timeColumn !== undefined && time?.name !== settings.timeColumn) {
    throw new DivestreamError(`there is no time variable named ${settings.timeColumn} along ${depth.name}`);
  }
  const timingOf = (variable: Variable): Timing | undefined => {
    const own = timeVariableOf(variable, dataset, settings.timeColumn);
    return own ? cfTiming(own, settings) : sensorTiming(variable, depth, dataset, settings);
  };
  const timing = timingOf(depth);
  if (!timing) throw new DivestreamError(`it does not say when ${depth.name} was sampled; give --start and --interval`);
  const count = sampleCount(depth);
  const stepMs = (timing.intervalS ?? 0) * 1000 || Math.abs(timing.timeAt(1) - timing.timeAt(0));

  const left: string[] = [];
  const resampled: string[] = [];
  const others = sensors.flatMap((variable) => {
    if (variable === depth) return [];
    const own = time && timeVariableOf(variable, dataset, settings.timeColumn) === time ? timing : timingOf(variable);
    if (own?.description === timing.description)
      return seriesOf(variable, (sample) => (sample < sampleCount(variable) ? sample : -1));
    (own ? resampled : left).push(variable.name);
    if (!own) return [];
    const nearest = nearestSample(own, sampleCount(variable), stepMs);
    return seriesOf(variable, (_, timeMs) => nearest(timeMs));
  });
  const channels = nameChannels(others.map(({ label }) => label));
  const [depths] = seriesOf(depth, (sample) => sample);
  const converters = [(value: number): number => toMetres(sign * value), ...channels.map(({ convert }) => convert)];
  const columns = [depths, ...others].map(({ valueAt }, i): Series["valueAt"] => {
    const convert = converters[i];
    return convert ? (sample, timeMs) => convert(valueAt(sample, timeMs)) : valueAt;
  });

  const { attributes } = dataset;
  const ofVariables = sensors.flatMap(({ name, attributes }) =>
    Object.entries(attributes).map(([key, value]) => [`${name}:${key}`, value]),
  );
  const info: RecordInfo = {
    format: "netcdf",
    tag: attributes.depid || attributes.dep_id || attributes.tag || undefined,
    units: unitsOf(channels),
    reading: {
      time: timing.description,
      zone: settings.timeZone ?? "UTC",
      ...reading,
      ...(resampled.length > 0 && { "taken at the depth's times": resampled.join(", ") }),
      ...(left.length > 0 && { "not kept": left.join(", ") }),
    },
    metadata: { ...attributes, ...Object.fromEntries(ofVariables) },
  };
  return eventsOf(
    info,
    zoneWarnings(dataset, settings),
    new RowBuffer(channels.map(({ name }) => name)),
    timing,
    count,
    columns,
  );
}
