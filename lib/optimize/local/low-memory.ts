// Search directions in O(n) memory: limited-memory BFGS (Nocedal, Math. Comp. 35 (1980) 773-782) and nonlinear
// conjugate gradients. With bounds, both work on the variables that are free to move, and the line search projects.
import { createVectors } from '../../core/per-variable.js';
import { axpy, dot } from '../../core/vector.js';
import type { Problem } from './problem.js';

/** Sets `weights` to the squared metric, or zero for a pinned variable. Returns whether any is pinned. */
function freeWeights(problem: Problem, weights: Float64Array): boolean {
  const { metric, gradient, isBounded } = problem;
  let isAnyPinned = false;
  for (let i = 0; i < weights.length; i++) {
    const isPinned = isBounded && problem.isPinned(i, gradient[i]);
    weights[i] = isPinned ? 0 : metric[i] * metric[i];
    isAnyPinned ||= isPinned;
  }
  return isAnyPinned;
}

/** Drops the parts of a direction that point out of the bounds. They lead uphill, so it still descends. */
export function dropBlocked({ x, lower, upper, isBounded }: Problem, direction: Float64Array): void {
  if (isBounded)
    for (let i = 0; i < x.length; i++) if (x[i] === (direction[i] > 0 ? upper[i] : lower[i])) direction[i] = 0;
}

function weightedDot(a: Float64Array, weights: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * weights[i] * b[i];
  return sum;
}

export class LimitedMemoryBfgs {
  readonly flatness = 0.9;
  readonly #problem: Problem;
  /** The remembered pairs, newest first. */
  readonly #steps: Float64Array[];
  readonly #changes: Float64Array[];
  readonly #curvatures: Float64Array;
  readonly #coefficients: Float64Array;
  readonly #weights: Float64Array;
  readonly #mask: Float64Array;
  #count = 0;

  constructor(problem: Problem) {
    const { where, n, settings } = problem;
    const { memory = 10 } = settings;
    this.#problem = problem;
    this.#steps = createVectors(where, memory, n);
    this.#changes = createVectors(where, memory, n);
    [this.#curvatures, this.#coefficients] = createVectors(where, 2, memory);
    [this.#weights, this.#mask] = createVectors(where, 2, n);
  }

  restart(): void {
    this.#count = 0;
  }

  /** The two-loop recursion, on the pairs that have positive curvature within the free variables. */
  direction(out: Float64Array): number {
    const { gradient, n } = this.#problem;
    const [weights, mask, curvatures] = [this.#weights, this.#mask, this.#curvatures];
    const isMasked = freeWeights(this.#problem, weights);
    if (isMasked) for (let i = 0; i < n; i++) mask[i] = weights[i] > 0 ? 1 : 0;
    const freeDot = isMasked ? (a: Float64Array, b: Float64Array) => weightedDot(a, mask, b) : dot;
    let scale = 0;
    for (let i = 0; i < n; i++) out[i] = -gradient[i];
    for (let k = 0; k < this.#count; k++) {
      curvatures[k] = freeDot(this.#steps[k], this.#changes[k]);
      if (!(curvatures[k] > 1e-300)) continue;
      scale ||= curvatures[k] / weightedDot(this.#changes[k], weights, this.#changes[k]);
      this.#coefficients[k] = freeDot(this.#steps[k], out) / curvatures[k];
      axpy(-this.#coefficients[k], this.#changes[k], out);
    }
    for (let i = 0; i < n; i++) out[i] *= (scale || 1) * weights[i];
    for (let k = this.#count - 1; k >= 0; k--) {
      if (curvatures[k] > 1e-300)
        axpy(this.#coefficients[k] - freeDot(this.#changes[k], out) / curvatures[k], this.#steps[k], out);
    }
    if (isMasked) for (let i = 0; i < n; i++) out[i] *= mask[i];
    dropBlocked(this.#problem, out);
    return scale ? 1 : this.#problem.firstStep(out);
  }

  update(step: Float64Array, change: Float64Array): void {
    if (!(dot(step, change) > 0)) return;
    for (const [store, newest] of [
      [this.#steps, step],
      [this.#changes, change],
    ] as const) {
      store.unshift(...store.splice(-1));
      store[0].set(newest);
    }
    this.#count = Math.min(this.#count + 1, this.#steps.length);
  }
}

/** Powell's test: successive gradients this far from orthogonal call for a restart. */
const LOST_CONJUGACY = 0.2;

/** Hestenes and Stiefel's formula with Powell's restarts (Math. Programming 12 (1977) 241-254). */
export class ConjugateGradients {
  readonly flatness = 0.1;
  readonly #problem: Problem;
  readonly #step: Float64Array;
  readonly #change: Float64Array;
  readonly #weights: Float64Array;
  /** The curvature along the last step, times its length squared; 0 at a restart. */
  #curvature = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
    [this.#step, this.#change, this.#weights] = createVectors(problem.where, 3, problem.n);
  }

  restart(): void {
    this.#curvature = 0;
  }

  direction(out: Float64Array): number {
    const problem = this.#problem;
    const { gradient, metric, n } = problem;
    const [step, weights, curvature] = [this.#step, this.#weights, this.#curvature];
    freeWeights(problem, weights);
    const squares = weightedDot(gradient, weights, gradient);
    const turn = weightedDot(gradient, weights, this.#change);
    const isConjugate = curvature > 0 && Math.abs(squares - turn) < LOST_CONJUGACY * squares;
    const beta = isConjugate && turn * dot(gradient, step) < (squares * curvature) / 2 ? turn / curvature : 0;
    let [stepSquares, outSquares] = [0, 0];
    for (let i = 0; i < n; i++) {
      out[i] = weights[i] > 0 ? beta * step[i] - weights[i] * gradient[i] : 0;
      stepSquares += (step[i] / metric[i]) * (step[i] / metric[i]);
      outSquares += (out[i] / metric[i]) * (out[i] / metric[i]);
    }
    dropBlocked(problem, out);
    // The first trial supposes that the curvature is the same as along the last step.
    return curvature > 0 ? (-dot(gradient, out) / curvature) * (stepSquares / outSquares) : problem.firstStep(out);
  }

  update(step: Float64Array, change: Float64Array): void {
    this.#step.set(step);
    this.#change.set(change);
    this.#curvature = dot(step, change);
  }
}
