import { DivestreamError } from "../../model/errors.js";
import type { CellKind } from "./cell-kinds.js";
import { parseNumber } from "./cell-numbers.js";
import { type ColumnLabel, findLabel, listLabels } from "./column-label.js";

/** A column with some of its cells. */
export interface Column extends ColumnLabel {
  index: number;
  kind: CellKind;
  cells: string[];
}

/** The columns that hold the time, and how. */
export interface TimeColumns {
  /**
   * `text`: a date and a time, in one column or two. `days`: a spreadsheet's day, then the time of day.
   * `parts`: year to second. `clock`: a time of day alone.
   */
  form: "text" | "days" | "parts" | "clock" | "number";
  columns: Column[];
}

const TIME_NAME =
  /^(date_?time|time_?stamp|time|date|datum|zeit|ts|t|utc|gmt|(unix|epoch|posix|elapsed)(_?time(stamp)?)?|(time|timestamp|date_?time)_(utc|gmt|unix|epoch|elapsed)|time_?num|date_?num|sec(ond)?s|millis|ms)$/;
const PARTS = [/^(year|yr|yyyy)$/, /^(month|mon?)$/, /^(day|dd)$/, /^(hour|hr|hh)$/, /^min(ute)?$/, /^(sec(ond)?|ss)$/];

/** 23:59:59, written as a number. */
const LARGEST_CLOCK = 235_959;

export const namesTime = ({ name }: ColumnLabel): boolean => TIME_NAME.test(name);

/** Of several columns of one kind: one that changes, then one in UTC, then one plainly named, then the first. */
function likeliest(columns: Column[], kind: CellKind): Column | undefined {
  const merit = (column: Column): number =>
    4 * +(kind !== "date" && new Set(column.cells).size > 1) + 2 * +/utc|gmt/i.test(column.text) + +namesTime(column);
  return columns.filter((column) => column.kind === kind).sort((a, b) => merit(b) - merit(a))[0];
}

const isDayCount = ({ name, kind, cells }: Column): boolean =>
  name === "date" && kind === "number" && /^\d{5}$/.test(cells[cells.length >> 1]);

function besideDate(date: Column, number: Column): TimeColumns {
  const values = number.cells.map((cell) => parseNumber(cell));
  if (values.some((value) => value > LARGEST_CLOCK)) return { form: "number", columns: [number] };
  if (isDayCount(date) && !values.some((value) => value > 1)) return { form: "days", columns: [date, number] };
  throw new DivestreamError(
    `${number.text} holds numbers such as ${number.cells[0]}, not times of day to go with ${date.text}; ` +
      `write them as 14:05:10, or if they are elapsed give --time-column ${number.text} and --start`,
  );
}

function amongAll(columns: Column[], named: Column[]): TimeColumns | undefined {
  const stamp = likeliest(columns, "stamp");
  const clock = likeliest(columns, "clock");
  const number =
    likeliest(
      named.filter((column) => !isDayCount(column)),
      "number",
    ) ?? likeliest(named, "number");
  const date = likeliest(columns, "date") ?? named.find(isDayCount);
  const constant = stamp && stamp.cells.length > 1 && new Set(stamp.cells).size === 1 && !namesTime(stamp);
  if (stamp && !(constant && (clock || number))) return { form: "text", columns: [stamp] };
  if (date && clock) return { form: isDayCount(date) ? "days" : "text", columns: [date, clock] };
  if (date && number && date !== number) return besideDate(date, number);
  const parts = PARTS.flatMap((part) => columns.find(({ name, kind }) => kind === "number" && part.test(name)) ?? []);
  if (parts.length === PARTS.length) return { form: "parts", columns: parts };
  if (clock && !number) return { form: "clock", columns: [clock] };
  return number && { form: "number", columns: [number] };
}

/** The time columns, or undefined if there are none. `wanted` is a heading, or two with a comma between. */
export function chooseTimeColumns(columns: Column[], wanted?: string): TimeColumns | undefined {
  const names = wanted === undefined ? [] : findLabel(columns, wanted) >= 0 ? [wanted] : wanted.split(",");
  const given = names.map((name) => {
    const column = columns[findLabel(columns, name.trim())];
    if (column) return column;
    throw new DivestreamError(`there is no column named ${name}; give --time-column one of: ${listLabels(columns)}`);
  });
  const half = given.length === 1 && (given[0].kind === "date" || given[0].kind === "clock");
  const otherHalf = half ? columns.filter(({ kind }) => kind === (given[0].kind === "date" ? "clock" : "date")) : [];
  const named = given.length > 0 ? given : columns.filter(namesTime);
  const found = amongAll(given.length > 0 ? [...given, ...otherHalf] : columns, named);
  if (found || named.length === 0) return found;
  const { text, kind, cells } = named[0];
  const example = cells.find(Boolean)?.slice(0, 40);
  const problem =
    kind === "date"
      ? `has dates such as ${example} but no time of day`
      : `holds no readable time (${example ?? "it is empty"})`;
  throw new DivestreamError(`the column ${text} ${problem}; write times as 2025-03-03 14:05:10, or give --time-column`);
}
