// Data Block 0                      Fast Log 7
// Logging rate = 60                 Fast rate 0.1
// Time Stamp,Pressure,Temp          Date/Time Stamp,Pressure       An empty fast log has no such line.
// 28/04/2022 07:00:00,1.06,18.5,    19/03/15 20:46:29.300,-0.29
import { parseNumber } from "../table/cell-numbers.js";
import { type Delimiter, isFiller, splitCells } from "../table/split-cells.js";

/** Sections with the same kind and headings, which follow one another in time. */
export interface Series {
  key: string;
  delimiter: Delimiter;
  headings: string[];
}

/** Follows a file's lines, and says which are rows, and of what. */
export class SectionTracker {
  /** Those of the section that the last line was in. */
  intervalS?: number;
  /** Counts the sections begun. */
  section = 0;
  private kind?: string;
  private series?: Series;
  private afterBlank = false;

  /** The series that this line is a row of, if it is one. */
  seriesOf(line: string): Series | undefined {
    const afterBlank = this.afterBlank;
    this.afterBlank = isFiller(line);
    if (this.afterBlank) return undefined;
    if (/^"?\d/.test(line)) return this.series;
    const title = /^"?(Data Block|Fast Log) \d/i.exec(line);
    if (title || (this.series && afterBlank)) this.begin(title?.[1].toLowerCase());
    else if (this.kind && !this.series) this.readPreamble(line);
    else return this.series;
    return undefined;
  }

  private begin(kind?: string): void {
    this.kind = kind;
    this.series = undefined;
    this.intervalS = undefined;
    this.section++;
  }

  private readPreamble(line: string): void {
    const rateS = parseNumber(/^"?(?:Logging|Fast) rate[\s=:-]*(\d+(?:[.,]\d+)?)/i.exec(line)?.[1] ?? "");
    if (rateS > 0) this.intervalS = rateS;
    const delimiter = /^"?(?:Date|Time ?Stamp)[\w/ "]{0,20}([,;\t])/i.exec(line)?.[1] as Delimiter | undefined;
    if (!delimiter) return;
    const headings = splitCells(line, delimiter);
    this.series = { key: `${this.kind} ${headings}`, delimiter, headings };
  }
}
