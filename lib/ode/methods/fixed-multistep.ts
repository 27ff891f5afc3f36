// The classical multistep formulas of order 4 with a constant step (Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I, §III.1).
import { DampedNewton, type NewtonEquations } from '../../core/damped-newton.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { DifferenceJacobian } from '../../differentiate/difference-jacobian.js';
import { NewtonSolver } from '../../sparse/newton/solver.js';
import { type ExplicitSystem, copy, vectors } from './system.js';

/** The points of the solution that a step needs. */
export const HISTORY = 4;

/** Weights of the past points, latest first. */
const BASHFORTH = [55 / 24, -59 / 24, 37 / 24, -9 / 24];
const MOULTON = [19 / 24, -5 / 24, 1 / 24, 0];
const BACKWARD = [48 / 25, -36 / 25, 16 / 25, -3 / 25];
const CUBIC = [4, -6, 4, -1];
/** The weights of the new slope. */
const MOULTON_NEW = 9 / 24;
const BACKWARD_NEW = 12 / 25;

/** The relative tolerance of Newton's iteration, and the share of y up to which a correction may be rounding error. */
const NEWTON_RTOL = 1e-10;
const NOISY = 1e-9;
const MAX_ITERATIONS = 40;

export interface Multistep {
  /** Records the solution at the next point. */
  remember(t: number, y: Float64Array): void;
  /** Turns the solution at the last point recorded into that at t, one step on. False if that fails. */
  advance(t: number, y: Float64Array): boolean;
}

/** Makes room for a new first entry, by reusing the last. */
function rotate(past: Float64Array[]): Float64Array {
  const oldest = past[HISTORY - 1];
  for (let j = HISTORY - 1; j > 0; j--) past[j] = past[j - 1];
  return (past[0] = oldest);
}

function combine(weights: readonly number[], past: Float64Array[], i: number): number {
  return weights[0] * past[0][i] + weights[1] * past[1][i] + weights[2] * past[2][i] + weights[3] * past[3][i];
}

/** The Adams-Bashforth predictor, and one pass of the Adams-Moulton corrector. */
export class FixedAdams implements Multistep {
  readonly #system: ExplicitSystem;
  readonly #h: number;
  readonly #slopes: Float64Array[];
  readonly #predicted: Float64Array;
  readonly #slope: Float64Array;

  constructor(system: ExplicitSystem, h: number) {
    this.#system = system;
    this.#h = h;
    [this.#predicted, this.#slope, ...this.#slopes] = vectors(system.where, HISTORY + 2, system.size);
  }

  remember(t: number, y: Float64Array): void {
    this.#system.evaluate(t, y, rotate(this.#slopes));
  }

  advance(t: number, y: Float64Array): boolean {
    const h = this.#h;
    for (let i = 0; i < y.length; i++) this.#predicted[i] = y[i] + h * combine(BASHFORTH, this.#slopes, i);
    this.#system.consume(t, this.#predicted, this.#slope);
    for (let i = 0; i < y.length; i++) y[i] += h * (MOULTON_NEW * this.#slope[i] + combine(MOULTON, this.#slopes, i));
    return true;
  }
}

/** The backward differentiation formula, solved by Newton's method with a dense, differenced Jacobian. */
export class FixedBdf implements Multistep, NewtonEquations {
  readonly #system: ExplicitSystem;
  readonly #gain: number;
  readonly #values: Float64Array[];
  readonly #slope: Float64Array;
  readonly #scale: Float64Array;
  readonly #jacobian: Matrix;
  readonly #differences: DifferenceJacobian;
  readonly #solver: NewtonSolver;
  readonly #newton: DampedNewton;
  readonly #field = (y: Float64Array, out: Float64Array): void => this.#system.evaluate(this.#t, y, out);
  #t = NaN;

  constructor(system: ExplicitSystem, h: number) {
    const { where, size } = system;
    this.#system = system;
    this.#gain = BACKWARD_NEW * h;
    [this.#slope, this.#scale, ...this.#values] = vectors(where, HISTORY + 2, size);
    this.#jacobian = new Matrix(size, size);
    this.#differences = new DifferenceJacobian(this.#jacobian, { scale: this.#scale });
    this.#solver = new NewtonSolver(where, this.#jacobian);
    this.#newton = new DampedNewton(this, size, MAX_ITERATIONS);
  }

  remember(_t: number, y: Float64Array): void {
    copy(y, rotate(this.#values));
  }

  advance(t: number, y: Float64Array): boolean {
    const hasJacobian = !Number.isNaN(this.#t);
    this.#t = t;
    // After a fast transient, extrapolation overshoots wildly, so no component is moved by more than half of itself.
    for (let i = 0; i < y.length; i++) {
      const predicted = combine(CUBIC, this.#values, i);
      if (Math.abs(predicted - y[i]) <= Math.abs(y[i]) / 2) y[i] = predicted;
    }
    return this.#newton.solve(y, hasJacobian) === 'solved';
  }

  linearize(y: Float64Array): boolean {
    this.#measure(y, 1, this.#scale);
    this.#field(y, this.#slope);
    return (
      this.#differences.compute(this.#field, y, this.#slope, this.#jacobian) && this.#solver.factor(1, -this.#gain)
    );
  }

  correct(y: Float64Array, step: Float64Array): boolean {
    this.#field(y, step);
    for (let i = 0; i < y.length; i++) step[i] = combine(BACKWARD, this.#values, i) + this.#gain * step[i] - y[i];
    this.#solver.solve(step);
    return findNonFinite(step) < 0;
  }

  weigh(y: Float64Array, step: Float64Array, weights: Float64Array): void {
    for (let i = 0; i < y.length; i++) weights[i] = Math.max(Math.abs(y[i]), Math.abs(y[i] + step[i]));
    this.#measure(weights, NEWTON_RTOL, weights);
  }

  isNoise(y: Float64Array, step: Float64Array): boolean {
    return maxAbs(step) <= NOISY * maxAbs(y);
  }

  /** `share` of the recent size of each component, which counts as no smaller than rounding in the others makes it. */
  #measure(y: Float64Array, share: number, out: Float64Array): void {
    const floor = Math.sqrt(EPSILON) * (maxAbs(y) || 1);
    for (let i = 0; i < y.length; i++) {
      out[i] = share * Math.max(Math.abs(y[i]), Math.abs(this.#values[1][i]), floor) + MIN_NORMAL;
    }
  }
}
