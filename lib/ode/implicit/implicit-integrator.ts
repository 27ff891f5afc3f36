// What the stiff methods share: a consistent start, and the judging of simplified Newton iterations (Hairer and
// Wanner, Solving Ordinary Differential Equations II, §IV.8).
import { EPSILON } from '../../core/float.js';
import { Integrator, startingSlope } from '../methods/integrator.js';
import { type Control, weightedNorm } from '../methods/system.js';
import { makeConsistent } from './consistent.js';
import { type ImplicitSystem, StiffSystem } from './system.js';

/**
 * An interpolant's error is taken to be this share of h times the jump in its slope at the start of the step. A method
 * can be accurate at the ends of a step far too long to interpolate, in stiff and algebraic components.
 */
export const SLOPE_JUMP_SHARE = 0.1;

export abstract class ImplicitIntegrator<Equations extends ImplicitSystem = ImplicitSystem> extends Integrator {
  readonly system: Equations;
  /** Whether `start` makes the values that it is given consistent. */
  correctsStart = true;

  constructor(system: Equations, control: Control, maxDegree: number) {
    super(system, control, maxDegree);
    this.system = system;
  }

  protected findSlope(): string | undefined {
    const { system, t, y, slope } = this;
    if (system instanceof StiffSystem && !system.mass) return startingSlope(system.explicit, t, y, slope);
    return this.correctsStart ? makeConsistent(system, this.control, t, y, slope, this.end - t) : undefined;
  }

  /** The first step for an error of order h^(order + 1). */
  protected firstStepFor(order: number): number {
    const { system } = this;
    if (system instanceof StiffSystem && !system.mass) return this.probeFirstStep(system.explicit, order);
    // Without y″ to go by, y is let change by about its tolerance.
    const span = Math.abs(this.end - this.t);
    const longest = 1e-3 * (span < Infinity ? span : 1);
    return Math.max(Math.min(longest, 0.5 / weightedNorm(this.slope, this.weights)), 1e-30 * longest);
  }
}

export type Verdict = 'converged' | 'continue' | 'diverged';

/** A rate of convergence is trusted for this many steps, and then measured again. */
const RATE_LIFETIME = 3;
const HOPELESS_RATE = 0.9;

/** Decides when a simplified Newton iteration has converged, or will not. */
export class NewtonMonitor {
  /** The last measured ratio of successive corrections. */
  rate = NaN;
  readonly #maxIterations: number;
  #tolerance = NaN;
  #noise = NaN;
  #previous = NaN;
  #age = 0;
  #iteration = 0;

  constructor(maxIterations: number) {
    this.#maxIterations = maxIterations;
  }

  /** The matrix has changed, so the old rate no longer holds. */
  forget(): void {
    this.rate = NaN;
  }

  /** Starts an iteration that may leave an error of `tolerance` in the norm of these weights. */
  begin(tolerance: number, y: Float64Array, weights: Float64Array, isJacobianFresh: boolean): void {
    const rounding = 10 * EPSILON * weightedNorm(y, weights);
    this.#tolerance = Math.max(tolerance, rounding);
    // An old Jacobian that is far too large makes every correction small, so only a new one is believed at once.
    this.#noise = Math.max(rounding, isJacobianFresh ? 0.01 * tolerance : 0);
    this.#iteration = 0;
  }

  judge(correction: number): Verdict {
    const iteration = ++this.#iteration;
    if (iteration > 1) {
      this.rate = correction / this.#previous;
      this.#age = 0;
    }
    this.#previous = correction;
    if (correction <= this.#noise) {
      if (!(this.rate < HOPELESS_RATE)) this.rate = NaN;
      return 'converged';
    }
    if (iteration === 1) {
      const guess = Math.max(2 * this.rate, 0.05);
      const isEnough = ++this.#age <= RATE_LIFETIME && guess * correction <= (1 - guess) * this.#tolerance;
      return isEnough ? 'converged' : 'continue';
    }
    const { rate } = this;
    if (!(rate < HOPELESS_RATE)) return 'diverged';
    let error = (correction * rate) / (1 - rate);
    if (error <= this.#tolerance) return 'converged';
    for (let k = iteration; k < this.#maxIterations; k++) error *= rate;
    return error <= this.#tolerance ? 'continue' : 'diverged';
  }
}
