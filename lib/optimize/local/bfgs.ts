// The BFGS approximation to a Hessian, kept as a Cholesky factor so that it stays positive definite in floating point.
// Dennis and Schnabel, Numerical Methods for Unconstrained Optimization and Nonlinear Equations (1983), §9.2.
import { hypot } from '../../core/complex.js';
import { NotPositiveDefiniteError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';
import { createVectors } from '../../core/per-variable.js';
import { dot } from '../../core/vector.js';
import { DualActiveSet } from '../quadratic/dual-active-set.js';
import { toSymmetricMatrix } from '../quadratic/minimize-quadratic.js';
import {
  factorShifted,
  multiplyTransposed,
  multiplyUpper,
  rotateRows,
  solveFactored,
} from '../quadratic/triangular.js';
import type { Problem } from './problem.js';

/** Powell's damping: one update may lower the curvature along its step to this share, and no further. */
const LEAST_DAMPED = 0.2;

/** Steps to the minimum of a quadratic model within the bounds. */
export class BoundedStep {
  readonly #problem: Problem;
  #program: DualActiveSet | undefined;

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** For the Hessian RᵀR, where R is `factor`, and the current gradient. */
  solve(factor: Float64Array, out: Float64Array): void {
    const { x, gradient, lower, upper, n, where, isBounded } = this.#problem;
    for (let i = 0; i < n; i++) out[i] = -gradient[i];
    solveFactored(factor, out);
    if (!isBounded || out.every((step, i) => step >= lower[i] - x[i] && step <= upper[i] - x[i])) return;
    const program = (this.#program ??= new DualActiveSet(where, n, 0));
    for (let i = 0; i < n; i++) {
      program.lower[i] = lower[i] - x[i];
      program.upper[i] = upper[i] - x[i];
    }
    program.solve(factor, gradient);
    out.set(program.x);
  }
}

export class Bfgs {
  readonly flatness = 0.9;
  /** R, where the Hessian is approximated by RᵀR. */
  readonly factor: Float64Array;
  readonly #problem: Problem;
  readonly #bounded: BoundedStep;
  readonly #image: Float64Array;
  readonly #product: Float64Array;
  /** Whether the factor is a mere guess, to be rescaled by the first step. */
  #isFresh = true;

  constructor(problem: Problem) {
    const { where, n, settings } = problem;
    this.#problem = problem;
    this.#bounded = new BoundedStep(problem);
    this.factor = allocate(where, n * n);
    [this.#image, this.#product] = createVectors(where, 2, n);
    if (!settings.hessianGuess) this.restart();
    else {
      const guess = toSymmetricMatrix(where, 'hessianGuess', settings.hessianGuess, n);
      this.#isFresh = false;
      if (!factorShifted(guess.data, 0, guess.diagonal().map(Math.abs), this.factor)) {
        throw new NotPositiveDefiniteError(`${where}: hessianGuess must be positive definite`);
      }
    }
  }

  /** Starts again from a measured factor, or else from a diagonal that gives a step of about the variables' size. */
  restart(measured?: Float64Array): void {
    const problem = this.#problem;
    const { n, metric, gradient } = problem;
    this.#isFresh = !measured;
    if (measured) return this.factor.set(measured);
    const descent = this.#image;
    for (let i = 0; i < n; i++) descent[i] = problem.isPinned(i, gradient[i]) ? 0 : metric[i] * gradient[i] * metric[i];
    const length = problem.firstStep(descent);
    this.#setDiagonal(length > 0 && length < Infinity ? 1 / length : 1);
  }

  #setDiagonal(curvature: number): void {
    const { n, metric } = this.#problem;
    this.factor.fill(0);
    for (let i = 0; i < n; i++) this.factor[i * (n + 1)] = Math.sqrt(curvature) / metric[i];
  }

  direction(out: Float64Array): number {
    this.#bounded.solve(this.factor, out);
    return 1;
  }

  /** Learns from a step and the change in the gradient over it, which is overwritten. */
  update(step: Float64Array, change: Float64Array, isDamped = false): void {
    const { n, metric } = this.#problem;
    const { factor } = this;
    const image = this.#image;
    const product = this.#product;
    let measured = dot(step, change);
    if (this.#isFresh && measured > 0) {
      let squares = 0;
      for (let i = 0; i < n; i++) squares += (step[i] / metric[i]) * (step[i] / metric[i]);
      if (!isDamped) this.#setDiagonal(measured / squares);
    }
    this.#isFresh = false;
    multiplyUpper(factor, step, image);
    multiplyTransposed(factor, image, product);
    const modelled = dot(image, image);
    if (measured < LEAST_DAMPED * modelled && (isDamped || !(measured > 0))) {
      const share = ((1 - LEAST_DAMPED) * modelled) / (modelled - measured);
      for (let i = 0; i < n; i++) change[i] = share * change[i] + (1 - share) * product[i];
      measured = LEAST_DAMPED * modelled;
    }
    if (!(measured > 1e-300 && modelled > 1e-300 && measured + modelled < Infinity)) return;
    // The new factor is the triangular part of R + u vᵀ, with u the unit vector along Rs.
    const toUnit = 1 / Math.sqrt(modelled);
    const toChange = 1 / Math.sqrt(measured);
    for (let i = 0; i < n; i++) {
      image[i] *= toUnit;
      product[i] = change[i] * toChange - product[i] * toUnit;
    }
    addRankOne(factor, image, product);
  }
}

/** Replaces R by the triangular factor of R + u vᵀ, with two sweeps of rotations. u is overwritten. */
function addRankOne(r: Float64Array, u: Float64Array, v: Float64Array): void {
  const n = u.length;
  for (let i = n - 2; i >= 0; i--) {
    if (u[i + 1] === 0) continue;
    const length = hypot(u[i], u[i + 1]);
    rotateRows(r, n, i, i, u[i] / length, u[i + 1] / length);
    u[i] = length;
  }
  for (let j = 0; j < n; j++) r[j] += u[0] * v[j];
  for (let i = 0; i < n - 1; i++) {
    const below = (i + 1) * n + i;
    if (r[below] === 0) continue;
    const length = hypot(r[below - n], r[below]);
    rotateRows(r, n, i, i, r[below - n] / length, r[below] / length);
    r[below] = 0;
  }
}
