import { UsageError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import { printable } from "../../model/printable.js";
import { depthSource, type LineContents } from "./depth-source.js";
import type { StreamLine, StreamReading } from "./stream-format.js";

/** Makes a line's result from its values, and from what else the line said. */
export type ValueReader = (values: number[], said: Pick<StreamReading, "timeMs" | "tag" | "elapsed">) => StreamLine;

/** So many short lines in a row are an instrument set up anew, and not damage. */
const SHORT_LINES_TO_BELIEVE = 3;

function depthIndexOf(names: string[], { depthColumn }: InputSettings): number {
  const candidates = depthColumn ? [depthColumn.toLowerCase()] : ["pressure", "depth"];
  const index = names.findIndex((name) => candidates.includes(name));
  if (index >= 0) return index;
  const wanted = depthColumn ? `--depth-column ${printable(depthColumn, 40)}` : "pressure or depth";
  throw new UsageError(
    `the columns ${printable(names.join(), 200)} do not include ${wanted}; name each with --columns`,
  );
}

/** Reads values in the order of `names`, skipping those named `""`. `contents.unit` is that of a `pressure`. */
export function valueReader(names: string[], contents: LineContents, settings: InputSettings): ValueReader {
  const depthIndex = depthIndexOf(names, settings);
  const others = names.flatMap((name, index) => (name && index !== depthIndex ? [{ name, index }] : []));
  const unit = settings.depthUnit ?? (names[depthIndex] === "depth" ? "m" : contents.unit);
  const { toMetres, info } = depthSource({ ...contents, unit, channels: others.map(({ name }) => name) }, settings);
  info.reading.columns = names.filter(Boolean).join(", ");
  return (values, { timeMs, tag, elapsed }) => {
    if (values.length !== names.length) return { rejected: "wrong number of values", tag };
    const channels: Record<string, number> = {};
    for (const { name, index } of others) channels[name] = values[index];
    return { readings: [{ timeMs, tag, elapsed, depthM: toMetres(values[depthIndex]), channels }], info };
  };
}

/** The values that `--columns` names. The instrument's format already places its date and time. */
export function givenColumns({ columns }: InputSettings): string[] | undefined {
  return columns?.map((name) => name.toLowerCase()).filter((name) => !/^(date|time|datetime)$/.test(name));
}

/**
 * For an instrument whose lines do not name their values: `--columns` does, or else the `guess` that comes with a line.
 * A line with fewer values than the last is taken as damaged, since its values may have moved along.
 */
export function unnamedValues(
  contents: LineContents,
  settings: InputSettings,
  warn: (message: string) => void,
): (count: number, guess: () => string[] | undefined) => ValueReader {
  const given = givenColumns(settings);
  if (given) {
    const read = valueReader(given, contents, settings);
    return () => read;
  }
  let known: { count: number; read: ValueReader } | undefined;
  let shortLines = 0;
  return (count, guess) => {
    shortLines = known && count < known.count ? shortLines + 1 : 0;
    if (known && count <= known.count && shortLines < SHORT_LINES_TO_BELIEVE) return known.read;
    const names = guess();
    if (!names) {
      warn(`cannot tell which value of these ${contents.format} lines is the pressure; name each with --columns`);
      return () => ({ rejected: "unknown columns" });
    }
    known = { count, read: valueReader(names, contents, settings) };
    return known.read;
  };
}
