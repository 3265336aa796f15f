import { DivestreamError } from "../../model/errors.js";
import { printable } from "../../model/printable.js";
import { DATE_ORDERS, type DateOrder } from "./date-format.js";
import { type DateReadings, dateReadings, splitTime } from "./time-text.js";

/** A few damaged rows must not settle the order. */
const DECISIVE_ROWS = 20;
/** The longest step across midnight that still counts as unbroken, unless the record is sampled more slowly. */
const UNBROKEN_MS = 6 * 3_600_000;
const WORDS = { dmy: "day first", mdy: "month first", ymd: "year first" };

export interface SettledOrder {
  /** Left out when every order gives the same dates. */
  order?: DateOrder;
  /** The order and the reason for it, for people. */
  description: string;
}

export const settledBy = (order: DateOrder, reason: string): SettledOrder => ({
  order,
  description: `${WORDS[order]} (${reason})`,
});

/** Gathers what a record's times, given in order, say about the order of day, month and year. */
export class DateOrderEvidence {
  private readonly rows = { dmy: 0, mdy: 0, ymd: 0 };
  private readonly midnights = { dmy: 0, mdy: 0, ymd: 0 };
  private date = "";
  private readings: DateReadings = {};
  private clockMs = 0;
  private stepMs = 0;
  private ambiguous?: string;

  add(text: string): void {
    const { date, clockMs = 0 } = splitTime(text);
    if (date === this.date) this.stepMs = clockMs - this.clockMs;
    else if (!this.changeDate(date, clockMs)) return;
    this.clockMs = clockMs;
    for (const order of DATE_ORDERS) if (order in this.readings) this.rows[order]++;
  }

  private changeDate(date: string, clockMs: number): boolean {
    const readings = dateReadings(date);
    const days = new Set(Object.values(readings));
    if (days.size === 0) return false;
    if (days.size > 1) this.ambiguous ??= date;
    for (const order of DATE_ORDERS) {
      const stepMs = (readings[order] ?? Number.NaN) + clockMs - (this.readings[order] ?? Number.NaN) - this.clockMs;
      if (stepMs > 0 && stepMs <= Math.max(UNBROKEN_MS, 2 * this.stepMs)) this.midnights[order]++;
    }
    this.date = date;
    this.readings = readings;
    return true;
  }

  private ordersWithin(rows: number): DateOrder[] {
    const most = Math.max(...Object.values(this.rows));
    return DATE_ORDERS.filter((order) => this.rows[order] > 0 && this.rows[order] >= most - rows);
  }

  /** True once more rows could not change the answer. */
  get decisive(): boolean {
    return this.ordersWithin(DECISIVE_ROWS).length === 1;
  }

  /** The order that the rows allow, else the maker's `convention`. Throws if that leaves a choice. */
  settle(convention?: DateOrder): SettledOrder {
    const possible = this.ordersWithin(0);
    if (possible.length === 1) return settledBy(possible[0], "the only possible reading");
    if (this.ambiguous === undefined) return { description: "the same in any order" };
    const most = Math.max(...possible.map((order) => this.midnights[order]));
    const unbroken = possible.filter((order) => this.midnights[order] === most);
    if (convention && unbroken.includes(convention)) return settledBy(convention, "the maker's convention");
    if (unbroken.length === 1) return settledBy(unbroken[0], "the only reading that gives an unbroken series");
    throw new DivestreamError(
      `dates such as ${printable(this.ambiguous)} could be ${unbroken.map((order) => WORDS[order]).join(" or ")}; ` +
        `give ${unbroken.map((order) => `--date-format ${order}`).join(" or ")}`,
    );
  }
}
