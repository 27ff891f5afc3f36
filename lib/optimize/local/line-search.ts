// A line search for the strong Wolfe conditions, along a ray that is projected on the bounds.
// Nocedal and Wright, Numerical Optimization (2006), §3.5.
import { createVectors } from '../../core/per-variable.js';
import { dot, maxAbs } from '../../core/vector.js';
import { cubicMinimum } from '../scalar/hermite.js';
import type { Problem } from './problem.js';

/** The share of the decrease promised by the slope that a step must achieve. */
export const SUFFICIENT_DECREASE = 1e-4;

const MAX_TRIALS = 60;

/** A step this many tolerances long is not worth trying. */
export const SHORTEST_STEP = 1e-4;

/** The minimum of the parabola with value fa and slope ga at a, and value fb at b. */
export function parabolaMinimum(a: number, fa: number, ga: number, b: number, fb: number): number {
  return a + (b - a) / (2 * (1 - (fb - fa) / (ga * (b - a))));
}

export class LineSearch {
  /** The move that the last successful search made. */
  readonly step: Float64Array;
  /** The change in the gradient over that move. */
  readonly change: Float64Array;
  /** The multiple of the direction that it took. */
  length = 0;
  readonly #problem: Problem;
  #trial: Float64Array;
  #trialGradient: Float64Array;
  #best: Float64Array;
  #bestGradient: Float64Array;

  constructor(problem: Problem) {
    this.#problem = problem;
    [this.step, this.change, this.#trial, this.#trialGradient, this.#best, this.#bestGradient] = createVectors(
      problem.where,
      6,
      problem.n,
    );
  }

  /** Moves the problem to a lower point where the slope is within `flatness` of its first size; false if none is lower. */
  run(direction: Float64Array, first: number, flatness: number): boolean {
    const problem = this.#problem;
    const firstSlope = dot(problem.gradient, direction);
    const longest = (problem.settings.maxStep ?? Infinity) / maxAbs(direction);
    // `low` is the best step so far, and a minimum lies between it and `high`.
    let low = 0;
    let lowValue = problem.value;
    let lowSlope = firstSlope;
    let high = Infinity;
    let highValue = NaN;
    let highSlope = NaN;
    let length = Math.min(first, longest);
    for (let trials = 0; trials < MAX_TRIALS && firstSlope < 0 && length < Infinity; trials++) {
      problem.stepTo(length, direction, this.#trial);
      const value = problem.valueAt(this.#trial);
      const isLower = value < lowValue && value <= problem.value + SUFFICIENT_DECREASE * this.#promise();
      const slope = isLower || (problem.settings.gradient && value < Infinity) ? this.#slope(direction, value) : NaN;
      if (isLower && !Number.isNaN(slope)) {
        const beyond = cubicMinimum(low, lowValue, lowSlope, length, value, slope);
        if (slope * (high - low) > 0) {
          high = low;
          highValue = lowValue;
          highSlope = lowSlope;
        }
        low = length;
        lowValue = value;
        lowSlope = slope;
        this.#keepTrial();
        if (Math.abs(slope) <= -flatness * firstSlope || (high === Infinity && length >= longest)) break;
        if (high === Infinity) {
          length = Math.min(beyond > length ? Math.max(beyond, 1.1 * length) : Infinity, 10 * length, longest);
          continue;
        }
      } else {
        high = length;
        highValue = value;
        highSlope = slope;
      }
      const span = Math.abs(high - low);
      if (low > 0 && span < (flatness / 8) * low) break;
      if (-firstSlope * span <= problem.rounding / 4 || span * problem.inTolerances(direction) < SHORTEST_STEP) break;
      length = interpolate(low, lowValue, lowSlope, high, highValue, highSlope);
    }
    if (low > 0) this.#accept(low, lowValue);
    return low > 0;
  }

  /** The change in f that the gradient promises for the trial point. */
  #promise(): number {
    const { x, gradient } = this.#problem;
    const trial = this.#trial;
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += gradient[i] * (trial[i] - x[i]);
    return sum;
  }

  /** The slope along the path as it leaves the trial point; NaN if the gradient is not finite. */
  #slope(direction: Float64Array, value: number): number {
    const { lower, upper } = this.#problem;
    const trial = this.#trial;
    const gradient = this.#trialGradient;
    if (!this.#problem.gradientAt(trial, value, gradient)) return NaN;
    let sum = 0;
    for (let i = 0; i < trial.length; i++) {
      if (trial[i] !== (direction[i] > 0 ? upper[i] : lower[i])) sum += gradient[i] * direction[i];
    }
    return sum;
  }

  #keepTrial(): void {
    const point = this.#trial;
    const gradient = this.#trialGradient;
    this.#trial = this.#best;
    this.#trialGradient = this.#bestGradient;
    this.#best = point;
    this.#bestGradient = gradient;
  }

  #accept(length: number, value: number): void {
    const { x, gradient } = this.#problem;
    for (let i = 0; i < x.length; i++) {
      this.step[i] = this.#best[i] - x[i];
      this.change[i] = this.#bestGradient[i] - gradient[i];
      x[i] = this.#best[i];
      gradient[i] = this.#bestGradient[i];
    }
    this.#problem.value = value;
    this.length = length;
  }
}

/** The next trial between a and b, kept away from both. */
function interpolate(a: number, fa: number, ga: number, b: number, fb: number, gb: number): number {
  if (fb === Infinity) return a + (b - a) * (a === 0 ? 0.2 : 0.5);
  const parabolic = (parabolaMinimum(a, fa, ga, b, fb) - a) / (b - a);
  const cubic = (cubicMinimum(a, fa, ga, b, fb, gb) - a) / (b - a);
  // A cubic backs off too slowly from a steep wall, so it is averaged with the parabola there (Moré and Thuente).
  const fraction = !(cubic > 0 && cubic < 1)
    ? parabolic
    : fb > fa && cubic > parabolic
      ? (cubic + parabolic) / 2
      : cubic;
  return a + (b - a) * (fraction > 0 ? Math.min(Math.max(fraction, a === 0 ? 0.02 : 0.1), 0.9) : 0.5);
}
