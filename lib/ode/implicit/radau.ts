// The three-stage Radau IIA method, of order 5, for F(t, y, y′) = 0. The Newton system splits into one real and one
// complex system of the original size (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8).
import { weightedNorm } from '../../core/weighted-norm.js';
import type { StepPolynomial } from '../methods/step-polynomial.js';
import { StepSizeRule } from '../methods/step-size.js';
import type { Trouble } from '../methods/step-state.js';
import { type Control, vectors } from '../methods/system.js';
import { ImplicitIntegrator, SLOPE_JUMP_SHARE } from './implicit-integrator.js';
import { NewtonMonitor } from './newton-monitor.js';
import type { ImplicitSystem } from './system.js';

const ROOT6 = Math.sqrt(6);
const C1 = (4 - ROOT6) / 10;
const C2 = (4 + ROOT6) / 10;

/** Row s takes the stage increments Z to h·y′ at node s: the inverse of the method's matrix. */
// prettier-ignore
const SLOPES = [
  2 + ROOT6 / 2, -6 / 5 + (29 * ROOT6) / 30, 2 / 5 - (4 * ROOT6) / 15,
  -6 / 5 - (29 * ROOT6) / 30, 2 - ROOT6 / 2, 2 / 5 + (4 * ROOT6) / 15,
  -1 + (8 * ROOT6) / 3, -1 - (8 * ROOT6) / 3, 5,
];
/** The same at the start of the step. */
const START_SLOPE = [(13 + 7 * ROOT6) / 3, (13 - 7 * ROOT6) / 3, 1 / 3];

/** The eigenvalues γ and α ± iβ of `SLOPES`, the real basis T of its eigenvectors, and T⁻¹. */
const GAMMA = 3.637834252744496;
const ALPHA = 2.681082873627752;
const BETA = 3.050430199247411;
// prettier-ignore
const T = [
  0.09123239487089294, -0.1412552950209542, -0.030029194105147424,
  0.241717932707107, 0.20412935229379994, 0.3829421127572619,
  0.966048182615093, 1, 0,
];
// prettier-ignore
const T_INVERSE = [
  4.325579890063155, 0.33919925181580984, 0.5417705399358749,
  -4.178718591551905, -0.32768282076106237, 0.47662355450055044,
  -0.5028726349457868, 2.571926949855605, -0.5960392048282249,
];

const NEWTON_ITERATIONS = 7;
/** Convergence slower than this calls for a new Jacobian; a small one costs less than an iteration, and is soon due. */
const SLOW_RATE = 0.05;
const SLOW_RATE_SMALL = 0.002;
const SMALL_SIZE = 10;
/** A smaller gain is not worth two factorisations. */
const LEAST_GROWTH = 1.2;

export class Radau extends ImplicitIntegrator {
  /** The increments of the three stages, and their residuals. */
  readonly #z: Float64Array[];
  readonly #residuals: Float64Array[];
  /** The divided differences of the last collocation polynomial, on the nodes 1, c₂, c₁ and 0. */
  readonly #divided: Float64Array[];
  readonly #real: Float64Array;
  readonly #complex: Float64Array;
  readonly #rule = new StepSizeRule(4);
  readonly #monitor: NewtonMonitor;
  /** The step of the present factors, or NaN. */
  #factored = NaN;
  #jacobian: 'due' | 'fresh' | 'old' = 'due';
  #tolerance = NaN;

  constructor(system: ImplicitSystem, control: Control) {
    super(system, control, 3);
    const { where, size } = system;
    const all = vectors(where, 10, size);
    this.#z = all.slice(0, 3);
    this.#residuals = all.slice(3, 6);
    this.#divided = all.slice(6, 9);
    this.#real = all[9];
    this.#complex = new Float64Array(2 * size);
    this.#monitor = new NewtonMonitor(system, NEWTON_ITERATIONS);
    this.order = this.nextOrder = 5;
  }

  protected chooseFirstStep(): number {
    return this.firstStepFor(3);
  }

  protected forget(): void {
    this.#rule.forget();
    this.#jacobian = 'due';
  }

  protected attempt(): boolean {
    const h = this.state.tNew - this.state.t;
    let trouble = this.#solve(h);
    if (trouble && this.#jacobian === 'old') {
      this.#jacobian = 'due';
      trouble = this.#solve(h);
    }
    if (trouble) return this.reject(trouble, trouble === 'newton' ? 0.5 : undefined);

    const error = this.#estimate(h);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.reject('error', this.#rule.afterFailure(error));
    this.#keepPolynomial();
    this.state.errorNorm = error;
    this.#jacobian = this.#monitor.rate > (this.size <= SMALL_SIZE ? SLOW_RATE_SMALL : SLOW_RATE) ? 'due' : 'old';
    const step = Math.abs(h);
    const next = this.#rule.afterSuccess(step, error, this.state.failures > 0);
    this.state.nextStep = this.#jacobian === 'old' && next > 0.95 * step && next < LEAST_GROWTH * step ? step : next;
    return true;
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    polynomial.begin(this.state.tPrevious, h, 3);
    polynomial.data.set(this.y, polynomial.term(0, 1));
    polynomial.data.set(this.#divided[0], polynomial.term(1, C2));
    polynomial.data.set(this.#divided[1], polynomial.term(2, C1));
    polynomial.data.set(this.#divided[2], polynomial.term(3, 0));
  }

  #solve(h: number): Trouble | undefined {
    const { system, y, weights } = this;
    this.#predict(h);
    if (this.#jacobian === 'due') {
      this.#factored = NaN;
      if (!system.linearize(this.state.t, y, this.slope, h, weights)) return 'not-finite';
      this.#jacobian = 'fresh';
      // The true error is far below the estimate, the more so the tighter the tolerance, and Newton's must be too.
      let rtol = 1;
      for (let i = 0; i < y.length; i++) rtol = Math.min(rtol, this.control.rtol[i]);
      this.#tolerance = Math.max(1e-4, Math.min(0.03, Math.sqrt(rtol)));
    }
    // The rounding of t + h changes a step too little to matter to the iteration.
    if (!(Math.abs(h / this.#factored - 1) < 1e-6)) {
      this.#monitor.forget();
      this.#factored = system.factor(GAMMA / h) && system.factorComplex(ALPHA / h, BETA / h) ? h : NaN;
      if (h !== this.#factored) return 'singular';
    }
    this.#monitor.begin(this.#tolerance, y, weights, this.#jacobian === 'fresh');
    for (;;) {
      for (let s = 0; s < 3; s++) {
        this.#moveTo(s, h);
        system.residual(
          s === 2 ? this.state.tNew : this.state.t + (s ? C2 : C1) * h,
          this.yNew,
          this.slopeNew,
          this.#residuals[s],
        );
      }
      this.#monitor.inspect(this.#residuals[2], h, this.yNew, weights);
      const size = this.#correct();
      if (!(size < Infinity)) return 'not-finite';
      const verdict = this.#monitor.judge(size);
      if (verdict !== 'continue') return verdict === 'converged' ? undefined : 'newton';
    }
  }

  /** Starts the stages on the last step's polynomial, or at the start on the tangent. */
  #predict(h: number): void {
    const ratio = h / (this.state.t - this.state.tPrevious);
    const first = this.#divided[0];
    const second = this.#divided[1];
    const third = this.#divided[2];
    for (let s = 0; s < 3; s++) {
      const z = this.#z[s];
      const c = s === 2 ? 1 : s ? C2 : C1;
      const x = c * ratio;
      if (Math.abs(ratio) > 100) for (let i = 0; i < z.length; i++) z[i] = c * h * this.slope[i];
      else
        for (let i = 0; i < z.length; i++) z[i] = x * (first[i] + (x + 1 - C2) * (second[i] + (x + 1 - C1) * third[i]));
    }
    const { y, yNew } = this;
    const last = this.#z[2];
    for (let i = 0; i < y.length; i++) yNew[i] = y[i] + last[i];
    this.control.weigh(y, yNew, this.weights);
  }

  /** Puts the value and the slope of stage s in `yNew` and `slopeNew`. */
  #moveTo(s: number, h: number): void {
    const { y, yNew, slopeNew } = this;
    const z = this.#z[s];
    const z1 = this.#z[0];
    const z2 = this.#z[1];
    const z3 = this.#z[2];
    const rate = 1 / h;
    const a = SLOPES[3 * s] * rate;
    const b = SLOPES[3 * s + 1] * rate;
    const c = SLOPES[3 * s + 2] * rate;
    for (let i = 0; i < y.length; i++) {
      yNew[i] = y[i] + z[i];
      slopeNew[i] = a * z1[i] + b * z2[i] + c * z3[i];
    }
  }

  /** One Newton correction of the stages from their residuals. Returns its norm. */
  #correct(): number {
    const real = this.#real;
    const complex = this.#complex;
    const r1 = this.#residuals[0];
    const r2 = this.#residuals[1];
    const r3 = this.#residuals[2];
    for (let i = 0; i < real.length; i++) {
      const a = r1[i];
      const b = r2[i];
      const c = r3[i];
      real[i] = T_INVERSE[0] * a + T_INVERSE[1] * b + T_INVERSE[2] * c;
      complex[2 * i] = T_INVERSE[3] * a + T_INVERSE[4] * b + T_INVERSE[5] * c;
      complex[2 * i + 1] = T_INVERSE[6] * a + T_INVERSE[7] * b + T_INVERSE[8] * c;
    }
    this.system.solve(real);
    this.system.solveComplex(complex);
    const { weights } = this;
    const z1 = this.#z[0];
    const z2 = this.#z[1];
    const z3 = this.#z[2];
    let squares = 0;
    let zero = 0;
    for (let i = 0; i < real.length; i++) {
      const u = real[i];
      const v = complex[2 * i];
      const w = complex[2 * i + 1];
      const a = T[0] * u + T[1] * v + T[2] * w;
      const b = T[3] * u + T[4] * v + T[5] * w;
      const c = T[6] * u + v;
      z1[i] -= a;
      z2[i] -= b;
      z3[i] -= c;
      const unit = 1 / weights[i];
      squares += a * unit * (a * unit) + b * unit * (b * unit) + c * unit * (c * unit);
      zero += a - a;
    }
    // Only NaN and infinities may make a size that is not finite.
    return Math.sqrt(Math.min(squares / (3 * real.length), Number.MAX_VALUE)) + zero;
  }

  /** The embedded estimate is the jump in slope at the start of the step, filtered through the real factors. */
  #estimate(h: number): number {
    const { slope, weights } = this;
    const z = this.#z;
    const jump = this.#residuals[0];
    this.#moveTo(2, h);
    this.control.weigh(this.y, this.yNew, weights);
    for (let i = 0; i < jump.length; i++) {
      jump[i] = slope[i] - (START_SLOPE[0] * z[0][i] + START_SLOPE[1] * z[1][i] + START_SLOPE[2] * z[2][i]) / h;
    }
    this.system.applyMass(jump, this.#real);
    this.system.solve(this.#real);
    return Math.max(weightedNorm(this.#real, weights), SLOPE_JUMP_SHARE * weightedNorm(jump, weights, h));
  }

  #keepPolynomial(): void {
    const z = this.#z;
    const divided = this.#divided;
    for (let i = 0; i < this.size; i++) {
      const late = (z[2][i] - z[1][i]) / (1 - C2);
      const middle = (z[1][i] - z[0][i]) / (C2 - C1);
      const bend = (late - middle) / (1 - C1);
      divided[0][i] = late;
      divided[1][i] = bend;
      divided[2][i] = bend - (middle - z[0][i] / C1) / C2;
    }
  }
}
