import type * as Plot from "@observablehq/plot";
import { printable } from "../../model/printable.js";
import { COLOURS, SERIES_COLOURS } from "./colours.js";
import { valueRange } from "./envelope.js";
import type { Figure } from "./render.js";
import { bandLegend, bandMarks, blankNote, depthAxis, seriesLine, stacked, timeAxis } from "./time-panels.js";
import type { Trace } from "./trace.js";

/** What any figure of a trace may be told. */
export interface TraceOptions {
  /** By channel name. */
  units: Map<string, string>;
  /** Where the depth axis ends. */
  deepestM?: number;
}

/** Breaks a long label, which would otherwise run past its panel. */
function channelLabel(name: string, unit: string | undefined): string {
  const words = printable(name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "), 20);
  if (!unit) return words;
  return `${words}${words.length + unit.length > 17 ? "\n" : " "}(${printable(unit, 18)})`;
}

/** A panel for each of the trace's channels. */
export function channelPanels({ channels, bands }: Trace, { units }: TraceOptions): Plot.PlotOptions[] {
  return [...channels].map(([name, points], c) => {
    const [least, most] = valueRange(points) ?? [0, 1];
    const domain = least < most ? [least, most] : [least - 1, most + 1];
    const tickFormat = Math.max(-least, most) >= 10_000 ? "~s" : undefined;
    return {
      height: 140,
      y: { label: channelLabel(name, units.get(name)), domain, nice: 4, ticks: 4, tickFormat, grid: true },
      marks: [bandMarks(bands), seriesLine(points, SERIES_COLOURS[1 + (c % 6)]), blankNote(points)],
    };
  });
}

/** Corrected depth over time, with dry spells shaded and other channels below. */
export function recordFigure(trace: Trace, options: TraceOptions): Figure {
  const { span, depth, bands } = trace;
  const marks = [bandMarks(bands), seriesLine(depth, COLOURS.blue), blankNote(depth)];
  const panel = { height: 320, y: depthAxis(depth, options.deepestM), marks };
  return { legend: bandLegend(bands), panels: stacked(timeAxis(span), [panel, ...channelPanels(trace, options)]) };
}
