// The judging of simplified Newton iterations (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8).
import { EPSILON } from '../../core/float.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { type ImplicitSystem, rowMagnitude } from './system.js';

export type Verdict = 'converged' | 'continue' | 'diverged';

/** A rate of convergence is trusted for this many steps, and then measured again. */
const RATE_LIFETIME = 3;
const HOPELESS_RATE = 0.9;

/** A residual is large if, over a step, it would move its component by this many times the tolerance. */
const LARGE_RESIDUAL = 10;
/** It is stuck if a correction changes it by less than this share, although it is above this many roundings. */
const STUCK_SHARE = 0.1;
const ROUNDINGS = 16;

/** Decides when a simplified Newton iteration has converged, or will not. */
export class NewtonMonitor {
  /** The last measured ratio of successive corrections. */
  rate = NaN;
  readonly #system: ImplicitSystem;
  readonly #maxIterations: number;
  readonly #firstResidual: Float64Array;
  #isDoubtful = false;
  #tolerance = NaN;
  #noise = NaN;
  #previous = NaN;
  #age = 0;
  #iteration = 0;

  constructor(system: ImplicitSystem, maxIterations: number) {
    this.#system = system;
    this.#firstResidual = new Float64Array(system.mass ? 0 : system.size);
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

  /**
   * Looks at the residual y′ − f at the end of a step of length h, before it is solved for a correction. Where an
   * equation has ceased to be stiff, the old Jacobian divides its correction down to nothing, and that passes for
   * convergence. So a large residual has to be seen to respond. With a mass matrix, residuals have no known unit.
   */
  inspect(residual: Float64Array, h: number, y: Float64Array, weights: Float64Array): void {
    const first = this.#firstResidual;
    const iteration = this.#iteration;
    const wasDoubtful = this.#isDoubtful;
    this.#isDoubtful = false;
    if (iteration > 1 || (iteration === 1 && !wasDoubtful)) return;
    for (let i = 0; i < first.length; i++) {
      const value = residual[i];
      if (iteration === 0) first[i] = value;
      if (!(Math.abs(h * value) > LARGE_RESIDUAL * weights[i])) continue;
      this.#isDoubtful ||=
        iteration === 0 ||
        (Math.abs(value - first[i]) < STUCK_SHARE * Math.abs(value) &&
          Math.abs(value) > ROUNDINGS * EPSILON * rowMagnitude(this.#system.jacobian, i, y));
    }
  }

  judge(correction: number): Verdict {
    const iteration = ++this.#iteration;
    if (iteration > 1) {
      this.rate = correction / this.#previous;
      this.#age = 0;
    }
    this.#previous = correction;
    if (this.#isDoubtful) return iteration === 1 ? 'continue' : 'diverged';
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
