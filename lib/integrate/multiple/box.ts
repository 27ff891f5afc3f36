// An integrand over a box, seen as one over the unit cube. Infinite axes are mapped by rational functions.
import { takeNumber } from '../../core/callback.js';
import { checkFunction, checkNumber, invalid } from '../../core/check.js';
import { Deadline } from '../../core/convergence.js';
import { checkLength, toVector } from '../../core/vector-input.js';
import type { IntegralOptions } from '../result.js';

/** A function of a point. The array is reused, so copy it to keep it. */
export type PointFunction = (x: Float64Array) => number;

export const BOX_EVALUATIONS = 1e7;

export class Box {
  readonly where: string;
  readonly dimension: number;
  evaluations = 0;
  /** How many values were not finite, and the latest point of those. They count as 0. */
  faults = 0;
  fault = '';
  #isFaultOnBoundary = false;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly #f: PointFunction;
  readonly #x: Float64Array;
  readonly #maxEvaluations: number;
  readonly #deadline: Deadline;

  constructor(where: string, f: PointFunction, lower: unknown, upper: unknown, limits: IntegralOptions = {}) {
    this.where = where;
    this.#f = checkFunction<PointFunction>(where, 'f', f);
    this.lower = toVector(where, 'lower', lower).map((x, j) => checkNumber(where, `lower[${j}]`, x));
    this.upper = toVector(where, 'upper', upper).map((x, j) => checkNumber(where, `upper[${j}]`, x));
    this.dimension = this.lower.length;
    if (this.dimension === 0) throw invalid(where, 'lower', 'one or more limits', lower);
    checkLength(where, 'upper', this.upper, this.dimension);
    this.#x = new Float64Array(this.dimension);
    this.#maxEvaluations = limits.maxEvaluations ?? BOX_EVALUATIONS;
    this.#deadline = new Deadline(limits.timeLimit);
  }

  get isEmpty(): boolean {
    return this.lower.some((x, j) => x === this.upper[j]);
  }

  /** The evaluations that the budget still allows. */
  get remaining(): number {
    return this.#deadline.passed ? 0 : this.#maxEvaluations - this.evaluations;
  }

  /** Writes the point of the box that u stands for, and returns the Jacobian. */
  place(u: ArrayLike<number>, x: Float64Array): number {
    const { lower, upper } = this;
    let jacobian = 1;
    for (let j = 0; j < x.length; j++) {
      const t = u[j];
      const width = upper[j] - lower[j];
      if (width - width === 0) {
        x[j] = lower[j] + t * width;
        jacobian *= width;
        continue;
      }
      const sign = Math.sign(width);
      const below = Number.isFinite(lower[j]) ? 0 : 1 / t;
      const above = Number.isFinite(upper[j]) ? 0 : 1 / (1 - t);
      if (below === 0) x[j] = lower[j] + sign * t * above;
      else x[j] = above === 0 ? upper[j] - sign * (1 - t) * below : sign * (above - below);
      // Finite limits whose difference overflows are a fault too.
      jacobian *= sign * (below * below + above * above) || NaN;
    }
    return jacobian;
  }

  /** The integrand over the unit cube. */
  at(u: ArrayLike<number>): number {
    const f = this.#f;
    const jacobian = this.place(u, this.#x);
    this.evaluations++;
    const value = jacobian * takeNumber(this.where, 'f', f(this.#x));
    if (value - value === 0) return value;
    this.faults++;
    this.fault = this.describe(u);
    this.#isFaultOnBoundary = this.#x.some((x, j) => x === this.lower[j] || x === this.upper[j]);
    return 0;
  }

  describe(u: ArrayLike<number>): string {
    this.place(u, this.#x);
    return `[${this.#x.join(', ')}]`;
  }

  get faultMessage(): string {
    const advice = this.#isFaultOnBoundary
      ? 'doubles are too sparse to get nearer to the boundary there, so move it to 0 or use iteratedIntegral'
      : 'check its domain, or put the singularity on the boundary';
    return `the integrand is NaN or infinite at x = ${this.fault}; ${advice}`;
  }
}
