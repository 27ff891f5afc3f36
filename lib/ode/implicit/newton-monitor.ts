// The judging of simplified Newton iterations (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8).
import { EPSILON } from '../../core/float.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { ResidualWatch } from './residual-watch.js';
import type { ImplicitSystem } from './system.js';

export type Verdict = 'converged' | 'continue' | 'diverged';

/** A rate of convergence is trusted for this many steps, and then measured again. */
const RATE_LIFETIME = 3;
const HOPELESS_RATE = 0.9;

/** Equations can amplify rounding so many times. A correction that small, and within this share of the tolerance, may stall. */
const AMPLIFICATION = 100;
const STALL_SHARE = 0.05;

/** Decides when a simplified Newton iteration has converged, or will not. */
export class NewtonMonitor {
  /** The last measured ratio of successive corrections. */
  rate = NaN;
  readonly #maxIterations: number;
  readonly #watch: ResidualWatch;
  #isDoubtful = false;
  #tolerance = NaN;
  #noise = NaN;
  #stall = NaN;
  #previous = NaN;
  #age = 0;
  #iteration = 0;

  constructor(system: ImplicitSystem, maxIterations: number) {
    this.#watch = new ResidualWatch(system);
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
    this.#stall = isJacobianFresh ? Math.min(AMPLIFICATION * rounding, STALL_SHARE) : 0;
    this.#iteration = 0;
  }

  /** Looks at the residual at the end of a step of length h, before it is solved for a correction. */
  inspect(residual: Float64Array, h: number, y: Float64Array, weights: Float64Array): void {
    if (this.#iteration === 0) this.#isDoubtful = this.#watch.suspects(residual, h, weights);
    else this.#isDoubtful &&= this.#watch.isStuck(residual, h, y, weights);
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
    const otherwise = correction <= this.#stall ? 'converged' : 'diverged';
    if (!(rate < HOPELESS_RATE)) return otherwise;
    let error = (correction * rate) / (1 - rate);
    if (error <= this.#tolerance) return 'converged';
    for (let k = iteration; k < this.#maxIterations; k++) error *= rate;
    return error <= this.#tolerance ? 'continue' : otherwise;
  }
}
