import { DivestreamError } from "../../model/errors.js";
import type { Table } from "./find-table.js";
import type { RowPlan } from "./row-plan.js";
import type { RowTimes } from "./row-times.js";
import type { Column } from "./time-columns.js";

/** Fewer steps back than this may be a fault of the clock's. */
const LEAST_STEPS_BACK = 4;

/** Throws if the rows show that the table would be misread, whatever their times. */
export function checkCells({ rows, delimiter }: Table, columns: Column[], plan: RowPlan): void {
  const depth = columns[plan.values[0].index];
  const isState = (cell: string): boolean => /^(dry|surface)$/i.test(cell);
  const words = depth.kind !== "number" && depth.kind !== "missing" && !depth.cells.some(isState);
  if (words && depth.cells.length > rows.length / 2) {
    throw new DivestreamError(
      `the column ${depth.text} holds ${depth.cells[0].slice(0, 40)}, not numbers; give --depth-column`,
    );
  }
  const lastNumber = columns.findLastIndex(({ kind }) => kind === "number");
  const short = rows.find(({ length }) => length >= plan.leastCells && length > depth.index && length <= lastNumber);
  if (delimiter === " " && short) {
    throw new DivestreamError(
      `spaces do not show which cell is blank in rows such as ${short.join(" ").slice(0, 60)}; write NA in blanks, or save it with commas`,
    );
  }
}

/** Throws if no time can be read, the times were rounded away, or the rows run backwards. It uses `times` up. */
export function checkTimes({ rows, delimiter }: Table, plan: RowPlan, times: RowTimes): void {
  const timesMs = rows.flatMap((row) => (row.length < plan.leastCells ? [] : times.read(row))).filter(Number.isFinite);
  if (timesMs.length === 0) {
    throw new DivestreamError(
      `no time can be read in rows such as ${rows[0].join(delimiter).slice(0, 60)}; check --date-format and --columns`,
    );
  }
  const rounded = plan.time?.form === "number" && plan.time.columns[0].cells.find((cell) => /e\+/i.test(cell));
  if (rounded && new Set(timesMs).size < timesMs.length / 2) {
    throw new DivestreamError(`times such as ${rounded} have lost their last digits; save them again in full`);
  }
  const signs = timesMs.slice(1).map((timeMs, i) => Math.sign(timeMs - timesMs[i]));
  if (!signs.includes(1) && signs.filter((sign) => sign < 0).length >= LEAST_STEPS_BACK) {
    throw new DivestreamError("its rows run back in time; sort them with the earliest first");
  }
}
