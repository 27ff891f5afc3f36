// Damped Newton iteration with the natural monotonicity test: a step is good if the next correction, from the same
// Jacobian, is shorter (Deuflhard, Newton Methods for Nonlinear Problems, §3.3). It serves the equations that a
// discretisation gives, which bring their own linear algebra.
import { weightedNorm } from './weighted-norm.js';

export interface NewtonEquations {
  /** Forms and factors the Jacobian at x. False if it cannot. */
  linearize(x: Float64Array): boolean;
  /** step = −J⁻¹·F(x) with the last Jacobian. False if that is not finite. */
  correct(x: Float64Array, step: Float64Array): boolean;
  /** The error allowed in each unknown, between x and x + step. */
  weigh(x: Float64Array, step: Float64Array, weights: Float64Array): void;
  /** Whether a correction that does no good may be put down to rounding. `size` is in units of the tolerance. */
  isNoise(x: Float64Array, step: Float64Array, size: number): boolean;
  /** Hears of each new iterate, and of the size of the step to it. Returning false stops the iteration. */
  onStep?(x: Float64Array, size: number): boolean;
}

export type NewtonOutcome = 'solved' | 'singular' | 'stalled' | 'exhausted' | 'stopped';

/** In units of the tolerance, a correction that ends the iteration. */
const CONVERGED = 1e-3;
/** While corrections shrink by this factor, the Jacobian is kept. */
const FAST = 0.05;
const LEAST_DAMPING = 1e-5;

function largestRatio(step: Float64Array, weights: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < step.length; i++) largest = Math.max(largest, Math.abs(step[i]) / weights[i]);
  return largest;
}

export class DampedNewton {
  readonly #equations: NewtonEquations;
  readonly #maxIterations: number;
  readonly #step: Float64Array;
  readonly #next: Float64Array;
  readonly #trial: Float64Array;
  readonly #weights: Float64Array;

  constructor(equations: NewtonEquations, size: number, maxIterations: number) {
    this.#equations = equations;
    this.#maxIterations = maxIterations;
    this.#step = new Float64Array(size);
    this.#next = new Float64Array(size);
    this.#trial = new Float64Array(size);
    this.#weights = new Float64Array(size);
  }

  /** Solves for x in place, leaving the last accepted iterate on a failure. The last Jacobian may be tried first. */
  solve(x: Float64Array, keepsJacobian = false): NewtonOutcome {
    const equations = this.#equations;
    const step = this.#step;
    const next = this.#next;
    const trial = this.#trial;
    const weights = this.#weights;
    let needsJacobian = !(keepsJacobian && equations.correct(x, step));
    if (!needsJacobian && this.#finish(x)) return 'solved';
    for (let iteration = 0, damping = 1; iteration < this.#maxIterations; iteration++) {
      const isFresh: boolean = needsJacobian;
      if (isFresh && !(equations.linearize(x) && equations.correct(x, step))) return 'singular';
      equations.weigh(x, step, weights);
      const size = weightedNorm(step, weights);
      const largest = largestRatio(step, weights);
      let left: number;
      for (damping = Math.min(1, 4 * damping); ; damping *= left < Infinity ? 0.5 : 0.25) {
        for (let i = 0; i < x.length; i++) trial[i] = x[i] + damping * step[i];
        left = equations.correct(trial, next) ? weightedNorm(next, weights) : Infinity;
        if (left <= (1 - damping / 4) * size || !isFresh) break;
        if (equations.isNoise(x, step, largest)) return 'solved';
        if (damping < LEAST_DAMPING) return 'stalled';
      }
      needsJacobian = !(damping === 1 && left <= FAST * size);
      if (!(left <= size)) continue;
      x.set(trial);
      step.set(next);
      if (equations.onStep?.(x, damping * largest) === false) return 'stopped';
      if (damping === 1 && this.#finish(x)) return 'solved';
    }
    return 'exhausted';
  }

  /** Takes the pending step if it is small enough to be the last. */
  #finish(x: Float64Array): boolean {
    const step = this.#step;
    // The weights of a first, wild step say nothing of the solution's size.
    this.#equations.weigh(x, step, this.#weights);
    if (!(largestRatio(step, this.#weights) <= CONVERGED)) return false;
    for (let i = 0; i < x.length; i++) x[i] += step[i];
    return true;
  }
}
