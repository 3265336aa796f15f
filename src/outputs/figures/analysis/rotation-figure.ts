import * as Plot from "@observablehq/plot";

export interface RotationDrawing {
  /** How many rotations gave each count of events. */
  tally: [events: number, rotations: number][];
  observed: number;
  interval: [low: number, high: number];
}

/** The counts that rotations gave, against the observed one. */
export function rotationFigure({ tally, observed, interval: [low, high] }: RotationDrawing): Plot.PlotOptions {
  return {
    x: { label: "Events in the periods", inset: 30 },
    y: { label: "Rotations", grid: true, insetTop: 20 },
    marks: [
      Plot.rectY(tally, {
        x1: ([events]) => events - 0.5,
        x2: ([events]) => events + 0.5,
        y: ([, rotations]) => rotations,
        fill: ([events]) => (events >= low && events <= high ? "#2b6cb0" : "#a0aec0"),
      }),
      Plot.ruleY([0]),
      Plot.ruleX([observed], { stroke: "#c53030", strokeWidth: 2, insetTop: 16 }),
      Plot.text([observed], { x: (at) => at, text: (at) => `Observed: ${at}`, frameAnchor: "top", fill: "#c53030" }),
    ],
  };
}
