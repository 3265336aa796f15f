import { type Banded, factorise, mergeTied, multiply, solve } from "./banded.js";
import { pooledFloats } from "./pooled-floats.js";

/** A tie is worth undoing only if that lowers the objective faster than this share of the size of b. */
const GRADIENT_TOLERANCE = 1e-13;

/**
 * Minimises ½cᵀAc − bᵀc over coefficients that rise to a mode and then fall, for each mode in turn.
 *
 * It is a primal active-set method on the steps between neighbours. An active constraint ties two neighbours into one
 * unknown, which keeps A banded. Moving the mode on changes one constraint, so each answer starts the next.
 */
export class UnimodalSolver {
  /** The answer for the current mode. */
  readonly coefficients: Float64Array;
  mode = 0;
  private readonly size: number;
  /** Whether each coefficient is tied to the next. */
  private readonly tied: Uint8Array;
  /** From each coefficient to the next, at a point that meets every constraint. */
  private readonly steps: Float64Array;
  private readonly mergedA: Banded;
  private readonly mergedB: Float64Array;
  /** A × coefficients. */
  private readonly product: Float64Array;
  private readonly tolerance: number;

  /** A must be positive definite. Both arrays are read at each solution, and never written. */
  constructor(
    private readonly a: Banded,
    private readonly b: Float64Array,
  ) {
    this.size = b.length;
    this.coefficients = pooledFloats(this.size);
    this.tied = new Uint8Array(this.size + 2);
    this.steps = pooledFloats(this.size);
    this.mergedA = pooledFloats(a.length);
    this.mergedB = pooledFloats(this.size);
    this.product = pooledFloats(this.size);
    let sizeOfB = 0;
    for (let i = 0; i < b.length; i++) sizeOfB += Math.abs(b[i]);
    this.tolerance = GRADIENT_TOLERANCE * sizeOfB;
  }

  /** Solves afresh, from the unconstrained minimum: every step that goes the wrong way is tied, until none does. */
  startAt(mode: number): void {
    this.mode = mode;
    this.tied.fill(0);
    do this.solveTied();
    while (this.tieWrongSteps());
    multiply(this.a, this.coefficients, this.product);
    this.optimise();
  }

  /** Solves with the mode one place further on. False if that leaves the answer as it was. */
  nextMode(): boolean {
    const reversed = this.mode++;
    if (this.tied[reversed]) return this.optimise();
    this.tie(reversed);
    this.descend();
    this.optimise();
    return true;
  }

  private tieWrongSteps(): boolean {
    const { coefficients, steps, mode } = this;
    let found = false;
    for (let i = 0; i < this.size - 1; i++) {
      steps[i] = coefficients[i + 1] - coefficients[i];
      if (i < mode ? steps[i] < 0 : steps[i] > 0) {
        this.tie(i);
        found = true;
      }
    }
    return found;
  }

  private tie(step: number): void {
    this.tied[step] = 1;
    this.steps[step] = 0;
  }

  /** Undoes ties until none is worth undoing. False if none was. */
  private optimise(): boolean {
    // Each pass lowers the objective, so only rounding could cycle, and then among equally good answers.
    for (let pass = 0; pass < 4 * this.size; pass++) {
      const step = this.costliestTie();
      if (step < 0) return pass > 0;
      this.tied[step] = 0;
      this.descend();
    }
    return true;
  }

  /** The tie with the most negative Lagrange multiplier, or −1 if the answer is optimal. */
  private costliestTie(): number {
    const { b, product, tied, mode } = this;
    let costliest = -1;
    let greatestGain = this.tolerance;
    let gradientSoFar = 0;
    for (let i = 0; i < this.size - 1; i++) {
      gradientSoFar += product[i] - b[i];
      const gain = i < mode ? gradientSoFar : -gradientSoFar;
      if (tied[i] && gain > greatestGain) {
        greatestGain = gain;
        costliest = i;
      }
    }
    return costliest;
  }

  /** Moves to the minimum under the current ties, adding a tie for each constraint met on the way. */
  private descend(): void {
    do this.solveTied();
    while (!this.advance());
    multiply(this.a, this.coefficients, this.product);
  }

  /** Moves the steps towards those of `coefficients` as far as the constraints allow. True if they get there. */
  private advance(): boolean {
    const { coefficients, steps, mode } = this;
    let share = 1;
    let blocking = -1;
    for (let i = 0; i < this.size - 1; i++) {
      const target = coefficients[i + 1] - coefficients[i];
      if (i < mode ? target < 0 : target > 0) {
        const reach = Math.abs(steps[i]) / (Math.abs(steps[i]) + Math.abs(target));
        if (reach <= share) {
          share = reach;
          blocking = i;
        }
      }
    }
    for (let i = 0; i < this.size - 1; i++) steps[i] += share * (coefficients[i + 1] - coefficients[i] - steps[i]);
    if (blocking >= 0) this.tie(blocking);
    return blocking < 0;
  }

  /** Sets `coefficients` to the minimum with the current ties and no other constraint. */
  private solveTied(): void {
    const { tied, mergedA, mergedB, coefficients } = this;
    const groups = mergeTied(this.a, this.b, tied, mergedA, mergedB);
    factorise(mergedA, groups);
    solve(mergedA, mergedB, groups);
    for (let i = 0, group = 0; i < this.size; group += 1 - tied[i++]) coefficients[i] = mergedB[group];
  }
}
