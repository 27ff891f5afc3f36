// Backward differentiation formulas of orders 1 to 5 for F(t, y, y′) = 0, on backward differences with a
// quasi-constant step (Shampine and Reichelt, The MATLAB ODE suite, SIAM Journal on Scientific Computing 18, 1997).
//
// This is also the time integrator of the method of lines. With a banded or sparse structure, all of it is O(n):
//
//   const system = new DaeSystem(where, n, residual, { bandwidth } or { sparsity });   // covers ∂F/∂y and ∂F/∂y′
//   const bdf = new Bdf(system, new Control(n, rtol, atol));
//   let failure = bdf.start(t0, y0, end);       // finds y′ and the algebraic part of y; a string says why it cannot
//   while (failure === undefined && bdf.t !== bdf.end) {
//     if (!bdf.step()) failure = bdf.explain();
//     else bdf.interpolant().value(t, out);     // for t in the last step; also derivative(t, out)
//   }
//
// The caller keeps the budget of steps; `bdf.counters` has the statistics. To resume, move `bdf.end`. After remeshing,
// call `next.adopt(bdf, map)`, where `next` is `bdf` itself if the size and structure are the same, or else a new `Bdf`
// on a system that was given the same `Counters`. `Radau` has the same interface, apart from `adopt`.
import { weightedNorm } from '../../core/weighted-norm.js';
import type { StepPolynomial } from '../methods/step-polynomial.js';
import type { Trouble } from '../methods/step-state.js';
import { type Control, copy, vectors } from '../methods/system.js';
import { makeConsistent } from './consistent.js';
import { ImplicitIntegrator } from './implicit-integrator.js';
import { NewtonMonitor } from './newton-monitor.js';
import type { ImplicitSystem } from './system.js';

const MAX_ORDER = 5;

/** γₖ = 1 + ½ + … + 1/k */
const GAMMA = [0, 1, 3 / 2, 11 / 6, 25 / 12, 137 / 60];

/** Row j holds s(s + 1)…(s + j − 1)/j! in ascending powers of s. */
const BASIS = [
  [1],
  [0, 1],
  [0, 1 / 2, 1 / 2],
  [0, 1 / 3, 1 / 2, 1 / 6],
  [0, 1 / 4, 11 / 24, 1 / 4, 1 / 24],
  [0, 1 / 5, 5 / 12, 7 / 24, 1 / 12, 1 / 120],
];

/** The error that a new step size aims at, in units of the tolerance. It has to last for k + 1 steps. */
const TARGET = 0.1;
/** An accepted error above this shortens the step at once, to forestall a rejection. */
const ALARM = 0.6;
/** A smaller gain is not worth a factorisation. */
const LEAST_GROWTH = 1.2;
const MAX_GROWTH = 10;

const NEWTON_ITERATIONS = 4;
const NEWTON_TOLERANCE = 0.05;
/** Convergence slower than this calls for a new Jacobian at the next change of step. */
const SLOW_RATE = 0.2;

export class Bdf extends ImplicitIntegrator {
  /** ∇ʲy at the present point, for points `#spacing` apart. */
  readonly #differences: Float64Array[];
  /** The distance from the predicted solution to the corrected one, which is ∇ᵏ⁺¹y at the new point. */
  readonly #correction: Float64Array;
  readonly #work: Float64Array;
  readonly #change = new Float64Array((MAX_ORDER + 1) * (MAX_ORDER + 1));
  readonly #monitor: NewtonMonitor;
  #spacing = NaN;
  #equalSteps = 0;
  /** The α of the present factors, or NaN. */
  #factored = NaN;
  #needsJacobian = true;

  constructor(system: ImplicitSystem, control: Control) {
    super(system, control, MAX_ORDER);
    this.state.reach = 1;
    this.#monitor = new NewtonMonitor(system, NEWTON_ITERATIONS);
    this.#differences = vectors(system.where, MAX_ORDER + 3, system.size);
    [this.#correction, this.#work] = vectors(system.where, 2, system.size);
  }

  /**
   * Carries on from `source`, which may be this integrator, at its order and step. `map` must be linear: it takes a
   * vector of the old unknowns to one of the new. Returns the reason if the result cannot be made consistent.
   */
  adopt(source: Bdf, map: (old: Float64Array, out: Float64Array) => void): string | undefined {
    const { y, slope } = this;
    const carry = (old: Float64Array, out: Float64Array): void => {
      map(old, this.#work.fill(0));
      copy(this.#work, out);
    };
    for (let j = 0; j <= Math.max(source.order, source.nextOrder) + 1; j++) {
      carry(source.#differences[j], this.#differences[j]);
    }
    carry(source.slope, slope);
    this.state.direction = source.state.direction;
    this.state.ceiling = source.state.ceiling;
    this.state.place(source.state.t, this.#differences[0], source.state.end);
    this.order = this.nextOrder = source.nextOrder;
    this.state.nextStep = source.state.nextStep;
    this.#spacing = source.#spacing;
    this.#equalSteps = Math.min(source.#equalSteps, this.order - 1);
    this.#needsJacobian = true;
    // Moving the whole history with y keeps it smooth. The true y′ would only add the noise of the mapping.
    const span = this.state.end - this.state.t || this.#spacing;
    const failure = makeConsistent(this.system, this.control, this.state.t, y, slope.slice(), span);
    copy(y, this.#differences[0]);
    return failure;
  }

  protected chooseFirstStep(): number {
    return this.firstStepFor(1);
  }

  protected forget(): void {
    this.#spacing = NaN;
    this.order = this.nextOrder = 1;
    this.#needsJacobian = true;
  }

  protected attempt(): boolean {
    const h = this.state.tNew - this.state.t;
    const k = this.nextOrder;
    if (h !== this.#spacing) this.#respace(h, k);
    const alpha = GAMMA[k] / h;
    const isFresh = this.#needsJacobian || (alpha !== this.#factored && this.#monitor.rate > SLOW_RATE);
    let trouble = this.#solve(k, h, isFresh);
    if (trouble && !isFresh) trouble = this.#solve(k, h, true);
    if (trouble) {
      this.#needsJacobian = true;
      return this.reject(trouble);
    }

    this.control.weigh(this.y, this.yNew, this.weights);
    const error = weightedNorm(this.#correction, this.weights) / (k + 1);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) {
      if (this.state.failures > 0) this.nextOrder = Math.max(1, k - 1);
      return this.reject('error', Math.max(0.1, Math.min(growthFor(error, k), this.state.failures > 1 ? 0.25 : 1)));
    }
    this.#advanceDifferences(k);
    this.order = k;
    this.state.errorNorm = error;
    this.state.nextStep = Math.abs(h) * this.#chooseNext(k, error);
    return true;
  }

  /** The method's own polynomial in s = θ − 1, plus the multiple of s²(s + 1) that makes y′ continuous across steps. */
  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { order: k, size } = this;
    const { data } = polynomial;
    const degree = Math.max(k, 3);
    const jump = this.#work;
    polynomial.begin(this.state.tPrevious, h, degree);
    for (let i = 0; i < size; i++) jump[i] = h * this.slopePrevious[i];
    for (let m = 0; m <= degree; m++) {
      const place = polynomial.term(m, 1);
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = m; j <= k; j++) sum += BASIS[j][m] * this.#differences[j][i];
        data[place + i] = sum;
        jump[i] -= (m & 1 ? m : -m) * sum;
      }
    }
    for (let m = 2; m <= 3; m++) {
      const place = polynomial.term(m, 1);
      for (let i = 0; i < size; i++) data[place + i] += jump[i];
    }
  }

  /** Rewrites the differences for points h apart on the same polynomial. */
  #respace(h: number, k: number): void {
    const differences = this.#differences;
    const ratio = h / this.#spacing;
    this.#spacing = h;
    // The rounding of t + h changes a step slightly without making it a new one.
    if (!(Math.abs(ratio - 1) < 1e-3)) this.#equalSteps = 0;
    if (Number.isNaN(ratio)) {
      for (let j = 2; j < differences.length; j++) differences[j].fill(0);
      copy(this.y, differences[0]);
      for (let i = 0; i < this.size; i++) differences[1][i] = h * this.slope[i];
      return;
    }
    // Row j starts as basis polynomial j at the new points s = 0, −ratio, −2·ratio, …, and is differenced in place.
    const change = this.#change;
    const width = MAX_ORDER + 1;
    for (let m = 0; m <= k; m++) {
      for (let j = 1, value = 1; j <= k; j++) change[j * width + m] = value *= (j - 1 - m * ratio) / j;
    }
    for (let j = 1; j <= k; j++) {
      for (let pass = 1; pass <= j; pass++) {
        for (let m = j; m >= pass; m--) change[j * width + m] = change[j * width + m - 1] - change[j * width + m];
      }
    }
    for (let m = 1; m <= k; m++) {
      const target = differences[m];
      for (let i = 0; i < target.length; i++) target[i] *= change[m * width + m];
      for (let j = m + 1; j <= k; j++) {
        const source = differences[j];
        for (let i = 0; i < target.length; i++) target[i] += change[j * width + m] * source[i];
      }
    }
  }

  #predict(k: number, h: number): void {
    const { yNew, slopeNew, size } = this;
    for (let i = 0; i < size; i++) yNew[i] = slopeNew[i] = this.#correction[i] = 0;
    for (let j = k; j >= 0; j--) {
      const difference = this.#differences[j];
      const weight = GAMMA[j] / h;
      for (let i = 0; i < size; i++) {
        yNew[i] += difference[i];
        slopeNew[i] += weight * difference[i];
      }
    }
    this.control.weigh(this.y, yNew, this.weights);
  }

  /** Predicts, and corrects by simplified Newton iteration, with a new Jacobian if `refresh`. */
  #solve(k: number, h: number, refresh: boolean): Trouble | undefined {
    const { tNew, yNew, slopeNew, weights } = this.state;
    const { system } = this;
    const work = this.#work;
    const correction = this.#correction;
    const alpha = GAMMA[k] / h;
    this.#predict(k, h);
    if (refresh) {
      this.#needsJacobian = true;
      this.#factored = NaN;
      if (!system.linearize(tNew, yNew, slopeNew, h, weights)) return 'not-finite';
      this.#needsJacobian = false;
    }
    if (alpha !== this.#factored) {
      this.#monitor.forget();
      this.#factored = system.factor(alpha) ? alpha : NaN;
      if (alpha !== this.#factored) return 'singular';
    }
    this.#monitor.begin(NEWTON_TOLERANCE, yNew, weights, refresh);
    for (;;) {
      system.residual(tNew, yNew, slopeNew, work);
      this.#monitor.inspect(work, h, yNew, weights);
      system.solve(work);
      const size = weightedNorm(work, weights);
      if (!(size < Infinity)) return 'not-finite';
      for (let i = 0; i < work.length; i++) {
        correction[i] -= work[i];
        yNew[i] -= work[i];
        slopeNew[i] -= alpha * work[i];
      }
      const verdict = this.#monitor.judge(size);
      if (verdict !== 'continue') return verdict === 'converged' ? undefined : 'newton';
    }
  }

  #advanceDifferences(k: number): void {
    const differences = this.#differences;
    const correction = this.#correction;
    for (let i = 0; i < correction.length; i++) differences[k + 2][i] = correction[i] - differences[k + 1][i];
    copy(correction, differences[k + 1]);
    for (let j = k; j > 0; j--) {
      const lower = differences[j];
      const higher = differences[j + 1];
      for (let i = 0; i < lower.length; i++) lower[i] += higher[i];
    }
    copy(this.yNew, differences[0]);
  }

  /** Sets the next order, and returns the factor for the next step. Both stay until k + 1 steps have been equal. */
  #chooseNext(k: number, error: number): number {
    if (++this.#equalSteps <= k) return error > ALARM ? growthFor(error, k) : 1;
    const { weights, control } = this;
    const lower = k > 1 ? growthFor(weightedNorm(this.#differences[k], weights) / k, k - 1) : 0;
    const mayRise = k < Math.min(MAX_ORDER, control.maxOrder);
    const higher = mayRise ? growthFor((1.5 * weightedNorm(this.#differences[k + 2], weights)) / (k + 2), k + 1) : 0;
    const same = growthFor(error, k);
    const best = Math.max(lower, same, higher);
    if (best < LEAST_GROWTH && error <= ALARM && lower <= same) return 1;
    if (best > same) {
      this.nextOrder = best === lower ? k - 1 : k + 1;
      this.#equalSteps = 0;
    }
    return Math.min(best, MAX_GROWTH);
  }
}

function growthFor(error: number, order: number): number {
  return Math.pow(TARGET / error, 1 / (order + 1));
}
