import { parseIsoTime } from "../../model/iso-time.js";
import type { LineDecoder, LineFormat } from "../../model/lines.js";
import { depthConverter } from "../../model/pressure.js";

const numberIn = (cell = ""): number => (cell.trim() === "" ? Number.NaN : Number(cell));

/** Delimited lines from a port, named by a header or by `--columns`. */
export const csvLines: LineFormat = {
  name: "csv",
  description: "Delimited lines, with a header or --columns",
  recognises: (line) => /^(time,depth|\d{4}-\d\d-\d\dT[\d:.]+Z?,-?[\d.]*(,|$))/i.test(line),
  decoder(settings): LineDecoder {
    let names = settings.columns ?? ["time", "depth"];
    const toMetres = depthConverter(settings.depthUnit ?? "m", settings);
    return (line) => {
      const cells = line.trim().toLowerCase().split(",");
      if (cells.includes("depth")) {
        names = cells;
        return { readings: [] };
      }
      const timeMs = names.includes("time") ? parseIsoTime(cells[names.indexOf("time")] ?? "") : undefined;
      if (Number.isNaN(timeMs)) return { rejected: "unreadable time" };
      const { time: _, depth, ...channels } = Object.fromEntries(names.map((name, i) => [name, numberIn(cells[i])]));
      return { readings: [{ timeMs, depthM: toMetres(depth), channels }] };
    };
  },
};
