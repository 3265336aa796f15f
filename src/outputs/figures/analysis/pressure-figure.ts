import * as Plot from "@observablehq/plot";

type Point = [temperatureC: number, readingM: number];

export interface PressureDrawing {
  used: Point[];
  dropped: Point[];
  fitted: Point[];
}

/** The sensor's reading at surfacings against temperature, with the fitted curve. */
export function pressureFigure({ used, dropped, fitted }: PressureDrawing): Plot.PlotOptions {
  return {
    x: { label: "Temperature (°C)", inset: 8 },
    y: { label: "Reading at surfacings (m); grey ones were left out", reverse: true, grid: true, inset: 8 },
    marks: [
      Plot.dot(dropped, { r: 2, fill: "#a0aec0" }),
      Plot.dot(used, { r: 2, fill: "#2b6cb0", fillOpacity: 0.6 }),
      Plot.line(fitted, { stroke: "#c53030", strokeWidth: 2 }),
    ],
  };
}
