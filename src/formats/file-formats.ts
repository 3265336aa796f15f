import { UsageError } from "../model/errors.js";
import type { DecoderSettings } from "../model/line-settings.js";
import { captureFile } from "./capture-file.js";
import type { FileFormat, FileInput, FileReader } from "./file-format.js";
import { logFormat } from "./line-logs.js";
import { LINE_FORMATS, recogniseLineFormat } from "./lines/line-formats.js";
import { netcdfFile } from "./netcdf/netcdf-file.js";
import { csvFile } from "./table/table-format.js";
import { cats } from "./vendors/cats.js";
import { cefas } from "./vendors/cefas.js";
import { lotek } from "./vendors/lotek.js";
import { microwaveTelemetry } from "./vendors/microwave-telemetry.js";
import { rbr } from "./vendors/rbr.js";
import { sensus } from "./vendors/sensus.js";
import { starOddi } from "./vendors/star-oddi.js";
import { technosmart } from "./vendors/technosmart.js";
import { wildlifeComputers } from "./vendors/wildlife-computers.js";

const LINES_TO_RECOGNISE = 200;

/** Every layout of files that has a signature, in the order tried. Logs of a port's lines and plain tables follow. */
export const FILE_FORMATS: FileFormat[] = [
  netcdfFile,
  captureFile,
  cefas,
  starOddi,
  lotek,
  rbr,
  sensus,
  microwaveTelemetry,
  technosmart,
  cats,
  wildlifeComputers,
];

/** The format that `--format` names; undefined for `auto`. Throws a `UsageError` if there is none by that name. */
export function namedFileFormat({ format }: DecoderSettings): FileReader | undefined {
  if (format === "auto") return undefined;
  const all = [...FILE_FORMATS, csvFile, ...LINE_FORMATS.map(logFormat)];
  const found = all.find(({ name }) => name === format);
  if (found) return found;
  const names = [...new Set(all.map(({ name }) => name))].join(", ");
  throw new UsageError(`--format ${format.slice(0, 40)} is not a format; use auto, ${names}`);
}

/** The format to read a file in. */
export function fileFormatOf(input: FileInput, settings: DecoderSettings): FileReader {
  if (captureFile.recognises(input)) return captureFile;
  const known = namedFileFormat(settings) ?? FILE_FORMATS.find((format) => format.recognises(input));
  if (known) return known;
  if (settings.layout) return logFormat({ name: "auto", description: "The config file's layout" });
  const lineFormat = recogniseLineFormat(input.lines.slice(0, LINES_TO_RECOGNISE));
  // Names given for the columns say that bare cells are a table's, whatever instrument they resemble.
  const bareCells = settings.columns && input.lines.every((line) => !/^[$@!]/.test(line));
  return lineFormat && !bareCells ? logFormat(lineFormat) : csvFile;
}
