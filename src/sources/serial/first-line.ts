import { concatMap, defer, type MonoTypeOperatorFunction } from "rxjs";
import type { LinkEvent } from "../../model/link-events.js";

type Lines = Extract<LinkEvent, { kind: "lines" }>;

/** A line that starts with a word or a mark has lost its head visibly, if at all; one that starts in a number has not. */
const STARTS_IN_A_NUMBER = /^[\s\d.,;:+-]/;

function keptIfWhole(first: Lines, nextLine: string): LinkEvent {
  const [text] = first.lines;
  const [fields, nextFields] = [text, nextLine].map((line) => line.trim().split(/\s*[,;]\s*|\s+/));
  const wholeDigits = (field: string): number => field.replace(/\.\d*$/, "").length;
  const whole = fields.length >= nextFields.length && wholeDigits(fields[0]) >= wholeDigits(nextFields[0]);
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
      return first ? [keptIfWhole(first, text), event] : [event];
    }
    first = { ...event, lines: [text] };
    return others.length > 0 ? sift({ ...event, lines: others }) : [];
  };
}

/**
 * Drops the first line of a connection if it is only the end of one, as `2.5` is of `12.5`. When `joinedMidLine` says
 * that it may be, the line waits for the next, and is kept only if it has as many fields and as long a first one.
 */
export function dropHeadlessLine(joinedMidLine: () => boolean): MonoTypeOperatorFunction<LinkEvent> {
  return (events$) => defer(() => events$.pipe(concatMap(firstLineSieve(joinedMidLine))));
}
