import type { InputSettings } from "../../model/input-settings.js";
import type { LineFormat } from "../../model/lines.js";
import { csvLines } from "../table/csv-lines.js";
import { bareNumberLines } from "./instruments/bare-number.js";
import { SIGNED_FORMATS } from "./line-formats.js";

/** One number alone may be the tail of any line. */
const NUMBERS_IN_A_ROW = 2;

export function signedFormatOf(line: string): LineFormat | undefined {
  return SIGNED_FORMATS.find((format) => format.recognises(line));
}

/** Recognises a stream that cannot be looked ahead in. Give it each line until it returns a format. */
export function formatGuesser(settings: InputSettings): (line: string) => LineFormat | undefined {
  // Made even if it goes unused, so that a bad zone or date format is refused before the first line comes.
  const tryAsCsv = csvLines.decoder(settings);
  let numbers = 0;
  return (line) => {
    const signed = signedFormatOf(line);
    if (signed) return signed;
    const decoded = settings.columns && tryAsCsv(line);
    if (decoded && "readings" in decoded && decoded.readings.length > 0) return csvLines;
    numbers = bareNumberLines.recognises(line) ? numbers + 1 : 0;
    if (numbers > 0) return numbers >= NUMBERS_IN_A_ROW ? bareNumberLines : undefined;
    return csvLines.recognises(line) ? csvLines : undefined;
  };
}
