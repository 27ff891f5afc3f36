// The stiffly accurate Rosenbrock method RODAS, of order 4 with an embedded formula of order 3 and dense output, for
// M·y′ = f(t, y) (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.7 and VI.4).
import { EPSILON } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import { findNonFinite } from '../../core/vector-input.js';
import { weightedNorm } from '../../core/weighted-norm.js';
import { combinationsOf } from '../methods/combination.js';
import type { StepPolynomial } from '../methods/step-polynomial.js';
import { StepSizeRule } from '../methods/step-size.js';
import { type Control, copy, vectors } from '../methods/system.js';
import { ImplicitIntegrator, SLOPE_JUMP_SHARE } from './implicit-integrator.js';
import { ResidualWatch } from './residual-watch.js';
import type { StiffSystem } from './system.js';

const WEIGHTS = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895];

/** Stage i solves (M/(γh) − J)·uᵢ = f(t + nodeᵢ·h, y + Σ aᵢⱼuⱼ) + M·Σ cᵢⱼuⱼ/h + dᵢ·h·∂f/∂t. The last row of a is the result. */
export const RODAS = {
  gamma: 0.25,
  nodes: [0, 0.386, 0.21, 0.63, 1, 1],
  d: [0.25, -0.1043, 0.1035, -0.0362, 0, 0],
  a: [
    [],
    [1.544],
    [0.9466785280815826, 0.2557011698983284],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817],
    WEIGHTS,
    [...WEIGHTS, 1],
    [...WEIGHTS, 1, 1],
  ],
  c: [
    [],
    [-5.6688],
    [-2.430093356833875, -0.2063599157091915],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
  ],
  /** The weights of θ(1 − θ) and θ²(1 − θ) in the interpolant. */
  dense: [
    [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
    [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
  ],
};

const STAGES = 6;

export class Rosenbrock extends ImplicitIntegrator<StiffSystem> {
  readonly #a = combinationsOf(RODAS.a);
  readonly #c = combinationsOf(RODAS.c);
  readonly #dense = combinationsOf(RODAS.dense);
  readonly #rule = new StepSizeRule(4);
  readonly #stages: Float64Array;
  readonly #stage: Float64Array[];
  /** f and ∂f/∂t at the start of the step. */
  readonly #value: Float64Array;
  readonly #drift: Float64Array;
  /** The interpolant's coefficients of θ(θ − 1) and θ²(θ − 1). */
  readonly #quadratic: Float64Array;
  readonly #cubic: Float64Array;
  readonly #work: Float64Array;
  readonly #zero: Float64Array;
  readonly #watch: ResidualWatch;
  /** The right-hand side of the last stage but one, less f. */
  readonly #history: Float64Array;
  /** The step for which the derivatives at the present point were differenced, or NaN. */
  #linearized = NaN;

  constructor(system: StiffSystem, control: Control) {
    super(system, control, 3);
    const { where, size } = system;
    this.#stages = allocate(where, STAGES * size);
    this.#stage = vectors(where, STAGES, size, this.#stages);
    [this.#value, this.#drift, this.#quadratic, this.#cubic, this.#work, this.#zero] = vectors(where, 6, size);
    this.#watch = new ResidualWatch(system);
    this.#history = new Float64Array(size);
    this.order = this.nextOrder = 4;
  }

  protected chooseFirstStep(): number {
    return this.firstStepFor(3);
  }

  protected forget(): void {
    this.#rule.forget();
    this.#linearized = NaN;
  }

  protected attempt(): boolean {
    const { t, tNew, y, yNew } = this.state;
    const { system } = this;
    const h = tNew - t;
    const work = this.#work;
    const drift = this.#drift;
    if (!(Math.abs(h / this.#linearized) > 0.01) && !this.#linearize(h)) return this.reject('not-finite');
    if (!system.factor(1 / (RODAS.gamma * h))) return this.reject('singular');
    let isSuspect = false;
    let isStuck = false;
    for (let s = 0; s < STAGES; s++) {
      const stage = this.#stage[s];
      if (s === 0) copy(this.#value, stage);
      else {
        this.#a[s].apply(y, 1, this.#stages, work);
        system.explicit.consume(RODAS.nodes[s] === 1 ? tNew : t + RODAS.nodes[s] * h, work, stage);
      }
      if (isSuspect) isStuck = this.#isStuck(stage, h);
      this.#c[s].apply(this.#zero, 1 / h, this.#stages, yNew);
      system.applyMass(yNew, work);
      for (let i = 0; i < stage.length; i++) stage[i] += work[i] + RODAS.d[s] * h * drift[i];
      if (s === STAGES - 2) {
        isSuspect = this.#watch.suspects(stage, h, this.weights);
        copy(work, this.#history);
      }
      system.solve(stage);
    }
    this.#a[STAGES].apply(y, 1, this.#stages, yNew);

    const error = this.#estimate(h);
    if (!(error < Infinity)) return this.reject('not-finite');
    if (error > 1) return this.reject('error', this.#rule.afterFailure(error));
    if (isStuck) return this.reject('newton', 0.5);
    this.#linearized = NaN;
    this.state.errorNorm = error;
    this.state.nextStep = this.#rule.afterSuccess(Math.abs(h), error, this.state.failures > 0);
    return true;
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const { data } = polynomial;
    polynomial.begin(this.state.tPrevious, h, 3);
    data.set(this.yPrevious, polynomial.term(0, 0));
    const linear = polynomial.term(1, 1);
    for (let i = 0; i < this.size; i++) data[linear + i] = this.y[i] - this.yPrevious[i];
    data.set(this.#quadratic, polynomial.term(2, 0));
    data.set(this.#cubic, polynomial.term(3, 0));
  }

  #linearize(h: number): boolean {
    const { t, y, weights } = this.state;
    const { system } = this;
    const drift = this.#drift;
    this.#linearized = NaN;
    this.control.weigh(y, y, weights);
    if (!system.linearize(t, y, this.slope, h, weights)) return false;
    // The increment balances the rounding of t against the curvature of f over a time of about h.
    const step = Math.abs(h);
    const increment = Math.min(Math.sqrt(EPSILON * step) * Math.sqrt(Math.max(step, Math.abs(t))), step / 2);
    const later = t + this.state.direction * increment;
    system.explicit.evaluate(t, y, this.#value);
    system.explicit.evaluate(later, y, drift);
    for (let i = 0; i < y.length; i++) drift[i] = later === t ? 0 : (drift[i] - this.#value[i]) / (later - t);
    if (findNonFinite(drift) >= 0) return false;
    this.#linearized = h;
    return true;
  }

  /**
   * The last stage but one, u, is a Newton correction at the end of the step, and the last evaluates f at its result.
   * That `value` gives the residual after the correction at no further cost.
   */
  #isStuck(value: Float64Array, h: number): boolean {
    const residual = this.#work;
    const history = this.#history;
    const alpha = 1 / (RODAS.gamma * h);
    this.system.applyMass(this.#stage[STAGES - 2], residual);
    for (let i = 0; i < value.length; i++) residual[i] = value[i] + history[i] - alpha * residual[i];
    return this.#watch.isStuck(residual, h, this.y, this.weights);
  }

  /** The last stage is the difference from the embedded formula. Also finds the interpolant and `slopeNew`. */
  #estimate(h: number): number {
    const { y, yNew, weights } = this;
    const quadratic = this.#quadratic;
    const cubic = this.#cubic;
    const jump = this.#work;
    this.#dense[0].apply(this.#zero, -1, this.#stages, quadratic);
    this.#dense[1].apply(this.#zero, -1, this.#stages, cubic);
    this.#a[STAGES].apply(this.#zero, 1, this.#stages, jump);
    for (let i = 0; i < y.length; i++) {
      this.slopeNew[i] = (jump[i] + quadratic[i] + cubic[i]) / h;
      jump[i] -= quadratic[i] + h * this.slope[i];
    }
    this.control.weigh(y, yNew, weights);
    return Math.max(weightedNorm(this.#stage[STAGES - 1], weights), SLOPE_JUMP_SHARE * weightedNorm(jump, weights));
  }
}
