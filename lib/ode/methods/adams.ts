// The Adams method of variable step and order 1 to 12, in PECE mode with local extrapolation, on modified divided
// differences Φ (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, §III.5 and III.7).
import { weightedNorm } from '../../core/weighted-norm.js';
import { ExplicitIntegrator } from './integrator.js';
import type { StepPolynomial } from './step-polynomial.js';
import { type Control, type ExplicitSystem, copy, vectors } from './system.js';

const MAX_ORDER = 12;

/** The error that the next step aims at, in units of the tolerance. */
const TARGET = 0.2;
const MAX_GROWTH = 2;

/** A difference this many times the one before it means a jump in f. The error is then as large as the whole correction. */
const ROUGH = 10;

/** So many failures in a row suggest a discontinuity, across which the history is useless. */
const FAILURES_BEFORE_RESTART = 3;

/** The real stability interval at the low orders to which stiffness drives the method. */
const STABILITY_LIMIT = 1.3;

export class Adams extends ExplicitIntegrator {
  /** Φⱼ at the present point, of which the first `#known` are valid. */
  readonly #phi: Float64Array[];
  /** Φ*ⱼ = βⱼ Φⱼ, carried over to the step being attempted. */
  readonly #carried: Float64Array[];
  /** The last difference Φₖ at the new point, from the predicted slope. */
  readonly #correction: Float64Array;
  readonly #work: Float64Array;
  /** The distances from the present point back to earlier ones, starting with 0, and the same from the new point. */
  readonly #behind = new Float64Array(MAX_ORDER + 3);
  readonly #behindNew = new Float64Array(MAX_ORDER + 3);
  /** The integration coefficients gⱼ, and room for the recurrences on polynomials. */
  readonly #g = new Float64Array(MAX_ORDER + 2);
  readonly #row = new Float64Array(MAX_ORDER + 3);
  #known = 0;

  constructor(system: ExplicitSystem, control: Control) {
    super(system, control, MAX_ORDER + 1);
    this.state.reach = 1;
    this.#phi = vectors(system.where, MAX_ORDER + 2, system.size);
    this.#carried = vectors(system.where, MAX_ORDER + 1, system.size);
    [this.#correction, this.#work] = vectors(system.where, 2, system.size);
  }

  get stabilityLimit(): number {
    return STABILITY_LIMIT;
  }

  protected chooseFirstStep(): number {
    return this.probeFirstStep(this.system, 1);
  }

  protected forget(): void {
    copy(this.slope, this.#phi[0]);
    this.#known = this.order = this.nextOrder = 1;
  }

  protected attempt(): boolean {
    const { y, yNew, weights, size } = this;
    const h = this.state.tNew - this.state.t;
    const k = this.nextOrder;
    const g = this.#g;
    const correction = this.#correction;
    const count = Math.min(k + 1, this.#known);
    this.#carryOver(h, count);

    yNew.fill(0);
    for (let j = k - 1; j >= 0; j--) {
      const carried = this.#carried[j];
      for (let i = 0; i < size; i++) yNew[i] += g[j] * carried[i];
    }
    for (let i = 0; i < size; i++) yNew[i] = y[i] + h * yNew[i];
    this.system.evaluate(this.state.tNew, yNew, correction);
    for (let j = 0; j < k; j++) {
      const carried = this.#carried[j];
      for (let i = 0; i < size; i++) correction[i] -= carried[i];
    }
    for (let i = 0; i < size; i++) yNew[i] += h * g[k] * correction[i];

    this.control.weigh(y, yNew, weights);
    const miss = weightedNorm(correction, weights, h);
    const isRough = miss > ROUGH * weightedNorm(this.#carried[k - 1], weights, h);
    const error = Math.abs(isRough ? g[k] : g[k] - g[k - 1]) * miss;
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.#retreat(k, h, error);
    if (!this.evaluateEnd()) return this.reject('not-finite');

    copy(this.slopeNew, this.#phi[0]);
    for (let j = 0; j < count; j++) {
      const lower = this.#phi[j];
      const higher = this.#phi[j + 1];
      const carried = this.#carried[j];
      for (let i = 0; i < size; i++) higher[i] = lower[i] - carried[i];
    }
    this.#behind.set(this.#behindNew);
    this.#known = count + 1;
    this.order = k;
    this.state.errorNorm = error;
    this.#chooseNext(k, h, error);
    return true;
  }

  /** Integrates, in powers of θ, the polynomial that the corrector put through the slopes. */
  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { order: k, size, yPrevious } = this;
    const { data } = polynomial;
    const basis = this.#row;
    polynomial.begin(this.state.tPrevious, h, k + 1);
    const constant = polynomial.term(0, 0);
    for (let i = 0; i < size; i++) data[constant + i] = yPrevious[i];
    basis[0] = 1;
    for (let j = 0; j <= k; j++) {
      const difference = j < k ? this.#carried[j] : this.#correction;
      for (let m = 0; m <= j; m++) {
        const place = polynomial.term(m + 1, 0);
        const weight = (h * basis[m]) / (m + 1);
        for (let i = 0; i < size; i++) data[place + i] = (m < j ? data[place + i] : 0) + weight * difference[i];
      }
      if (j === k) break;
      const share = h / this.#behind[j + 1];
      basis[j + 1] = 0;
      for (let m = j + 1; m >= 0; m--) basis[m] = (1 - share) * basis[m] + (m > 0 ? share * basis[m - 1] : 0);
    }
  }

  /** Finds Φ*ⱼ for j < count and gⱼ for j ≤ count. */
  #carryOver(h: number, count: number): void {
    const behind = this.#behind;
    const behindNew = this.#behindNew;
    const row = this.#row;
    for (let q = 0; q <= count; q++) row[q] = 1 / (q + 1);
    this.#g[0] = 1;
    for (let j = 0, beta = 1; j < count; j++) {
      if (j > 0) beta *= behindNew[j] / behind[j];
      const phi = this.#phi[j];
      const carried = this.#carried[j];
      for (let i = 0; i < phi.length; i++) carried[i] = beta * phi[i];
      behindNew[j + 1] = h + behind[j];
      const share = h / behindNew[j + 1];
      for (let q = 0; q < count - j; q++) row[q] -= share * row[q + 1];
      this.#g[j + 1] = row[0];
    }
  }

  /** The local error of the formula of order k, given Φₖ at the new point. */
  #errorOf(k: number, h: number, difference: Float64Array): number {
    return Math.abs(this.#g[k] - this.#g[k - 1]) * weightedNorm(difference, this.weights, h);
  }

  #retreat(k: number, h: number, error: number): false {
    if (this.state.failures + 1 >= FAILURES_BEFORE_RESTART) {
      this.nextOrder = 1;
      return this.reject('error');
    }
    if (k > 1) {
      const work = this.#work;
      for (let i = 0; i < work.length; i++) work[i] = this.#correction[i] + this.#carried[k - 1][i];
      if (this.#errorOf(k - 1, h, work) < error) this.nextOrder = k - 1;
    }
    // The earlier points stay where they are, so the error falls more slowly than h^(k + 1).
    return this.reject('error', 0.5);
  }

  #chooseNext(k: number, h: number, error: number): void {
    const lower = k > 1 ? this.#errorOf(k - 1, h, this.#phi[k - 1]) : Infinity;
    const lowest = k > 2 ? this.#errorOf(k - 2, h, this.#phi[k - 2]) : 0;
    let order = k;
    let expected = error;
    if (Math.max(lower, lowest) <= error || k > this.control.maxOrder) {
      order = k - 1;
      expected = lower;
    } else if (k < Math.min(MAX_ORDER, this.control.maxOrder) && this.state.failures === 0) {
      // While the history is still too short to judge the next order, it is raised on trust.
      const higher = this.#known > k + 1 ? this.#errorOf(k + 1, h, this.#phi[k + 1]) : -1;
      if (higher < error) order = k + 1;
      if (higher >= 0) expected = Math.min(higher, error);
    }
    const factor = Math.pow(TARGET / expected, 1 / (order + 1));
    this.nextOrder = order;
    this.state.nextStep = Math.abs(h) * Math.max(0.5, Math.min(factor, this.state.failures > 0 ? 1 : MAX_GROWTH));
  }
}
