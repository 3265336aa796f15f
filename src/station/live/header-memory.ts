import type { SourceEvent } from "../../model/source-events.js";

const MAX_LINES = 8;

/** Column names: a word, and no field that starts as a number does. Such a line can never be a sample. */
function mayBeHeader(line: string): boolean {
  return !/(^|[,;:=\s"])[+.-]?\d/.test(line) && /[a-z]{2}/i.test(line);
}

/** Remembers the header of a stream. A tag sends it once, at power-up, and a restarted station needs it again. */
export class HeaderMemory {
  lines: string[] = [];
  private candidates: string[] = [];

  seeLine(line: string): void {
    if (mayBeHeader(line)) this.candidates = [...this.candidates, line.trim()].slice(-MAX_LINES);
  }

  /** Candidates that were not rejected become the header once they have described samples. */
  seeEvent(event: SourceEvent): void {
    if (this.candidates.length === 0) return;
    if (event.kind === "rejected") this.candidates = this.candidates.filter((line) => !line.startsWith(event.text));
    if (event.kind === "described") this.lines = this.candidates.splice(0);
  }
}
