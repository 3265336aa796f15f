import * as Plot from "@observablehq/plot";
import { COLOURS } from "../colours.js";
import type { Figure } from "../render.js";

/** The last bin has no upper edge. */
type Bins = { from: number; to?: number; amount: number }[];

export interface BudgetDrawing {
  /** Each hour, or each run of hours in a long record. */
  dry: { startMs: number; endMs: number; percent: number }[];
  hoursAtDepth: Bins;
  diveDepths: Bins;
  diveDurations: Bins;
}

const HEIGHT = 190;

function histogram(bins: Bins, xLabel: string, yLabel: string): Plot.PlotOptions {
  const name = ({ from, to }: Bins[number]): string => (to === undefined ? `over ${from}` : `${from}–${to}`);
  const every = Math.ceil(bins.length / 12);
  return {
    height: HEIGHT,
    x: { label: xLabel, type: "band", domain: bins.map(name), ticks: bins.map(name).filter((_, i) => i % every === 0) },
    y: { label: yLabel, grid: true, ticks: 4 },
    marks: [Plot.barY(bins, { x: name, y: "amount", fill: COLOURS.blue }), Plot.ruleY([0])],
  };
}

/** Panels of the time spent dry, the time at each depth, and the dives by depth and by duration. */
export function budgetFigure({ dry, hoursAtDepth, diveDepths, diveDurations }: BudgetDrawing): Figure {
  const span = { x1: "startMs", x2: "endMs" };
  const panels: Plot.PlotOptions[] = [
    {
      height: HEIGHT,
      x: { label: "Time (UTC)", type: "utc", ticks: 8, tickFormat: "%H:%M\n%-d %b" },
      y: { label: "Dry (%)", domain: [0, 100], ticks: 4 },
      marks: [
        Plot.rectY(dry, { ...span, y1: "percent", y2: 100, fill: COLOURS.sky, shapeRendering: "crispEdges" }),
        Plot.rectY(dry, { ...span, y1: 0, y2: "percent", fill: COLOURS.sand, shapeRendering: "crispEdges" }),
      ],
    },
    histogram(hoursAtDepth, "Depth (m)", "Hours in the water"),
    histogram(diveDepths, "Greatest depth (m)", "Dives"),
    histogram(diveDurations, "Duration (s)", "Dives"),
  ];
  return {
    legend: [
      { label: "Dry", colour: COLOURS.sand, mark: "area" },
      { label: "Wet", colour: COLOURS.sky, mark: "area" },
    ],
    panels,
  };
}
