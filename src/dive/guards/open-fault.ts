import type { FaultName, Stretch } from "../../model/results.js";
import type { Emit } from "../stage.js";

/** The state of a guard that reports a run of faulty samples as one fault. */
export interface OpenFault {
  faulty?: Stretch;
}

/** Reports the run of faulty samples, if there is one. */
export function closeFault(state: OpenFault, fault: FaultName, emit: Emit): void {
  if (state.faulty) emit({ kind: "fault", fault, ...state.faulty });
  state.faulty = undefined;
}
