import { concatMap, defer, type MonoTypeOperatorFunction } from "rxjs";
import type { LinkEvent } from "../../model/link-events.js";

type Lines = Extract<LinkEvent, { kind: "lines" }>;

/** A line that starts with a word, a mark or a date has lost its head visibly, if at all; one that starts in a number has not. */
const STARTS_IN_A_NUMBER = /^(?!\d{4}-\d\d-\d\d)[\s\d.,;:+-]/;

/** Whether a rising time has gained a digit, as from 9 to 10. One that has lost a digit is under half of the next. */
function countsUp([first, second, third]: number[]): boolean {
  return first < second && (first >= second / 2 || second - first === third - second);
}

function keptIfWhole(first: Lines, nextLines: string[]): LinkEvent {
  const [text] = first.lines;
  const rows = [text, ...nextLines.slice(0, 2)].map((line) => line.trim().split(/\s*[,;]\s*|\s+/));
  const [fields, nextFields] = rows;
  const wholeDigits = (field: string): number => field.replace(/\.\d*$/, "").length;
  const gainedDigit = fields.length > 1 && countsUp(rows.map(([field]) => Number.parseFloat(field)));
  const whole =
    fields.length >= nextFields.length && (gainedDigit || wholeDigits(fields[0]) >= wholeDigits(nextFields[0]));
  return whole ? first : { kind: "discarded", reason: "start of line missed", text };
}

function firstLineSieve(joinedMidLine: () => boolean): (event: LinkEvent) => LinkEvent[] {
  let settled = false;
  let first: Lines | undefined;
  return function sift(event): LinkEvent[] {
    if (settled || event.kind !== "lines") return [event];
    const [text, ...others] = event.lines;
    if (first || !joinedMidLine() || !STARTS_IN_A_NUMBER.test(text)) {
      settled = true;
      return first ? [keptIfWhole(first, event.lines), event] : [event];
    }
    first = { ...event, lines: [text] };
    return others.length > 0 ? sift({ ...event, lines: others }) : [];
  };
}

/**
 * Drops the first line of a connection if it is only the end of one, as `2.5` is of `12.5`. When `joinedMidLine` says
 * that it may be, the line waits for the next, and is kept only if it has as many fields and a first one that fits.
 */
export function dropHeadlessLine(joinedMidLine: () => boolean): MonoTypeOperatorFunction<LinkEvent> {
  return (events$) => defer(() => events$.pipe(concatMap(firstLineSieve(joinedMidLine))));
}
