import { concatMap, defer, type MonoTypeOperatorFunction } from "rxjs";
import type { LinkEvent } from "../../model/link-events.js";

type Lines = Extract<LinkEvent, { kind: "lines" }>;

/** A line that starts with a word or a mark has lost its head visibly, if at all; one that starts in a number has not. */
const STARTS_IN_A_NUMBER = /^[\s\d.,;:+-]/;

function isShorterAtTheFront(line: string, next: string): boolean {
  const [fields, nextFields] = [line, next].map((text) => text.trim().split(/\s*[,;]\s*|\s+/));
  return fields.length < nextFields.length || fields[0].length < nextFields[0].length;
}

/**
 * Drops the first line of a connection if it is only the end of one, as `2.5` is of `12.5`. When `joinedMidLine` says
 * that it may be, the line waits for the next, and is kept only if it has as many fields and as long a first one.
 */
export function dropHeadlessLine(joinedMidLine: () => boolean): MonoTypeOperatorFunction<LinkEvent> {
  return (events$) =>
    defer(() => {
      let settled = false;
      let first: Lines | undefined;
      const sift = (event: LinkEvent): LinkEvent[] => {
        if (settled || event.kind !== "lines") return [event];
        if (first) {
          settled = true;
          const [text] = first.lines;
          const headless = isShorterAtTheFront(text, event.lines[0]);
          return [headless ? { kind: "discarded", reason: "start of line missed", text } : first, event];
        }
        const [text, ...others] = event.lines;
        settled = !(joinedMidLine() && STARTS_IN_A_NUMBER.test(text));
        if (settled) return [event];
        first = { ...event, lines: [text] };
        return others.length > 0 ? sift({ ...event, lines: others }) : [];
      };
      return events$.pipe(concatMap(sift));
    });
}
