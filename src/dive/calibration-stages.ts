import { calibratedSpeeds, temperatureCorrectionM } from "../model/calibration.js";
import { Mark } from "../model/frame.js";
import { EMPTY_FRAME } from "./frames.js";
import type { Stage } from "./stage.js";

/** Corrects depth for the sensor's temperature. A sample with no temperature takes the last one. No look-ahead. */
export function temperatureStage(coefs: [number, number]): Stage<{ correctionM: number }> {
  return {
    start: () => ({ correctionM: 0 }),
    step(state, frame) {
      const marks = frame.marks.slice();
      const depthM = frame.depthM.map((depth, i) => {
        const temperatureC = frame.channels.temperature?.[i] ?? Number.NaN;
        if (!Number.isNaN(temperatureC)) state.correctionM = temperatureCorrectionM(coefs, temperatureC);
        else if (state.correctionM !== 0 && !Number.isNaN(depth)) marks[i] |= Mark.edited;
        return depth + state.correctionM;
      });
      return { ...frame, depthM, marks };
    },
    finish: () => EMPTY_FRAME,
  };
}

/** Turns the speed channel into true speed. No look-ahead. */
export function speedStage(coefs: [number, number]): Stage<null> {
  return {
    start: () => null,
    step(_, frame) {
      const { speed } = frame.channels;
      return speed ? { ...frame, channels: { ...frame.channels, speed: calibratedSpeeds(coefs, speed) } } : frame;
    },
    finish: () => EMPTY_FRAME,
  };
}
