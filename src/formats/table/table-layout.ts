import { DivestreamError } from "../../model/errors.js";
import type { InputSettings } from "../../model/input-settings.js";
import { type FileInput, NoRowsError, settleAmongFiles, type UndatedClock } from "../file-format.js";
import { lineBlocks, linesOf } from "../text-lines.js";
import { type DateOrder, parseDateFormat } from "../time/date-format.js";
import { DateOrderEvidence, type SettledOrder, settledBy } from "../time/date-order.js";
import { unitsOf } from "./channel-names.js";
import { checkCells, checkTimes } from "./check-rows.js";
import type { PressureConvention } from "./depth-column.js";
import { findTable, type Table } from "./find-table.js";
import { headingsOf } from "./row-headings.js";
import { describeColumns, planRows } from "./row-plan.js";
import { type RowTimes, rowTimes, startMsOf } from "./row-times.js";
import { DELIMITERS, splitCells } from "./split-cells.js";
import type { TableLayout } from "./table-reader.js";

/** What a maker's header or habits add to what the table itself shows. */
export interface Dialect {
  /** Headings for the columns, where the file has none or too few. */
  headings?: string[];
  /** Turns a row as written into the cells that `headings` name. */
  rewrite?: (cells: string[]) => string[];
  dateOrder?: DateOrder;
  pressure?: PressureConvention;
  /** For rows with no time: that of the first, as ISO 8601, and the seconds between them. */
  start?: string;
  intervalS?: number;
  relayed?: boolean;
  tag?: string;
  metadata?: Record<string, string>;
}

const MAX_METADATA_FIELDS = 200;

/** The `name: value`, `name = value` and `name,value` lines above a table. The first of each name is kept. */
export function headerFields(lines: string[]): Record<string, string> {
  const fields = lines.flatMap((line) => {
    const match = /^[#;%\s]*(?:\w{1,2}\t)?(\p{L}[^:=,;\t]{0,59})(?::-|[:=,;\t])(.*)$/u.exec(line.slice(0, 300));
    const value = match?.[2].replace(/[\s,;]+$/, "").trim();
    return match && value && !/ÿÿ/.test(value) ? [[match[1].trim(), value.replaceAll("\t", " ")]] : [];
  });
  const first = fields.filter(
    ([name], i) => i < MAX_METADATA_FIELDS && fields.findIndex(([other]) => other === name) === i,
  );
  return Object.fromEntries(first);
}

/** Settles the order of day and month, reading on through the file only if its first lines leave that open. */
async function settleDateOrder(
  input: FileInput,
  rowsAt: number,
  timeInLine: (line: string) => string,
  settings: InputSettings,
  convention?: DateOrder,
): Promise<SettledOrder> {
  const { order } = parseDateFormat(settings.dateFormat);
  if (order) return settledBy(order, "--date-format");
  const gather = (evidence: DateOrderEvidence, lines: string[]): boolean =>
    lines.some((line, index) => {
      evidence.add(timeInLine(line));
      return index % 32 === 31 && evidence.decisive;
    }) || evidence.decisive;
  const fromHead = new DateOrderEvidence();
  if (gather(fromHead, input.lines.slice(rowsAt)) || input.complete || (input.live && convention))
    return settleAmongFiles(input, fromHead, convention);
  const fromAll = new DateOrderEvidence();
  let titleLines = rowsAt;
  for await (const block of lineBlocks(input.scan())) {
    const lines = linesOf(block);
    titleLines -= lines.splice(0, titleLines).length;
    if (gather(fromAll, lines)) break;
  }
  return settleAmongFiles(input, fromAll, convention);
}

function countedTimes(settings: InputSettings, dialect: Dialect): RowTimes {
  const startMs = startMsOf({ start: settings.start ?? dialect.start, timeZone: settings.timeZone });
  const intervalS = settings.interval ?? dialect.intervalS;
  if (startMs === undefined || intervalS === undefined) {
    throw new DivestreamError("it has no time column; give --start and --interval, or name one with --time-column");
  }
  let count = 0;
  const reading = { time: `counted, every ${intervalS} s`, start: settings.start ? "--start" : "as the file says" };
  return { read: () => startMs + count++ * (intervalS * 1000), elapsed: false, toUtc: (localMs) => localMs, reading };
}

/** Settles everything about a delimited table, or throws what stands in the way. */
export async function layOutTable(
  format: string,
  input: FileInput,
  settings: InputSettings,
  dialectOf: (table: Table, lines: string[]) => Dialect,
): Promise<TableLayout> {
  const found = findTable(input.lines, settings);
  if (found.rows.length === 0) {
    throw new NoRowsError(
      found.headerAt < 0
        ? "it has no rows of numbers; docs/files.md lists the formats that are read"
        : "it has a header but no samples",
    );
  }
  const dialect = dialectOf(found, input.lines);
  const { rewrite = (cells: string[]): string[] => cells } = dialect;
  const rows = found.rows.map(rewrite);
  const headings =
    (settings.columns ? undefined : dialect.headings) ?? headingsOf(found, input.lines[found.firstRowAt], settings);
  const table = { ...found, headings, rows };
  const columns = describeColumns(headings, rows);
  const plan = planRows(columns, rows, settings, dialect.pressure);
  checkCells(table, columns, plan);

  const textOf = plan.time?.textOf;
  const timeInLine = textOf && ((line: string): string => textOf(rewrite(splitCells(line, table.delimiter))));
  const dates = timeInLine && (await settleDateOrder(input, table.rowsAt, timeInLine, settings, dialect.dateOrder));
  const timesOf = (clock?: UndatedClock): RowTimes =>
    plan.time ? rowTimes(plan.time, settings, dates?.order, clock) : countedTimes(settings, dialect);
  const trial = timesOf();
  checkTimes(table, plan, trial);

  const reading = {
    separator: DELIMITERS[table.delimiter],
    ...trial.reading,
    ...(dates && { dates: dates.description }),
    ...plan.reading,
  };
  const above = input.lines.slice(0, found.headerAt < 0 ? found.rowsAt : found.headerAt);
  const tag = plan.tag?.cells[0] ?? dialect.tag;
  const info = {
    format,
    tag,
    units: unitsOf(plan.channels),
    reading,
    metadata: { ...headerFields(above), ...dialect.metadata },
  };
  const intervalS = plan.time ? undefined : (settings.interval ?? dialect.intervalS);
  return {
    table,
    plan,
    times: timesOf(input.among?.clock),
    info,
    rewrite: dialect.rewrite,
    intervalS,
    relayed: dialect.relayed,
  };
}
